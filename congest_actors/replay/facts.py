"""What a page says besides the frames: the network, the summary, and each node's answer."""

from collections.abc import Hashable, Mapping
from typing import Any

import networkx as nx

from congest_actors.errors import ModelViolation, Stuck, blame_of, users_line
from congest_actors.model.cost import Cost
from congest_actors.model.graph import digraph_of
from congest_actors.model.observer import Failure
from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup
from congest_actors.output.jsonable import CHARACTERS_PER_ITEM, jsonable
from congest_actors.output.relevance import relevant_figures, relevant_parameters
from congest_actors.replay.layout import lay_out
from congest_actors.replay.states import for_browser, with_ports

Document = Mapping[str, Any]

LEAST_ITEMS_PER_ANSWER = 30
MOST_SPANS = 50_000


def network_of(setup: Setup[Any]) -> dict[str, Any]:
    """Lists by node index. Weights are in the network's units."""
    topology, graph = setup.topology, setup.loaded.graph
    points, arcs = lay_out(graph), topology.arcs
    return {
        "names": [str(name) for name in topology.names],
        "labels": [str(graph.nodes[name].get("label", "")) for name in topology.names],
        "places": [points[name] for name in topology.names],
        "ids": [for_browser(id) for id in topology.ids] if not setup.anonymous else None,
        "neighbours": [[neighbour for neighbour, _ in links] for links in topology.links],
        "weights": [[for_browser(weight) for weight in weights] for weights in topology.weights],
        "incoming": [list(map(for_browser, arcs[node][1])) for node in sorted(arcs)] or None,
        "scale": for_browser(topology.scale),
    }


def summary_of(setup: Setup[Any], cost: Cost | None, document: Document) -> dict[str, Any]:
    name = getattr(getattr(setup.program, "func", setup.program), "__name__", "_")
    name = "run" if name.startswith("_") else name  # A scenario's program has no name to show.
    summary = {
        "command": name,
        "parameters": {"seed": setup.seed},
        **{key: value for key, value in document.items() if key not in ("nodes", "flow")},
    }
    if document.get("command") == "run":
        summary["parameters"] = {"program": name, **summary["parameters"]}
    summary["parameters"] = relevant_parameters(summary["parameters"])
    summary = {key: for_browser(value) for key, value in relevant_figures(summary).items()}
    if cost:
        totals = "rounds", "messages", "bits", "max_message_bits", "bandwidth_bits"
        summary["cost"] = {name: for_browser(getattr(cost, name)) for name in totals} | {
            "phases": [for_browser(phase) for phase in cost.phases[:MOST_SPANS]],
            "timeline": [for_browser(span) for span in cost.timeline[:MOST_SPANS]],
        }
    return summary


def error_of(error: BaseException) -> dict[str, Any]:
    text, blame = f"{type(error).__name__}: {jsonable(error)}", blame_of(error)
    return {"kind": type(error).__name__, "text": f"{text}, {blame}" if blame else text}


def failure_of(failure: Failure) -> dict[str, Any]:
    """Call it at once, while the traceback has no frames of the run's caller."""
    error, round, nodes = failure
    place = {}
    if isinstance(error, ModelViolation):
        place = {"node": str(error.node), "port": for_browser(error.port)}
    where = {"round": round, "nodes": nodes, "line": users_line(error), **place}
    return error_of(error) | where | {"isStuck": isinstance(error, Stuck)}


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
    if "nodes" in document and document.get("command") != "run":
        answers = [dict(document["nodes"].get(str(name), {})) for name in names]
        _add_stretch(setup, dict(zip(names, answers, strict=True)), document)
    else:
        answers = [{"output": result.outputs[name]} if result else {} for name in names]
    room = max(LEAST_ITEMS_PER_ANSWER, budget // (CHARACTERS_PER_ITEM * len(names)))
    return [
        {key: with_ports(value, for_browser(value, room)) for key, value in answer.items()}
        for answer in answers
    ]


def _add_stretch(setup: Setup[Any], answers: dict[Hashable, Any], document: Document) -> None:
    wanted = document.get("parameters", {}).get("source")
    sources = [name for name in answers if str(name) == wanted]
    if not sources:
        return
    graph = digraph_of(setup.loaded.graph) if setup.topology.arcs else setup.loaded.graph
    for name, true in nx.single_source_dijkstra_path_length(graph, sources[0]).items():
        if isinstance(found := answers[name].get("distance"), int | float):
            answers[name] |= {"true_distance": true, "stretch": found / true if true else 1}
