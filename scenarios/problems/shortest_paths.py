"""Single-source shortest paths: the paper's algorithm, the certified one, and two baselines."""

from collections import Counter
from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import attrs

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph, digraph_of
from congest_actors.model.scaling import unscaled
from congest_actors.protocols import Settings
from congest_actors.protocols.baselines.gathered_paths import gather_sssp
from congest_actors.protocols.beyond.epsilon import exact_epsilon
from congest_actors.protocols.beyond.paths.certified import chosen_method
from congest_actors.protocols.paths.answers import CertifiedPath, PathToSource
from congest_actors.scenarios.problems.unused_options import changed_settings, unused_options
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import (
    TOLERANCE,
    distances_from,
    equal,
    stretch_of,
    top_down,
)
from congest_actors.scenarios.running.experiment import Experiment, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

METHODS = {
    "trees": "shortcuts",
    "relaxation": "Bellman-Ford",
    "skeleton": "skeleton",
    "elimination": "elimination",
}
"""What gave the nodes their distances, and its name in a summary."""


def _sssp(
    graph: Graph,
    source: Any,
    *,
    beta: float = 1 / 8,
    trials: int | None = None,
    preset: str = "default",
    epsilon: float | None = None,
    plain_relaxation: bool = True,
    skeleton: bool = True,
    method: str = "auto",
    baseline: bool = True,
    **options: Unpack[Options],
) -> Plan[Report]:
    """An approximate shortest-path tree by the paper's SSSPTree, checked against Dijkstra's.

    Args:
        epsilon: Go beyond the paper, until the nodes know that the stretch is at most 1 + epsilon.
            Then `beta`, `trials` and `preset` have no effect, and the next three have.
        plain_relaxation: Bellman-Ford rides along, and the first to finish wins.
        skeleton: False is the same as `method="shortcuts"`.
        method: "elimination", "skeleton" or "shortcuts". "auto" tries the first, and takes the
            second if the loads grow large.
        baseline: Also run Bellman-Ford on its own, for comparison.

    >>> import networkx as nx
    >>> report = sssp(nx.cycle_graph(6), 0, epsilon=0)
    >>> report.check.ok, report.nodes[4]
    (True, {'distance': 2, 'parent': 5})
    """
    promised = None if epsilon is None else 1 + exact_epsilon(epsilon)
    experiment = Experiment("sssp", graph, options, source=str(source), epsilon=epsilon)
    experiment.require_node("source", source)
    chosen = chosen_method(method, skeleton)
    if epsilon is None:
        program = partial(_by_the_paper, experiment.settings(beta, trials, preset))
        ways = {"method": method == "auto", "skeleton": skeleton}
        ways["plain relaxation"] = plain_relaxation
        changed = [name for name, is_default in ways.items() if not is_default]
        experiment.notes += unused_options("Without epsilon", changed)
    else:
        program = partial(_certified, epsilon, plain_relaxation, chosen)
        settings = Settings(beta=beta, trials=trials, preset=preset)
        experiment.notes += unused_options("With epsilon", changed_settings(settings))
        # Released documents have all these fields, so they stay.
        experiment.parameters |= attrs.asdict(settings) | {
            "trials": settings.trial_count(len(experiment.graph)),
            "plain_relaxation": plain_relaxation,
            "skeleton": skeleton,
            "method": chosen,
        }
    result = yield from experiment.run(program, inputs={source: True})

    figures: dict[str, Any] = {}
    if at_source := result.outputs[source]:
        methods = Counter(path.method for path in result.outputs.values() if path)
        figures["certified_stretch"] = at_source.bound and float(at_source.bound)
        figures["trees_built"] = at_source.trees
        figures["distances_set_by"] = {name: methods[name] for name in METHODS}
        if epsilon is not None:
            figures["method"] = next((METHODS[name] for name in METHODS if methods[name]), None)
            figures["evaluations"] = at_source.evaluations
        promised = min(filter(None, [promised, at_source.bound]), default=None)
    if baseline:
        plain = yield from experiment.run_aside(
            _relax, inputs={source: True}, stop_when_silent=True
        )
        figures["bellman_ford_rounds"] = plain.cost.rounds
        figures["bellman_ford_messages"] = plain.cost.messages
    return _report(experiment, result, source, promised, **figures)


def _bellman_ford(graph: Graph, source: Any, **options: Unpack[Options]) -> Plan[Report]:
    """Exact shortest paths by Bellman-Ford, which is told for free when it has finished.

    With the option `directed`, paths follow the arcs.
    """
    experiment = Experiment("bellman-ford", graph, options, source=str(source))
    experiment.require_node("source", source)
    program = partial(_relax, directed=options.get("directed", False))
    result = yield from experiment.run(program, inputs={source: True}, stop_when_silent=True)
    return _report(experiment, result, source, promised=Fraction(1))


def _gather(graph: Graph, source: Any, **options: Unpack[Options]) -> Plan[Report]:
    """Exact shortest paths by sending the whole network to a leader, and the answers back."""
    experiment = Experiment("gather", graph, options, source=str(source))
    experiment.require_node("source", source)
    result = yield from experiment.run(_gather_at_leader, inputs={source: True})
    return _report(experiment, result, source, promised=Fraction(1))


sssp, sssp_async = blocking(_sssp), awaitable(_sssp)
bellman_ford, bellman_ford_async = blocking(_bellman_ford), awaitable(_bellman_ford)
gather, gather_async = blocking(_gather), awaitable(_gather)


async def _by_the_paper(settings: Settings, node: Node) -> CertifiedPath | None:
    backbone = await protocols.build_backbone(node)
    return await protocols.sssp_tree(node, backbone, bool(node.input), settings)


async def _certified(
    epsilon: float, plain_relaxation: bool, method: str, node: Node
) -> CertifiedPath | None:
    backbone = await protocols.build_backbone(node, central=False)
    return await protocols.certified_sssp_tree(
        node, backbone, bool(node.input), epsilon, plain_relaxation=plain_relaxation, method=method
    )


async def _gather_at_leader(node: Node) -> PathToSource | None:
    backbone = await protocols.build_backbone(node, central=False)
    return await gather_sssp(node, backbone, bool(node.input))


async def _relax(node: Node, directed: bool = False) -> PathToSource | None:
    return await protocols.bellman_ford(node, bool(node.input), directed=directed)


def _report(
    experiment: Experiment,
    result: Result[Any],
    source: Any,
    promised: Fraction | None,
    **figures: Any,
) -> Report:
    def answer(name: Any, path: PathToSource | None) -> dict[str, Any]:
        if path is None:
            return {"distance": None, "parent": None}
        parent = None if path.parent is None else result.neighbour(name, path.parent)
        return {"distance": unscaled(path.distance, result.scale), "parent": parent}

    def check(answers: Mapping[Any, Any], _: object) -> Check:
        graph, directed = experiment.graph, experiment.parameters.get("directed")
        return check_tree(digraph_of(graph) if directed else graph, source, answers, promised)

    return experiment.report(result, answer, check, **figures)


def check_tree(
    graph: Graph, source: Any, answers: Mapping[Any, Any], promised: Fraction | None
) -> Check:
    """The parents form a tree of real edges, and the distances are its own and within the bound."""
    true = distances_from(graph, source)
    found = {name: a["distance"] for name, a in answers.items() if a["distance"] is not None}
    require(found.keys() == true.keys(), "the tree does not cover exactly the source's component")
    parents = {name: answers[name]["parent"] for name in found}
    require(parents[source] is None and found[source] == 0, "the source is not the root")
    for name in top_down(parents):
        if name != source:
            parent = parents[name]
            require(graph.has_edge(parent, name), f"the parent of {name!r} is not a neighbour")
            length = found[parent] + graph[parent][name]["weight"]
            require(
                equal(found[name], length), f"the distance of {name!r} is not its path's length"
            )
        if promised is not None and found[name] > true[name]:
            slack = 0 if isinstance(found[name], int) else Fraction(TOLERANCE)
            within = found[name] <= Fraction(true[name]) * promised * (1 + slack)
            require(within, f"the distance of {name!r} is over {float(promised)} times too large")
    return stretch_of((found[name], true[name]) for name in true)
