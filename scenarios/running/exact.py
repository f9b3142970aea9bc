"""Exact answers and comparisons that several checks share. They never feed a protocol."""

from collections.abc import Callable, Iterable, Mapping
from math import inf, isclose
from statistics import fmean
from typing import Any

import networkx as nx

from congest_actors.model.graph import Graph
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.running.experiment import require

TOLERANCE = 1e-6


def equal(one: float, other: float) -> bool:
    """Exactly for whole weights, and to a relative tolerance for others."""
    if isinstance(one, int) and isinstance(other, int):
        return one == other
    return isclose(one, other, rel_tol=TOLERANCE)


def at_most(one: float, other: float) -> bool:
    return one <= other or equal(one, other)


def distances_from(graph: Graph, source: Any, cutoff: float | None = None) -> dict[Any, float]:
    return dict(nx.single_source_dijkstra_path_length(graph, source, cutoff=cutoff))


def stretch_of(found_and_true: Iterable[tuple[float, float]]) -> Check:
    """The mean and the largest ratio. Pairs at distance zero count only if they were missed."""
    ratios = [
        1.0 if equal(found, true) else found / true if true else inf
        for found, true in found_and_true
        if found or true
    ]
    return Check(None, fmean(ratios or [1.0]), max(ratios, default=1.0))


def spanning_forest(graph: Graph, neighbours: Callable[[Any], Iterable[Any]]) -> Graph:
    """The forest that the nodes describe, which must span each component."""
    arcs = {(name, other) for name in graph for other in neighbours(name)}
    for name, other in sorted(arcs, key=str):
        require(
            (other, name) in arcs, f"{name!r} has a tree edge to {other!r}, which has none back"
        )
    forest: Graph = nx.Graph()
    forest.add_nodes_from(graph)
    forest.add_edges_from((u, v, edge) for u, v, edge in graph.edges(data=True) if (u, v) in arcs)
    components = nx.number_connected_components(graph)
    require(forest.number_of_edges() == len(graph) - components, "the tree has the wrong size")
    require(nx.number_connected_components(forest) == components, "the tree does not span")
    return forest


def top_down(parents: Mapping[Any, Any]) -> list[Any]:
    """The nodes, each after its parent. A root's parent is None."""
    children: dict[Any, list[Any]] = {}
    for name, parent in parents.items():
        children.setdefault(parent, []).append(name)
    order = list(children.get(None, ()))
    for name in order:
        order += children.get(name, ())
    require(len(order) == len(parents), "some parents do not lead to a root")
    return order
