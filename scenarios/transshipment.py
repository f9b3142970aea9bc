"""Transshipment: uncapacitated minimum-cost flow."""

from collections.abc import Mapping
from functools import partial
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.loaded import Graph
from congest_actors.model.scaling import scaled, unscaled
from congest_actors.protocols import Settings
from congest_actors.protocols.flow.tree_flow import Flow
from congest_actors.scenarios.demands import balanced
from congest_actors.scenarios.exact import stretch_of
from congest_actors.scenarios.experiment import Experiment, Options, require
from congest_actors.scenarios.findings import Check
from congest_actors.scenarios.plans import Plan, awaitable, blocking
from congest_actors.scenarios.report import Report


def _flow(
    graph: Graph,
    demands: Mapping[Any, float],
    *,
    beta: float = 1 / 8,
    trials: int | None = None,
    preset: str = "default",
    baseline: bool = True,
    **options: Unpack[Options],
) -> Plan[Report]:
    """A cheap flow that meets the demands. A positive demand receives; a missing one is zero.

    With `baseline`, the stretch is the cost over the optimum, which network simplex computes.
    """
    experiment = Experiment("flow", graph, options)
    whole, scale, notes = balanced(experiment.graph, demands)
    experiment.notes += notes
    program = partial(_program, experiment.settings(beta, trials, preset))
    result = yield from experiment.run(
        program, inputs=whole, max_value=max(map(abs, whole.values()))
    )

    def check(_: object, figures: dict[str, Any]) -> Check | None:
        cost = check_flow(experiment.graph, whole, result)
        figures["total_cost"] = unscaled(cost, scale * result.scale)
        if not baseline:
            return None
        optimum = _least_cost(experiment.graph, whole, result.scale)
        figures["optimal_cost"] = unscaled(optimum, scale * result.scale)
        return stretch_of([(cost, optimum)])

    report = experiment.report(result, lambda v, _: {"demand": unscaled(whole[v], scale)}, check)
    arcs = [(u, v, unscaled(x, scale)) for (u, v), x in _inflows(result).items() if x > 0]
    return attrs.evolve(report, flow=arcs)


flow, flow_async = blocking(_flow), awaitable(_flow)


async def _program(settings: Settings, node: Node) -> Flow:
    return await protocols.transship(
        node, await protocols.build_backbone(node), node.input, settings
    )


def _inflows(result: Result[Flow]) -> dict[tuple[Any, Any], int]:
    return {
        (result.neighbour(name, port), name): amount
        for name, flow in result.outputs.items()
        if name not in result.crashed
        for port, amount in flow.inflow.items()
    }


def check_flow(graph: Graph, demands: Mapping[Any, int], result: Result[Flow]) -> int:
    """Both ends agree on each edge, every demand is met, and the nodes know the cost."""
    inflows = _inflows(result)
    spent = dict.fromkeys(graph, 0)
    for (u, v), amount in inflows.items():
        require(inflows.get((v, u)) == -amount, f"{u!r} and {v!r} disagree on their edge's flow")
        spent[v] += max(0, amount) * scaled(graph[u][v]["weight"], result.scale)
    for name, flow in result.outputs.items():
        require(sum(flow.inflow.values()) == demands[name], f"the demand of {name!r} is not met")
    for component in nx.connected_components(graph):
        cost = sum(spent[name] for name in component)
        require(all(result.outputs[v].cost == cost for v in component), "a node has the wrong cost")
    return sum(spent.values())


def _least_cost(graph: Graph, demands: Mapping[Any, int], scale: int) -> int:
    # Without a capacity, older networkx guesses one that can be too small.
    ample = sum(map(abs, demands.values()))
    network: nx.DiGraph[Any] = nx.DiGraph()
    network.add_nodes_from((name, {"demand": demand}) for name, demand in demands.items())
    for u, v, edge in graph.edges(data=True):
        weight = scaled(edge["weight"], scale)
        network.add_edges_from([(u, v), (v, u)], weight=weight, capacity=ample)
    return int(nx.min_cost_flow_cost(network))
