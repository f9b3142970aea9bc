"""What the builders of families share."""

import math
from collections.abc import Iterable
from random import Random

import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.places import Point
from congest_actors.model.loaded import Graph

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
