"""Transshipment: uncapacitated minimum-cost flow."""

from collections.abc import Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.model.scaling import scaled, unscaled
from congest_actors.protocols import Settings
from congest_actors.protocols.beyond.epsilon import exact_epsilon
from congest_actors.protocols.beyond.flow.bounds import CertifiedFlow
from congest_actors.protocols.beyond.flow.certified import Unbalanced
from congest_actors.protocols.beyond.flow.precision import as_number, checked_epsilon
from congest_actors.protocols.transshipment import Flow
from congest_actors.scenarios.problems.demands import balanced
from congest_actors.scenarios.problems.unused_options import changed_settings, unused_options
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import stretch_of
from congest_actors.scenarios.running.experiment import Experiment, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

AnyFlow = Flow | CertifiedFlow
Amount = int | Fraction


def _flow(
    graph: Graph,
    demands: Mapping[Any, float],
    *,
    beta: float = 1 / 8,
    trials: int | None = None,
    preset: str = "default",
    epsilon: float | None = None,
    baseline: bool = True,
    **options: Unpack[Options],
) -> Plan[Report]:
    """A cheap flow that meets the `demands`, by node. A positive one receives; a missing one is 0.

    With `epsilon`, the nodes go on until their potentials prove a cost of at most 1 + epsilon
    times the optimum. That builds none of the forests that `beta`, `trials` and `preset` shape.
    With `baseline`, the stretch is the cost over the optimum, which network simplex computes.

    >>> report = flow(nx.cycle_graph(6), {0: -1, 2: 1}, epsilon=0.1)
    >>> report.check.ok, report.figures["lower_bound"]
    (True, 2)
    """
    experiment = Experiment("flow", graph, options)
    whole, scale, notes = balanced(experiment.graph, demands)
    experiment.notes += notes
    program: Program[AnyFlow]
    if epsilon is None:
        program = partial(_tree_program, experiment.settings(beta, trials, preset))
    else:
        settings = Settings(beta=beta, trials=trials, preset=preset)
        experiment.notes += unused_options("With epsilon", changed_settings(settings))
        experiment.parameters["epsilon"] = epsilon = checked_epsilon(epsilon)
        program = partial(_certified_program, epsilon)
    result = yield from experiment.run(
        program, inputs=whole, max_value=max(map(abs, whole.values()))
    )
    cost_scale = scale * result.scale

    def answer_of(name: Any, output: AnyFlow) -> dict[str, float]:
        answer = {"demand": unscaled(whole[name], scale)}
        if isinstance(output, CertifiedFlow):
            answer["potential"] = unscaled(output.potential, result.scale)
        return answer

    def check(_: object, figures: dict[str, Any]) -> Check | None:
        cost = check_flow(experiment.graph, whole, result)
        figures["total_cost"] = _in_users_units(cost, cost_scale)
        if epsilon is not None:
            bound = check_proof(experiment.graph, whole, result, epsilon)
            figures["lower_bound"] = unscaled(bound, cost_scale)
            figures["certified_stretch"] = float(cost / bound) if cost else 1.0
            figures["solved_by"] = _method(result)
        if not baseline:
            return None
        optimum = _least_cost(experiment.graph, whole, result.scale)
        figures["optimal_cost"] = unscaled(optimum, cost_scale)
        return stretch_of([(_in_users_units(cost, 1), optimum)])

    report = experiment.report(result, answer_of, check)
    arcs = [(u, v, _in_users_units(x, scale)) for (u, v), x in _inflows(result).items() if x > 0]
    return attrs.evolve(report, flow=arcs)


flow, flow_async = blocking(_flow), awaitable(_flow)


async def _tree_program(settings: Settings, node: Node) -> Flow:
    return await protocols.transship(
        node, await protocols.build_backbone(node), node.input, settings
    )


async def _certified_program(epsilon: float, node: Node) -> CertifiedFlow:
    backbone = await protocols.build_backbone(node)
    try:
        return await protocols.certified_transship(node, backbone, node.input, epsilon)
    except Unbalanced as error:  # They were balanced before the run, so the input is not to blame.
        raise RuntimeError("a fault lost some of the demands") from error


def _in_users_units(value: Amount, scale: int) -> float:
    return as_number(Fraction(value)) if scale == 1 else float(value / scale)


def _method(result: Result[Any]) -> str:
    gathered = any(output.gathered for output in result.outputs.values())
    return "gathering" if gathered else "primal-dual"


def _inflows(result: Result[Any]) -> dict[tuple[Any, Any], Amount]:
    return {
        (result.neighbour(name, port), name): amount
        for name, flow in result.outputs.items()
        if name not in result.crashed
        for port, amount in flow.inflow.items()
    }


def check_flow(graph: Graph, demands: Mapping[Any, int], result: Result[Any]) -> Amount:
    """Both ends agree on each edge, every demand is met, and the nodes know the cost."""
    inflows = _inflows(result)
    spent: dict[Any, Amount] = dict.fromkeys(graph, 0)
    for (u, v), amount in inflows.items():
        require(inflows.get((v, u)) == -amount, f"{u!r} and {v!r} disagree on their edge's flow")
        spent[v] += max(0, amount) * scaled(graph[u][v]["weight"], result.scale)
    for name, flow in result.outputs.items():
        require(sum(flow.inflow.values()) == demands[name], f"the demand of {name!r} is not met")
    for component in nx.connected_components(graph):
        cost = sum(spent[name] for name in component)
        require(all(result.outputs[v].cost == cost for v in component), "a node has the wrong cost")
    return sum(spent.values())


def check_proof(
    graph: Graph, demands: Mapping[Any, int], result: Result[Any], epsilon: float
) -> int:
    """The potentials are feasible, and each component knows their bound and is close enough to it.

    This trusts the costs that the nodes know, so `check_flow` comes first. Returns the whole bound.
    """
    outputs: Mapping[Any, CertifiedFlow] = result.outputs
    for u, v, edge in graph.edges(data=True):
        rise = outputs[u].potential - outputs[v].potential
        require(
            abs(rise) <= scaled(edge["weight"], result.scale),
            f"the potentials of {u!r} and {v!r} differ by more than their edge's weight",
        )
    most, total = 1 + exact_epsilon(epsilon), 0
    for component in nx.connected_components(graph):
        bound = sum(demands[name] * outputs[name].potential for name in component)
        for name in component:
            require(outputs[name].lower_bound == bound, "a node has the wrong lower bound")
            require(outputs[name].cost <= most * bound, "the cost is too far above the lower bound")
        total += bound
    return total


def _least_cost(graph: Graph, demands: Mapping[Any, int], scale: int) -> int:
    # Without a capacity, older networkx guesses one that can be too small.
    ample = sum(map(abs, demands.values()))
    network: nx.DiGraph[Any] = nx.DiGraph()
    network.add_nodes_from((name, {"demand": demand}) for name, demand in demands.items())
    for u, v, edge in graph.edges(data=True):
        weight = scaled(edge["weight"], scale)
        network.add_edges_from([(u, v), (v, u)], weight=weight, capacity=ample)
    return int(nx.min_cost_flow_cost(network))
