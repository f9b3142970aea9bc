"""Shortcuts on their own: one part-wise aggregation, beside two ways without them."""

from collections import Counter
from collections.abc import Hashable, Mapping
from operator import add
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.protocols.baselines import flood_minimum, routes_through_root
from congest_actors.protocols.routes import Routes
from congest_actors.scenarios.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.partitions import members_by_part, random_partition
from congest_actors.scenarios.plans import Plan, awaitable, blocking
from congest_actors.scenarios.report import Graph, Report


@attrs.frozen
class Trial:
    """One node's value, its part's aggregate by each method, and the rounds that each took."""

    value: int
    leader: int
    totals: dict[str, int | None]
    rounds: dict[str, int]
    parents: dict[int, int | None]
    """For each routing tree here, the port towards its leader."""


def _shortcuts(
    graph: Graph, partition: Mapping[Any, Hashable] | None = None, **options: Unpack[Options]
) -> Plan[Report]:
    """Build shortcuts for a partition, seeded by default, and sum random values in each part.

    Parts must be connected, and need neither leaders nor cover all nodes. Congestion and dilation
    are measured on the routing trees that the aggregation used.
    """
    experiment = Experiment("shortcuts", graph, options)
    if partition is None:
        partition = random_partition(experiment.graph, seed=experiment.seed)
    parts = members_by_part(experiment.graph, partition)
    labels = {name: number for number, members in enumerate(parts) for name in members}
    result = yield from experiment.run(_program, inputs=labels)
    names = Names(result)

    def answer(name: Any, trial: Trial) -> dict[str, Any]:
        leader, total = names.of_id(trial.leader), trial.totals["aggregation"]
        return {"part": partition.get(name), "leader": leader, "value": trial.value, "sum": total}

    def check(_: object, figures: dict[str, Any]) -> None:
        for members in parts + [[name] for name in result.outputs if name not in labels]:
            values = [result.outputs[name].value for name in members]
            total = sum(values)
            exact = {"aggregation": total, "flooding": min(values), "through_root": total}
            for name in members:
                require(result.outputs[name].totals == exact, f"{name!r} has a wrong aggregate")
        figures.update(_quality(result))
        for method in "aggregation", "flooding", "through_root":
            figures[f"{method}_rounds"] = max(t.rounds[method] for t in result.outputs.values())

    return experiment.report(result, answer, check, parts=len(parts))


shortcuts, shortcuts_async = blocking(_shortcuts), awaitable(_shortcuts)


async def _program(node: Node) -> Trial:
    backbone = await protocols.build_backbone(node)
    routes = await protocols.connect_parts(node, backbone, node.input)
    part, value = routes.part, node.rng.randrange(node.n)
    totals: dict[str, int | None] = {}
    rounds: dict[str, int] = {}

    async def timed_sum(method: str, routes: Routes) -> None:
        start = node.round
        totals[method] = await routes.aggregate(node, value, add)
        rounds[method] = node.round - start

    with node.phase("aggregation"):
        await timed_sum("aggregation", routes)
    with node.phase("baseline: flooding"):
        totals["flooding"], rounds["flooding"] = await flood_minimum(node, part, value)
    with node.phase("baseline: through the root"):
        await timed_sum("through_root", await routes_through_root(node, backbone, part))
    parents = {part_id: branch.parent for part_id, branch in routes.branches.items()}
    return Trial(value, part.id, totals, rounds, parents)


def _quality(result: Result[Trial]) -> dict[str, int]:
    """The most routing trees on one edge, and the largest diameter of one."""
    load = Counter[frozenset[Any]]()
    trees: dict[int, Graph] = {}
    for name, trial in result.outputs.items():
        for part_id, port in trial.parents.items():
            if port is not None:
                edge = name, result.neighbour(name, port)
                load[frozenset(edge)] += 1
                trees.setdefault(part_id, nx.Graph()).add_edge(*edge)
    dilation = max(map(_tree_diameter, trees.values()), default=0)
    return {"congestion": max(load.values(), default=0), "dilation": dilation}


def _tree_diameter(tree: Graph) -> int:
    *_, farthest = nx.single_source_shortest_path_length(tree, next(iter(tree)))
    return max(nx.single_source_shortest_path_length(tree, farthest).values())
