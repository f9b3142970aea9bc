"""Distance labels for every node: the paper's, or with a guaranteed stretch."""

from collections.abc import Collection, Mapping
from functools import partial
from math import inf
from statistics import fmean
from typing import Any, Unpack

import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph
from congest_actors.model.scaling import scaled, unscaled
from congest_actors.protocols import Label, Settings
from congest_actors.protocols.beyond.bounded_labels import checked_stretch
from congest_actors.protocols.labels import Cluster
from congest_actors.scenarios.problems.pair_samples import Pair, sampled_stretch
from congest_actors.scenarios.problems.unused_options import changed_settings, unused_options
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import TOLERANCE, at_most, distances_from
from congest_actors.scenarios.running.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking


def _labels(
    graph: Graph,
    *,
    beta: float = 1 / 8,
    trials: int | None = None,
    preset: str = "default",
    stretch: float | None = None,
    **options: Unpack[Options],
) -> Plan[Report]:
    """Labels from which any two nodes' distance can be estimated; see `DistanceLabels.of`.

    They are the paper's, with the `Settings` `beta`, `trials` and `preset`. With a `stretch` of at
    least 3 they are Thorup and Zwick's, and no estimate is more than that many times too large.

    The check proves that bound for all pairs, and that no estimate is too small. Its mean stretch
    is that of random pairs, and its maximum also covers the two ends of every edge.

    >>> import networkx as nx
    >>> labels(nx.cycle_graph(9), stretch=3).check.max_stretch <= 3
    True
    """
    experiment = Experiment("labels", graph, options)
    if stretch is None:
        program = partial(_by_the_paper, experiment.settings(beta, trials, preset))
    else:
        stretch = experiment.parameters["stretch"] = checked_stretch(stretch)
        program = partial(_bounded, stretch)
        unused = changed_settings(Settings(beta=beta, trials=trials, preset=preset))
        experiment.notes += unused_options("With a stretch", unused)
    result = yield from experiment.run(program)

    def estimates(pairs: Collection[Pair]) -> dict[Pair, float]:
        label, scale = result.outputs, result.scale
        return {(u, v): unscaled(label[u].estimate(label[v]) or 0, scale) for u, v in pairs}

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> Check:
        for measure in "entries", "bits":
            sizes = [answer[measure] for answer in answers.values()]
            figures[f"mean_label_{measure}"] = fmean(sizes)
            figures[f"max_label_{measure}"] = max(sizes)
        check_none_too_small(experiment.graph, result)
        if stretch is not None:
            check_none_too_large(experiment.graph, result, stretch)
        return sampled_stretch(experiment.graph, experiment.seed, estimates, figures)

    return experiment.report(
        result, lambda _, label: {"entries": len(label.entries), "bits": label.bits}, check
    )


labels, labels_async = blocking(_labels), awaitable(_labels)


async def _by_the_paper(settings: Settings, node: Node) -> Label:
    return await protocols.distance_label(node, await protocols.build_backbone(node), settings)


async def _bounded(stretch: float, node: Node) -> Label:
    backbone = await protocols.build_backbone(node, central=False)
    return await protocols.bounded_label(node, backbone, stretch)


def check_none_too_small(graph: Graph, result: Result[Label]) -> None:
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


def _within(graph: Graph, centre: Any, lengths: Mapping[Any, float]) -> bool:
    true = distances_from(graph, centre, cutoff=max(lengths.values()) * (1 + TOLERANCE))
    return all(name in true and at_most(true[name], length) for name, length in lengths.items())


def check_none_too_large(graph: Graph, result: Result[Label], stretch: float) -> None:
    """What Thorup and Zwick's proof needs: few levels, and no hub missed or overestimated.

    So each node has itself, and all its neighbours' hubs, unless a higher hub is at least as near.
    """
    for name, label in result.outputs.items():
        nearest: dict[int, int] = {}
        for (_, level), length in label.entries.items():
            require(0 <= 2 * level <= stretch - 1, f"{name!r} has a hub of the level {level}")
            nearest[level] = min(length, nearest.get(level, length))
        has_itself = any(
            length == 0 and (hub == result.ids[name] or level > 0)
            for (hub, level), length in label.entries.items()
        )
        require(has_itself, f"the label of {name!r} lacks the node itself")
        for other, edge in graph[name].items():
            weight = scaled(edge["weight"], result.scale)
            for key, length in result.outputs[other].entries.items():
                if (offer := length + weight) < label.entries.get(key, inf):
                    outranked = any(above > key[1] and d <= offer for above, d in nearest.items())
                    require(outranked, f"{name!r} misses a way to a hub over {other!r}")
