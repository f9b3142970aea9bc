"""Seeded graph families, such as `grid:32x32`. Nodes are 0 … n-1 and weights are integers.

Where a family has natural long paths, nodes below `graph.graph["path_nodes"]` lie on them in
order, and `graph.graph["row_length"]` says where one ends and the next begins.
"""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise, product
from random import Random

import networkx as nx

from congest_actors.graphs.family_parts import (
    MOST_DRAWN,
    ORDINARY,
    blank,
    in_rows,
    join_at_random,
    on_arc,
    place,
    require,
)
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.textbook_families import (
    barabasi_albert,
    complete,
    erdos_renyi,
    hypercube,
    path,
    star,
    torus,
)
from congest_actors.model.loaded import Graph

_LIGHT = 10


def _grid(rng: Random, rows: int, columns: int) -> Graph:
    nodes = rows * columns
    graph = blank(nodes, 2 * nodes, row_length=columns, path_nodes=nodes)
    join_at_random(graph, _lattice(rows, columns), rng, ORDINARY)
    place(graph, in_rows(rows, columns))
    return graph


def _fan(rng: Random, nodes: int) -> Graph:
    require(nodes >= 2, "a fan needs at least 2 nodes")
    hub = nodes - 1
    graph = blank(nodes, 2 * nodes, path_nodes=hub)
    join_at_random(graph, pairwise(range(hub)), rng, _LIGHT)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=_LIGHT * nodes)
    place(graph, on_arc(hub, math.pi))
    place(graph, [(0, 0)], first=hub)
    return graph


def _snake(_rng: Random, side: int) -> Graph:
    hub = side * side
    graph = blank(hub + 1, 3 * hub, row_length=side, path_nodes=hub)
    for node, neighbour in _lattice(side, side):
        row, column = divmod(node, side)
        turn = 0 if row % 2 else side - 1
        on_path = neighbour == node + 1 or column == turn
        graph.add_edge(node, neighbour, weight=10 if on_path else 11)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=10 * hub)
    place(graph, in_rows(side, side))
    place(graph, [((side - 1) / 2, 1 + side / 4)], first=hub)
    return graph


def _canopy(rng: Random, leaves: int) -> Graph:
    graph = blank(2 * leaves - 1, 3 * leaves, path_nodes=leaves)
    join_at_random(graph, pairwise(range(leaves)), rng, _LIGHT)
    place(graph, in_rows(1, leaves))
    _grow_tree(graph, range(leaves), _LIGHT * leaves)
    return graph


def _strip(rng: Random, rows: int, columns: int) -> Graph:
    hub = rows * columns
    graph = _light_grid(rng, rows, columns, more_nodes=1)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=_LIGHT * hub)
    place(graph, [((columns - 1) / 2, 1 + columns / 4)], first=hub)
    return graph


def _arbour(rng: Random, rows: int, columns: int) -> Graph:
    leaves = rows * columns
    graph = _light_grid(rng, rows, columns, more_nodes=leaves - 1)
    _grow_tree(graph, sorted(range(leaves), key=lambda node: node % columns), _LIGHT * leaves)
    return graph


def _light_grid(rng: Random, rows: int, columns: int, more_nodes: int) -> Graph:
    nodes = rows * columns
    graph = blank(nodes + more_nodes, 3 * nodes + more_nodes, row_length=columns, path_nodes=nodes)
    join_at_random(graph, _lattice(rows, columns), rng, _LIGHT)
    place(graph, in_rows(rows, columns))
    return graph


def _tangle(rng: Random, nodes: int) -> Graph:
    require(nodes >= 3, "a tangle needs at least 3 nodes")
    graph = blank(nodes, 2 * nodes, path_nodes=nodes)
    join_at_random(graph, pairwise([*range(nodes), 0]), rng, _LIGHT)
    shuffled = rng.sample(range(nodes), nodes)
    pairs = zip(shuffled[::2], shuffled[1::2], strict=False)
    graph.add_edges_from([p for p in pairs if not graph.has_edge(*p)], weight=_LIGHT * nodes)
    place(graph, on_arc(nodes, math.tau))
    return graph


def _cycle(rng: Random, nodes: int) -> Graph:
    require(nodes >= 3, "a cycle needs at least 3 nodes")
    graph = blank(nodes, nodes, path_nodes=nodes)
    join_at_random(graph, pairwise([*range(nodes), 0]), rng, ORDINARY)
    place(graph, on_arc(nodes, math.tau))
    return graph


def _tree(rng: Random, nodes: int) -> Graph:
    """Uniform among all trees on these nodes."""
    graph = blank(nodes, nodes)
    if nodes > 1:
        shape = nx.from_prufer_sequence(rng.choices(range(nodes), k=nodes - 2))
        join_at_random(graph, shape.edges, rng, ORDINARY)
    return graph


def _regular(rng: Random, nodes: int, degree: int = 4) -> Graph:
    require(degree < nodes, f"degree {degree} needs more than {degree} nodes")
    require(nodes * degree % 2 == 0, "an odd degree needs an even number of nodes")
    check_size(nodes, nodes * degree // 2)
    # Random pairing rarely completes a dense graph, so draw the sparse complement of one.
    sparse = min(degree, nodes - 1 - degree)
    shape = nx.random_regular_graph(sparse, nodes, seed=rng)
    pairs = sorted((shape if sparse == degree else nx.complement(shape)).edges)
    shape.clear()
    graph = blank(nodes, len(pairs))
    join_at_random(graph, pairs, rng, ORDINARY)
    return graph


def _geometric(rng: Random, nodes: int) -> Graph:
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


def _lower_bound(rng: Random, side: int) -> Graph:
    """Das Sarma et al.: K paths, and a binary tree whose j-th leaf sees each path's j-th node."""
    on_paths = side * side
    heavy = _LIGHT * on_paths
    graph = blank(on_paths + 2 * side - 1, 2 * on_paths, row_length=side, path_nodes=on_paths)
    for start in range(0, on_paths, side):
        join_at_random(graph, pairwise(range(start, start + side)), rng, _LIGHT)
    leaves = range(on_paths, on_paths + side)
    graph.add_edges_from(((node, leaves[node % side]) for node in range(on_paths)), weight=heavy)
    place(graph, in_rows(side, side))
    # Half a step aside, or a leaf's edges would hide behind each other.
    place(graph, ((column + 0.5, 2) for column in range(side)), first=on_paths)
    _grow_tree(graph, leaves, heavy)
    return graph


_BUILDERS: dict[str, tuple[Callable[..., Graph], tuple[str, ...]]] = {
    "grid": (_grid, ("RxC",)),
    "fan": (_fan, ("N",)),
    "snake": (_snake, ("K",)),
    "canopy": (_canopy, ("N",)),
    "strip": (_strip, ("RxC",)),
    "arbour": (_arbour, ("RxC",)),
    "tangle": (_tangle, ("N",)),
    "cycle": (_cycle, ("N",)),
    "tree": (_tree, ("N",)),
    "regular": (_regular, ("N", "NxD")),
    "geometric": (_geometric, ("N",)),
    "lower-bound": (_lower_bound, ("K",)),
    "path": (path, ("N",)),
    "star": (star, ("N",)),
    "complete": (complete, ("N",)),
    "hypercube": (hypercube, ("D",)),
    "torus": (torus, ("RxC",)),
    "erdos-renyi": (erdos_renyi, ("N", "NxD")),
    "barabasi-albert": (barabasi_albert, ("N", "NxM")),
}
FAMILIES = tuple(_BUILDERS)


def build_family(name: str, size: str, seed: int) -> Graph:
    build, forms = _BUILDERS[name]
    numbers = re.split("[x×]", size.lower())
    require(
        any(len(numbers) == len(form.split("x")) for form in forms)
        and all(re.fullmatch("0*[1-9][0-9]{0,99}", number) for number in numbers),
        f"write {' or '.join(f'{name}:{form}' for form in forms)}, with whole numbers from 1 up",
    )
    graph = build(Random(seed), *map(int, numbers))
    graph.graph["family"] = name
    return graph


def _lattice(rows: int, columns: int) -> Iterable[tuple[int, int]]:
    for node in range(rows * columns):
        if (node + 1) % columns:
            yield node, node + 1
        if node // columns + 1 < rows:
            yield node, node + columns


def _grow_tree(graph: Graph, leaves: Sequence[int], weight: int) -> None:
    """Make the nodes after the last leaf a balanced binary tree above them, its root last."""
    parents = iter(range(max(leaves) + 1, len(graph)))
    columns = graph.graph.get("row_length", len(leaves))
    level_height = max(1, columns / 2 / len(leaves).bit_length())

    def grow(span: Sequence[int]) -> int:
        if len(span) == 1:
            return span[0]
        children = grow(span[: len(span) // 2]), grow(span[len(span) // 2 :])
        parent = next(parents)
        graph.add_edges_from(((child, parent) for child in children), weight=weight)
        if len(graph) <= MOST_DRAWN:
            xs, ys = zip(*(graph.nodes[child]["pos"] for child in children), strict=True)
            place(graph, [(sum(xs) / 2, max(ys) + level_height)], first=parent)
        return parent

    grow(leaves)
