"""One low-diameter decomposition on its own."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from heapq import heapify, heappop, heappush
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph, Note
from congest_actors.model.scaling import scaled
from congest_actors.protocols import Settings
from congest_actors.protocols.forests.decomposition import TICKS
from congest_actors.protocols.forests.low_stretch import ldd_subroutine
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import distances_from
from congest_actors.scenarios.running.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking


@attrs.frozen
class Assigned:
    centre: int
    shift: int | None


def _ldd(
    graph: Graph, *, beta: float = 1 / 8, preset: str = "default", **options: Unpack[Options]
) -> Plan[Report]:
    """Clusters by random shifts, in units of the lightest positive edge of each component.

    The check grows the clusters again from the shifts that the nodes drew.
    """
    experiment = Experiment("ldd", graph, options)
    result = yield from experiment.run(partial(_program, experiment.settings(beta, 1, preset)))
    names, graph = Names(result), experiment.graph

    sizes = Counter(got.centre for got in result.outputs.values() if got)
    if (alone := sum(size == 1 for size in sizes.values())) > len(graph) / 2 and graph.size():
        text = (
            f"{alone} of the nodes are alone in their clusters, whose radius is about 1/β times"
            " the lightest edge. A smaller β, or unit weights, gives larger ones."
        )
        experiment.notes += (Note("small clusters", alone, text),)

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> None:
        exact = _exact_centres(graph, result)
        clusters: dict[Any, list[Any]] = {}
        for name, answer in answers.items():
            require(answer["centre"] == exact.get(name), f"{name!r} is in the wrong cluster")
            clusters.setdefault(answer["centre"], []).append(name)
        figures["clusters"] = len(clusters)
        figures["cut_edges"] = sum(exact[u] != exact[v] for u, v in graph.edges)
        figures["max_radius"] = max(
            max(distances_from(graph.subgraph(members), centre).values())
            for centre, members in clusters.items()
        )

    return experiment.report(
        result, lambda _, got: {"centre": names.of_id(got.centre), "shift": got.shift}, check
    )


ldd, ldd_async = blocking(_ldd), awaitable(_ldd)


async def _program(settings: Settings, node: Node) -> Assigned:
    backbone = await protocols.build_backbone(node)
    start = await protocols.zero_weight_forest(node, backbone)
    with node.phase("level"):
        level = await ldd_subroutine(node, backbone, start, settings)
    if level is None:
        return Assigned(start.part.id, 0 if start.part.id == node.id else None)
    node.show(cluster=level.part.id, tree=level.ports)
    return Assigned(level.part.id, level.shift)


def _exact_centres(graph: Graph, result: Result[Assigned]) -> dict[Any, Any]:
    """Dijkstra's algorithm from all leaders, each starting early by its shift."""
    ids, shifts = result.ids, {name: output.shift for name, output in result.outputs.items()}
    name_of = {id: name for name, id in ids.items()}
    centres: dict[Any, Any] = {}
    for component in nx.connected_components(graph):
        weights = {
            (u, v): scaled(edge["weight"], result.scale)
            for u in component
            for v, edge in graph[u].items()
        }
        unit = min(filter(None, weights.values()), default=1)
        waves = [(-s * TICKS, ids[v], ids[v]) for v in component if (s := shifts[v]) is not None]
        heapify(waves)
        while waves:
            time, centre, id = heappop(waves)
            if (name := name_of[id]) not in centres:
                centres[name] = name_of[centre]
                for other in graph[name]:
                    length = -(-TICKS * weights[name, other] // unit)
                    heappush(waves, (time + length, centre, ids[other]))
    return centres
