from fractions import Fraction
from functools import partial

import networkx as nx
import pytest
from hypothesis import given

from congest_actors import InputError, OutOfStep, run
from congest_actors.graphs import load
from congest_actors.model.observer import Observer
from congest_actors.protocols import build_backbone, certified_transship
from congest_actors.protocols.beyond.flow import certified
from congest_actors.protocols.beyond.flow.gathered import gathered_transship
from congest_actors.protocols.beyond.flow.precision import as_number
from congest_actors.scenarios import flow, random_demands
from congest_actors.scenarios.problems.transshipment import check_flow, check_proof
from tests.strategies import graphs, seeds

GRID = load("grid:5x5").graph


async def on_backbone(protocol, node):
    output = await protocol(node, await build_backbone(node), node.input)
    return output, node.round


def run_on(graph, demands, protocol, **options):
    most = max(map(abs, demands.values()))
    program = partial(on_backbone, protocol)
    return run(graph, program, inputs=demands, max_value=most, engine="direct", **options)


class Bounds(Observer):
    def __init__(self):
        self.seen = {}

    def shown(self, round, node, state):
        if "upper_bound" in state:
            self.seen.setdefault(node, []).append((state["upper_bound"], state["lower_bound"]))


def test_all_nodes_see_the_bounds_close_and_leave_together():
    bounds, protocol = Bounds(), partial(certified_transship, epsilon=1e-4)
    result = run_on(GRID, random_demands(GRID), protocol, observers=[bounds])
    assert len({round for _, round in result.outputs.values()}) == 1
    assert list(bounds.seen.values()) == [bounds.seen[0]] * len(GRID)
    uppers, lowers = map(list, zip(*bounds.seen[0], strict=True))
    assert uppers == sorted(uppers, reverse=True)
    assert lowers == sorted(lowers)
    assert uppers[-1] / lowers[-1] <= 1.0001 < uppers[-2] / lowers[-2]


def test_edges_without_flow_stay_silent():
    graph = load("grid:12x12").graph
    report = flow(graph, {0: -1, 13: 2, 26: -1}, epsilon=1e-6, engine="direct")
    [steps] = (phase for phase in report.cost.phases if phase.name == "primal-dual steps")
    assert steps.messages < steps.rounds * 2 * graph.number_of_edges() / 4


@given(graphs(), seeds)
def test_gathering_finds_the_optimum_and_proves_it(graph, seed):
    async def program(node):
        return await gathered_transship(node, await build_backbone(node), node.input)

    demands = random_demands(graph, seed)
    result = run(graph, program, inputs=demands, max_value=10 * len(graph), engine="direct")
    assert check_flow(graph, demands, result) == check_proof(graph, demands, result, epsilon=0)


def test_the_leader_gathers_when_patience_runs_out(monkeypatch):
    monkeypatch.setattr(certified, "patience", lambda ports, epsilon: 1)
    report = flow(GRID, random_demands(GRID), epsilon=1e-6, engine="direct")
    assert report.check.ok
    assert report.figures["solved_by"] == "gathering"
    assert report.figures["total_cost"] == report.figures["optimal_cost"]


def test_lengths_whose_squares_no_float_holds():
    graph = nx.Graph((u, v, {"weight": w * 10**90}) for u, v, w in GRID.edges(data="weight"))
    graph.add_edge(0, 24, weight=1e-200)
    report = flow(graph, random_demands(graph), epsilon=0.01, engine="direct")
    assert report.check.ok
    assert report.figures["solved_by"] == "gathering"


def test_unbalanced_demands_are_refused():
    with pytest.raises(InputError, match="add up to 1, not 0"):
        run_on(nx.path_graph(2), {0: -1, 1: 2}, partial(certified_transship, epsilon=0.1))


def test_a_late_node_is_named():
    async def late(node, backbone, demand):
        if demand > 0:
            await node.next_round()
        return await certified_transship(node, backbone, demand, 0.1)

    with pytest.raises(OutOfStep, match="certified_transship"):
        run_on(nx.path_graph(2), {0: -1, 1: 1}, late)


def test_a_cost_just_above_a_huge_optimum_is_not_reported_below_it():
    optimum = 2**60 + 1
    assert as_number(optimum + Fraction(1, 4)) >= optimum
