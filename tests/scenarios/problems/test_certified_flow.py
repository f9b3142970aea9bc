from collections import Counter
from fractions import Fraction
from math import inf, nan
from random import Random

import attrs
import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import InputError
from congest_actors.graphs import load
from congest_actors.scenarios import flow, random_demands
from congest_actors.scenarios.problems.transshipment import check_flow, check_proof
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.strategies import graphs, seeds

GRID = load("grid:5x5").graph
DEMANDS = random_demands(GRID)
DEMAND_RANGES = [
    st.just(0),
    st.integers(-10, 10),
    st.sampled_from([0, 0, 0, 1, -1]),
    st.sampled_from([1, -1, 10**9]) | st.integers(-(10**9), 10**9),
    st.integers(-999, 999).map(lambda cents: Fraction(cents, 100)),
]


@st.composite
def instances(draw):
    graph = draw(graphs())
    amounts = draw(st.sampled_from(DEMAND_RANGES))
    demands = {name: draw(amounts) for name in graph}
    for first, *others in map(sorted, nx.connected_components(graph)):
        demands[first] = -sum(demands[name] for name in others)
    return graph, {name: x if isinstance(x, int) else float(x) for name, x in demands.items()}


def certified(graph, demands, epsilon, **options):
    return flow(graph, demands, epsilon=epsilon, **{"engine": "direct", **options})


def phases(report):
    return {phase.name.split("/")[0] for phase in report.cost.phases}


@given(instances(), st.sampled_from([1e-6, 0.01, 0.1, 5]), seeds)
def test_the_optimum_lies_between_bounds_that_are_close(instance, epsilon, seed):
    graph, demands = instance
    report = certified(graph, demands, epsilon, seed=seed)
    assert report.check.ok, report.check.problem
    bound, optimum, cost = map(report.figures.get, ["lower_bound", "optimal_cost", "total_cost"])
    assert bound <= optimum <= cost <= (1 + epsilon) * bound
    assert report.figures["certified_stretch"] == pytest.approx(cost / bound if cost else 1)

    received = Counter()
    for sender, receiver, amount in report.flow:
        received.update({receiver: amount, sender: -amount})
    assert {name: received[name] for name in graph} == pytest.approx(demands, abs=1e-6)
    potential = {name: answer["potential"] for name, answer in report.nodes.items()}
    noise = 1e-15 * max(map(abs, potential.values()))
    for u, v, weight in graph.edges(data="weight"):
        assert abs(potential[u] - potential[v]) <= weight * (1 + 1e-8) + noise
    assert sum(Fraction(demands[v]) * Fraction(potential[v]) for v in graph) == pytest.approx(bound)


@pytest.mark.parametrize(
    "weigh",
    [
        lambda rng: 1,
        lambda rng: rng.randint(0, 2),
        lambda rng: rng.choice([0, 1, 5, 5, 10**12]),
        lambda rng: int(10 ** rng.uniform(0, 12)),
        lambda rng: rng.uniform(0.1, 9),
    ],
    ids=["unit", "zeros", "walls", "all scales", "real"],
)
def test_no_gathering_is_needed_whatever_the_weights(weigh):
    rng, graph = Random(0), nx.grid_2d_graph(6, 6)
    nx.set_edge_attributes(graph, {edge: weigh(rng) for edge in graph.edges}, "weight")
    report = certified(graph, random_demands(graph), 1e-4)
    assert report.check.ok
    assert report.figures["solved_by"] == "primal-dual"


def test_a_larger_epsilon_stops_sooner():
    rounds = [certified(GRID, DEMANDS, epsilon).cost.rounds for epsilon in (100, 0.1, 1e-6)]
    assert rounds[0] < rounds[1] < rounds[2]


def test_a_spanning_tree_is_built_only_where_the_backbone_is_a_detour():
    assert "rooting" not in phases(certified(GRID, DEMANDS, 0.1))
    fan = load("fan:256").graph
    report = certified(fan, random_demands(fan.subgraph(range(255))), 1e-6)
    assert report.figures["certified_stretch"] == 1
    assert "rooting" in phases(report)
    assert "primal-dual steps" not in phases(report)


def test_without_epsilon_there_is_no_proof():
    report = flow(GRID, DEMANDS, trials=1, engine="direct")
    assert report.figures.keys() == {"total_cost", "optimal_cost"}
    assert report.nodes[0].keys() == {"demand"}


def test_the_engines_agree():
    direct, trio = (certified(GRID, DEMANDS, 0.01, engine=name) for name in ("direct", "trio"))
    assert direct.to_json() == trio.to_json()
    assert direct.result.outputs == trio.result.outputs


@pytest.mark.parametrize(
    ("epsilon", "cause"),
    [
        *((epsilon, "positive and finite") for epsilon in (0, -1, nan, inf, True, "0.1", 10**400)),
        (1e-7, "too small for the fixed-point precision: give 0.000001 or more"),
    ],
)
def test_bad_epsilon(epsilon, cause):
    with pytest.raises(InputError, match=cause):
        certified(GRID, DEMANDS, epsilon)


def test_a_narrow_bandwidth_limits_epsilon():
    square, demands = nx.cycle_graph(4), {0: -1, 2: 1}
    with pytest.raises(InputError, match="of 53 bits, and the bandwidth is 52: give a larger"):
        certified(square, demands, 1e-6, bandwidth=52)
    for epsilon, bandwidth in (0.1, 52), (1e-6, None), (1e-6, inf):
        assert certified(square, demands, epsilon, bandwidth=bandwidth).check.ok


def tampered(report, name, **changes):
    outputs = dict(report.result.outputs)
    outputs[name] = attrs.evolve(outputs[name], **changes)
    return attrs.evolve(report.result, outputs=outputs)


def test_the_check_refuses_any_changed_potential():
    report = certified(GRID, DEMANDS, 0.1)
    check_proof(report.graph, DEMANDS, report.result, 0.1)
    for name, output in report.result.outputs.items():
        with pytest.raises(WrongAnswer, match="differ by more than"):
            check_proof(GRID, DEMANDS, tampered(report, name, potential=10**6), 0.1)
        if DEMANDS[name]:
            nudged = tampered(report, name, potential=output.potential + 1)
            with pytest.raises(WrongAnswer, match=r"differ by more than|wrong lower bound"):
                check_proof(GRID, DEMANDS, nudged, 0.1)


def test_the_check_refuses_a_changed_amount():
    report = certified(GRID, DEMANDS, 0.1)
    (port, amount), *_ = (inflow := report.result.outputs[12].inflow).items()
    changed = tampered(report, 12, inflow=inflow | {port: amount + Fraction(1, 2**60)})
    with pytest.raises(WrongAnswer, match="disagree"):
        check_flow(GRID, DEMANDS, changed)
    other = report.result.neighbour(12, port)
    theirs = changed.outputs[other].inflow
    back = next(port for port in theirs if report.result.neighbour(other, port) == 12)
    theirs[back] -= Fraction(1, 2**60)
    with pytest.raises(WrongAnswer, match="is not met"):
        check_flow(GRID, DEMANDS, changed)


def test_the_check_refuses_bounds_that_are_too_far_apart():
    loose = certified(GRID, DEMANDS, 100)
    with pytest.raises(WrongAnswer, match="too far above"):
        check_proof(GRID, DEMANDS, loose.result, 0.1)
