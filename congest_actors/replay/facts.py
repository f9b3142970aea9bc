"""What a page says besides the frames: the network, the summary, and each node's answer."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup
from congest_actors.output.jsonable import CHARACTERS_PER_ITEM
from congest_actors.replay.layout import lay_out
from congest_actors.replay.states import for_browser

Document = Mapping[str, Any]

LEAST_ITEMS_PER_ANSWER = 30
MOST_SPANS = 50_000


def network_of(setup: Setup[Any]) -> dict[str, Any]:
    """Lists by node index. Weights are in the network's units."""
    topology, graph = setup.topology, setup.loaded.graph
    points = lay_out(graph)
    return {
        "names": [str(name) for name in topology.names],
        "labels": [str(graph.nodes[name].get("label", "")) for name in topology.names],
        "places": [points[name] for name in topology.names],
        "ids": [for_browser(id) for id in topology.ids],
        "neighbours": [[neighbour for neighbour, _ in links] for links in topology.links],
        "weights": [[for_browser(weight) for weight in weights] for weights in topology.weights],
        "scale": for_browser(topology.scale),
    }


def summary_of(setup: Setup[Any], result: Result[Any] | None, document: Document) -> dict[str, Any]:
    summary = {
        "command": getattr(setup.program, "__name__", "run"),
        "parameters": {"seed": setup.seed},
        **{key: value for key, value in document.items() if key not in ("nodes", "flow")},
    }
    summary = {key: for_browser(value) for key, value in summary.items()}
    if result:
        cost = result.cost
        totals = "rounds", "messages", "bits", "max_message_bits", "bandwidth_bits"
        summary["cost"] = {name: for_browser(getattr(cost, name)) for name in totals} | {
            "phases": [for_browser(phase) for phase in cost.phases[:MOST_SPANS]],
            "timeline": [for_browser(span) for span in cost.timeline[:MOST_SPANS]],
        }
    return summary


def faults_of(setup: Setup[Any], result: Result[Any] | None) -> dict[str, Any] | None:
    """Crashes as (round, node), and failed links as (round, node, neighbour)."""
    if not setup.faults or not (setup.faults.crashes or setup.faults.loses_any):
        return None
    names, links = setup.topology.names, setup.topology.links
    return {
        # A node that had returned by then did not crash.
        "crashes": sorted(
            (start, node)
            for node, outages in setup.faults.crashes.items()
            for start, _ in outages.spans()
            if result is None or names[node] in result.crashed
        ),
        "failures": sorted(
            (start, node, links[node][port][0])
            for (node, port), outages in setup.faults.failures.items()
            for start, _ in outages.spans()
            if node < links[node][port][0]
        ),
    }


def demand_scale_of(setup: Setup[Any], document: Document) -> float:
    """The power of ten that made a flow's demands whole: the nodes show amounts times this."""
    for name, whole in setup.inputs.items():
        if whole and (demand := document.get("nodes", {}).get(str(name), {}).get("demand")):
            return float(round(whole / demand))
    return 1


def answers_of(
    setup: Setup[Any], result: Result[Any] | None, document: Document, budget: int
) -> list[dict[str, Any]]:
    """The report's answer for each node, or else its program's output."""
    names = setup.topology.names
    if "nodes" in document:
        answers = [dict(document["nodes"].get(str(name), {})) for name in names]
        _add_stretch(setup, dict(zip(names, answers, strict=True)), document)
    else:
        answers = [{"output": result.outputs[name]} if result else {} for name in names]
    room = max(LEAST_ITEMS_PER_ANSWER, budget // (CHARACTERS_PER_ITEM * len(names)))
    return [{key: for_browser(value, room) for key, value in answer.items()} for answer in answers]


def _add_stretch(setup: Setup[Any], answers: dict[Hashable, Any], document: Document) -> None:
    wanted = document.get("parameters", {}).get("source")
    sources = [name for name in answers if str(name) == wanted]
    if not sources:
        return
    for name, true in nx.single_source_dijkstra_path_length(setup.loaded.graph, sources[0]).items():
        if isinstance(found := answers[name].get("distance"), int | float):
            answers[name] |= {"true_distance": true, "stretch": found / true if true else 1}
