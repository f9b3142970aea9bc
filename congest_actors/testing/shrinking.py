"""The cases that are one step simpler than a given one, the largest steps first."""

from collections.abc import Iterator
from itertools import combinations
from typing import Any

import networkx as nx
from attrs import evolve

from congest_actors.model.graph import Graph
from congest_actors.testing.cases import Case, Crash


def smaller_graphs(case: Case) -> Iterator[Case]:
    for graph in _smaller(case.graph):
        if len(graph) > 1 and nx.is_connected(graph):
            yield case.on(graph)
            if case.source not in graph:
                heirs = case.graph[case.source]
                yield from (evolve(case.on(graph), source=heir) for heir in heirs)


def fewer_faults(case: Case) -> Iterator[Case]:
    for name, (round, cut_off) in case.crashes.items():
        yield evolve(case, crashes={v: crash for v, crash in case.crashes.items() if v != name})
        milder = [Crash(round, cut_off - {other}) for other in sorted(cut_off, key=str)]
        for crash in milder + [Crash(round - 1, cut_off)] * (round > 0):
            yield evolve(case, crashes={**case.crashes, name: crash})
    drops = sorted(case.drops, key=lambda drop: (drop[2], str(drop)))
    for part in [drops[len(drops) // 2 :], drops[: len(drops) // 2]] * (len(drops) > 3):
        yield evolve(case, drops=case.drops.difference(part))
    yield from (evolve(case, drops=case.drops - {drop}) for drop in drops)
    yield from (
        evolve(case, delay=delay) for delay in sorted({0, 1, case.delay // 2}) if delay < case.delay
    )


def plainer(case: Case) -> Iterator[Case]:
    """With less to read. Ids and ports are then left to the seed, so this comes last."""
    if case.ports:
        yield evolve(case, ports=None)
    if case.ids:
        yield evolve(case, ids=None)
        ranks = {id: rank for rank, id in enumerate(sorted(case.ids.values()))}
        if any(id != rank for id, rank in ranks.items()):
            yield evolve(case, ids={name: ranks[id] for name, id in case.ids.items()})
    if case.seed:
        yield evolve(case, seed=0)


def renumbered(case: Case) -> Case:
    """With the nodes 0, 1, 2, …"""
    new = {name: number for number, name in enumerate(sorted(case.graph))}
    graph: Graph = nx.empty_graph(len(new))
    graph.add_edges_from((new[u], new[v], edge) for u, v, edge in case.graph.edges(data=True))
    return evolve(
        case,
        graph=graph,
        source=new[case.source],
        ids=case.ids and {new[name]: id for name, id in case.ids.items()},
        ports=case.ports and {new[v]: [new[u] for u in others] for v, others in case.ports.items()},
        crashes={
            new[name]: Crash(round, frozenset(map(new.get, cut_off)))
            for name, (round, cut_off) in case.crashes.items()
        },
        drops=frozenset((new[u], new[v], round) for u, v, round in case.drops),
    )


def _smaller(graph: Graph) -> Iterator[Graph]:
    for name in graph:
        yield (without := _changed(graph, remove_node=name))
        for one, other in combinations(graph[name], 2) if len(graph[name]) == 2 else ():
            if other not in graph[one]:
                first, second = (graph[name][end]["weight"] for end in (one, other))
                for weight in dict.fromkeys([first, second, first + second]):
                    yield _changed(without, edge=(one, other), weight=weight)
    for edge in graph.edges:
        yield _changed(graph, edge=edge)
    weights = sorted({edge["weight"] for edge in graph.edges.values()} - {0})
    for simple in dict.fromkeys(weights, 1), {w: rank for rank, w in enumerate(weights, 1)}:
        if any(old != new for old, new in simple.items()):
            yield _reweighed(graph, simple)
    for one, other in graph.edges:
        weight = graph[one][other]["weight"]
        for lighter in sorted({1, weight // 2, weight - 1 if weight < 20 else 1} - {weight}):
            if lighter >= 1 and (lighter < weight or not weight):
                yield _changed(graph, edge=(one, other), weight=lighter)


def _changed(
    graph: Graph, *, remove_node: Any = None, edge: Any = None, weight: int | None = None
) -> Graph:
    """A copy without a node, or without an edge, or with that edge at a weight."""
    graph = graph.copy()
    if edge is None:
        graph.remove_node(remove_node)
    elif weight is None:
        graph.remove_edge(*edge)
    else:
        graph.add_edge(*edge, weight=weight)
    return graph


def _reweighed(graph: Graph, new: dict[int, int]) -> Graph:
    graph = graph.copy()
    for edge in graph.edges.values():
        edge["weight"] = new.get(edge["weight"], 0)
    return graph
