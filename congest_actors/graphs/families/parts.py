"""What the builders of families share."""

import math
from collections.abc import Iterable
from itertools import pairwise
from random import Random

import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.places import Point
from congest_actors.model.graph import Graph

MOST_DRAWN = 100_000
ORDINARY = 100


def require(condition: bool, problem: str) -> None:
    if not condition:
        raise InputError(problem)


def blank(nodes: int, edges: int, **facts: int) -> Graph:
    """The nodes alone, once it is clear that they and about that many edges are within limits."""
    check_size(nodes, edges)
    graph: Graph = nx.empty_graph(nodes)
    graph.graph.update(facts)
    return graph


def join_at_random(
    graph: Graph, pairs: Iterable[tuple[int, int]], rng: Random, heaviest: int
) -> None:
    for node, neighbour in pairs:
        graph.add_edge(node, neighbour, weight=rng.randint(1, heaviest))


def place(graph: Graph, points: Iterable[Point], first: int = 0) -> None:
    if len(graph) <= MOST_DRAWN:
        for node, (x, y) in enumerate(points, first):
            graph.nodes[node]["pos"] = float(x), float(y)


def in_rows(rows: int, columns: int) -> Iterable[Point]:
    return ((column, -row) for row in range(rows) for column in range(columns))


def on_arc(count: int, span: float) -> Iterable[Point]:
    angles = (span * (step + 0.5) / count for step in range(count))
    return ((-math.cos(angle), math.sin(angle)) for angle in angles)


def lattice(rows: int, columns: int) -> Iterable[tuple[int, int]]:
    for node in range(rows * columns):
        if (node + 1) % columns:
            yield node, node + 1
        if node // columns + 1 < rows:
            yield node, node + columns


def join_as_grid(graph: Graph, rows: int, columns: int, rng: Random, heaviest: int) -> None:
    """Make the first nodes a grid, whose rows are the family's long paths."""
    graph.graph.update(row_length=columns, path_nodes=rows * columns)
    join_at_random(graph, lattice(rows, columns), rng, heaviest)
    place(graph, in_rows(rows, columns))


def join_as_ring(graph: Graph, rng: Random, heaviest: int) -> None:
    graph.graph.update(path_nodes=len(graph))
    join_at_random(graph, pairwise([*range(len(graph)), 0]), rng, heaviest)
    place(graph, on_arc(len(graph), math.tau))
