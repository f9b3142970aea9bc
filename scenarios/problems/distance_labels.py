"""Distance labels for every node."""

from collections.abc import Mapping
from functools import partial
from statistics import fmean
from typing import Any, Unpack

import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph
from congest_actors.model.scaling import unscaled
from congest_actors.protocols import Label, Settings
from congest_actors.protocols.labels import Cluster
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import (
    TOLERANCE,
    at_most,
    distances_from,
    sampled_pairs,
    stretch_of,
)
from congest_actors.scenarios.running.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking


def _labels(
    graph: Graph,
    *,
    beta: float = 1 / 8,
    trials: int | None = None,
    preset: str = "default",
    **options: Unpack[Options],
) -> Plan[Report]:
    """Labels from which any two nodes' distance can be estimated; see `DistanceLabels.of`.

    The check proves that no estimate is too small, and measures the stretch on random pairs.
    """
    experiment = Experiment("labels", graph, options)
    result = yield from experiment.run(partial(_program, experiment.settings(beta, trials, preset)))

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> Check:
        for measure in "entries", "bits":
            sizes = [answer[measure] for answer in answers.values()]
            figures[f"mean_label_{measure}"] = fmean(sizes)
            figures[f"max_label_{measure}"] = max(sizes)
        return check_labels(experiment.graph, result, experiment.seed)

    return experiment.report(
        result, lambda _, label: {"entries": len(label.entries), "bits": label.bits}, check
    )


labels, labels_async = blocking(_labels), awaitable(_labels)


async def _program(settings: Settings, node: Node) -> Label:
    return await protocols.distance_label(node, await protocols.build_backbone(node), settings)


def check_labels(graph: Graph, result: Result[Label], seed: int) -> Check:
    label_of, names = result.outputs, Names(result)
    for component in nx.connected_components(graph):
        shared = set.intersection(*(set(label_of[name].entries) for name in component))
        require(shared, "some nodes of one component share no cluster")

    clusters: dict[Cluster, dict[Any, float]] = {}
    for name, label in label_of.items():
        for cluster, length in label.entries.items():
            clusters.setdefault(cluster, {})[name] = unscaled(length, result.scale)
    by_radius = any(label.by_radius for label in label_of.values())
    for cluster, lengths in clusters.items():
        centre = names.of_id(cluster[0])
        if not by_radius:
            valid = _within(graph, centre, lengths)
        else:
            halves = {name: length / 2 for name, length in lengths.items()}
            valid = _within(graph, centre, halves) or all(
                _within(graph, v, lengths) for v in lengths
            )
        require(valid, f"a cluster of {centre!r} gives estimates that are too small")

    return stretch_of(
        (unscaled(label_of[source].estimate(label_of[target]) or 0, result.scale), distance)
        for source, distances in sampled_pairs(graph, seed)
        for target, distance in distances.items()
    )


def _within(graph: Graph, centre: Any, lengths: Mapping[Any, float]) -> bool:
    true = distances_from(graph, centre, cutoff=max(lengths.values()) * (1 + TOLERANCE))
    return all(name in true and at_most(true[name], length) for name, length in lengths.items())
