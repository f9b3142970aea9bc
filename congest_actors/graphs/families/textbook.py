"""The families that every course on graphs has. Weights are from 1 to 100."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import combinations, pairwise, product
from random import Random

import networkx as nx

from congest_actors.graphs.families.parts import (
    ORDINARY,
    blank,
    in_rows,
    join_as_grid,
    join_as_ring,
    join_at_random,
    on_arc,
    place,
    require,
)
from congest_actors.graphs.limits import MAX_NODES, check_size
from congest_actors.model.graph import Graph


def path(rng: Random, nodes: int) -> Graph:
    graph = blank(nodes, nodes, path_nodes=nodes)
    join_at_random(graph, pairwise(range(nodes)), rng, ORDINARY)
    place(graph, in_rows(1, nodes))
    return graph


def cycle(rng: Random, nodes: int) -> Graph:
    require(nodes >= 3, "a cycle needs at least 3 nodes")
    graph = blank(nodes, nodes)
    join_as_ring(graph, rng, ORDINARY)
    return graph


def star(rng: Random, nodes: int) -> Graph:
    graph = _joined(rng, nodes, nodes, ((0, leaf) for leaf in range(1, nodes)))
    place(graph, [(0, 0), *on_arc(nodes - 1, math.tau)])
    return graph


def complete(rng: Random, nodes: int) -> Graph:
    graph = blank(nodes, nodes * (nodes - 1) // 2)
    join_at_random(graph, combinations(range(nodes), 2), rng, ORDINARY)
    place(graph, on_arc(nodes, math.tau))
    return graph


def tree(rng: Random, nodes: int) -> Graph:
    """Uniform among all trees on these nodes."""
    graph = blank(nodes, nodes)
    if nodes > 1:
        shape = nx.from_prufer_sequence(rng.choices(range(nodes), k=nodes - 2))
        join_at_random(graph, shape.edges, rng, ORDINARY)
    return graph


def grid(rng: Random, rows: int, columns: int) -> Graph:
    graph = blank(rows * columns, 2 * rows * columns)
    join_as_grid(graph, rows, columns, rng, ORDINARY)
    return graph


def torus(rng: Random, rows: int, columns: int) -> Graph:
    nodes = rows * columns
    graph = blank(nodes, 2 * nodes, row_length=columns, path_nodes=nodes)
    for node in range(nodes):
        right, below = node - node % columns + (node + 1) % columns, (node + columns) % nodes
        join_at_random(graph, [(node, end) for end in (right, below) if end != node], rng, ORDINARY)
    place(graph, in_rows(rows, columns))
    return graph


def hypercube(rng: Random, dimensions: int) -> Graph:
    most = MAX_NODES.bit_length() - 1
    require(dimensions <= most, f"hypercube:D has 2^D nodes, so D may be at most {most}")
    nodes, bits = 2**dimensions, [2**bit for bit in range(dimensions)]
    pairs = ((node, node | bit) for node in range(nodes) for bit in bits if not node & bit)
    return _joined(rng, nodes, nodes * dimensions // 2, pairs)


def regular(rng: Random, nodes: int, degree: int = 4) -> Graph:
    require(degree < nodes, f"degree {degree} needs more than {degree} nodes")
    require(nodes * degree % 2 == 0, "an odd degree needs an even number of nodes")
    check_size(nodes, nodes * degree // 2)
    # Random pairing rarely completes a dense graph, so draw the sparse complement of one.
    sparse = min(degree, nodes - 1 - degree)
    shape = nx.random_regular_graph(sparse, nodes, seed=rng)
    # Which end comes first depends on the version of networkx.
    edges = (shape if sparse == degree else nx.complement(shape)).edges
    pairs = sorted((min(ends), max(ends)) for ends in edges)
    shape.clear()
    return _joined(rng, nodes, len(pairs), pairs)


def geometric(rng: Random, nodes: int) -> Graph:
    """Points in the unit square, joined within a radius that almost always connects them."""
    degree = 2 * math.log(nodes) + 4
    radius = math.sqrt(degree / (math.pi * nodes))
    graph = blank(nodes, int(nodes * degree / 2))
    points = [(rng.random(), rng.random()) for _ in range(nodes)]
    # networkx compares all pairs unless scipy is installed; square cells keep this linear.
    cells: dict[tuple[int, int], list[int]] = defaultdict(list)
    for node, point in enumerate(points):
        column, row = (int(coordinate / radius) for coordinate in point)
        for cell in product(range(column - 1, column + 2), range(row - 1, row + 2)):
            for other in cells[cell]:
                if (distance := math.dist(point, points[other])) <= radius:
                    graph.add_edge(other, node, weight=math.ceil(ORDINARY * distance / radius))
        cells[column, row].append(node)
    place(graph, points)
    return graph


def erdos_renyi(rng: Random, nodes: int, degree: int | None = None) -> Graph:
    """G(n, p) of that mean degree; by default one that almost always connects it."""
    require(not degree or degree < nodes, f"degree {degree} needs more than {degree} nodes")
    check_size(nodes)
    mean = degree or min(nodes - 1, 2 * math.log(nodes) + 4)
    check_size(nodes, edges := int(nodes * mean / 2))
    shape = nx.fast_gnp_random_graph(nodes, mean / max(1, nodes - 1), seed=rng)
    return _joined(rng, nodes, edges, shape.edges)


def barabasi_albert(rng: Random, nodes: int, links: int = 2) -> Graph:
    """Each new node links to so many older ones, chosen in proportion to their degrees."""
    require(links < nodes, f"{links} links from each node need more than {links} nodes")
    check_size(nodes, edges := links * (nodes - links))
    return _joined(rng, nodes, edges, nx.barabasi_albert_graph(nodes, links, seed=rng).edges)


def _joined(rng: Random, nodes: int, edges: int, pairs: Iterable[tuple[int, int]]) -> Graph:
    graph = blank(nodes, edges)
    join_at_random(graph, pairs, rng, ORDINARY)
    return graph
