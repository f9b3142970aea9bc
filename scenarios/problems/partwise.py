"""Shortcuts on their own: one part-wise aggregation, beside two ways without them."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from operator import add
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph
from congest_actors.protocols.baselines.no_shortcuts import flood_minimum, routes_through_root
from congest_actors.protocols.shortcuts.parts import ports_with_label
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.scenarios.problems.partitions import members_by_part, random_partition
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

CONSTRUCTIONS = ("own edges", "subtrees", "full")
"""The ways to build routes, in the order in which they are tried."""


@attrs.frozen
class Timed:
    """The aggregate of a node's part, and the rounds that it took."""

    total: int | None
    rounds: int


@attrs.frozen
class Routed:
    sum: Timed
    leader: int
    parents: dict[int, int | None]
    """For each routing tree here, the port towards its root."""
    construction: str


def _shortcuts(
    graph: Graph,
    partition: Mapping[Any, Hashable] | None = None,
    *,
    baseline: bool = True,
    **options: Unpack[Options],
) -> Plan[Report]:
    """Build shortcuts for a `partition`, seeded by default, and sum random values in each part.

    It maps nodes to their parts. Those must be connected, and need neither leaders nor cover all
    nodes. Congestion and dilation are measured on the routing trees that the aggregation used, and
    the figure "construction" says which way built those. With `baseline`, a second run times
    flooding inside the parts, and sending every part through the root.
    """
    experiment = Experiment("shortcuts", graph, options)
    graph = experiment.graph
    if partition is None:
        partition = random_partition(graph, seed=experiment.seed)
    parts = members_by_part(graph, partition)
    labels = {name: number for number, members in enumerate(parts) for name in members}
    result = yield from experiment.run(_with_shortcuts, inputs=labels)
    names = Names(result)
    values = {name: _value(id, len(graph)) for name, id in result.ids.items()}
    borrowed = _shortcut_neighbours(result)
    others = {}
    if baseline:
        others = (yield from experiment.run_aside(_without_shortcuts, inputs=labels)).outputs

    def answer(name: Any, got: Routed) -> dict[str, Any]:
        leader, total = names.of_id(got.leader), got.sum.total
        return {
            "part": partition.get(name),
            "leader": leader,
            "value": values[name],
            "sum": total,
            "shortcut_neighbours": borrowed.get(name, []),
        }

    def rounds_of(method: Mapping[Any, Timed], combine: Callable[[list[int]], int]) -> int:
        for members in parts + [[name] for name in graph if name not in labels]:
            exact = combine([values[name] for name in members])
            for name in members:
                require(method[name].total == exact, f"{name!r} has a wrong aggregate")
        return max(timed.rounds for timed in method.values())

    def check(_: object, figures: dict[str, Any]) -> None:
        rounds = rounds_of({name: got.sum for name, got in result.outputs.items()}, sum)
        ways = (got.construction for got in result.outputs.values())
        figures["construction"] = max(ways, key=CONSTRUCTIONS.index)
        figures.update(_quality(result), aggregation_rounds=rounds)
        if others:
            figures["flooding_rounds"] = rounds_of({v: got[0] for v, got in others.items()}, min)
            figures["through_root_rounds"] = rounds_of(
                {v: got[1] for v, got in others.items()}, sum
            )

    return experiment.report(result, answer, check, parts=len(parts))


shortcuts, shortcuts_async = blocking(_shortcuts), awaitable(_shortcuts)


def _value(id: int, n: int) -> int:
    """What a node contributes. Ids are random, and the same in both runs."""
    return id % n


async def _with_shortcuts(node: Node) -> Routed:
    routes = await protocols.connect_parts(node, await protocols.build_backbone(node), node.input)
    parents = {part_id: branch.parent for part_id, branch in routes.branches.items()}
    return Routed(await _timed_sum(node, routes), routes.part.id, parents, routes.construction)


async def _without_shortcuts(node: Node) -> tuple[Timed, Timed]:
    backbone = await protocols.build_backbone(node)
    inner = await ports_with_label(node, node.input)
    flooded = Timed(*await flood_minimum(node, inner, _value(node.id, node.n)))
    routes = await routes_through_root(node, backbone, node.input if inner else None)
    return flooded, await _timed_sum(node, routes)


async def _timed_sum(node: Node, routes: Routes) -> Timed:
    start = node.round
    with node.phase("aggregation"):
        total = await routes.aggregate(node, _value(node.id, node.n), add)
    return Timed(total, node.round - start)


def _shortcut_neighbours(result: Result[Routed]) -> dict[Any, list[Any]]:
    """For each node, its neighbours over edges that a part uses and does not own."""
    alive = {name: got for name, got in result.outputs.items() if name not in result.crashed}
    borrowed: Graph = nx.Graph()
    for name, got in alive.items():
        for part_id, port in got.parents.items():
            other = None if port is None else result.neighbour(name, port)
            if other in alive and not got.leader == alive[other].leader == part_id:
                borrowed.add_edge(name, other)
    return {name: sorted(borrowed[name], key=str) for name in borrowed}


def _quality(result: Result[Routed]) -> dict[str, int]:
    """The most routing trees on one edge, and the largest diameter of one."""
    load = Counter[frozenset[Any]]()
    trees: dict[int, Graph] = {}
    for name, got in result.outputs.items():
        for part_id, port in got.parents.items():
            if port is not None:
                edge = name, result.neighbour(name, port)
                load[frozenset(edge)] += 1
                trees.setdefault(part_id, nx.Graph()).add_edge(*edge)
    dilation = max(map(_tree_diameter, trees.values()), default=0)
    return {"congestion": max(load.values(), default=0), "dilation": dilation}


def _tree_diameter(tree: Graph) -> int:
    *_, farthest = nx.single_source_shortest_path_length(tree, next(iter(tree)))
    return max(nx.single_source_shortest_path_length(tree, farthest).values())
