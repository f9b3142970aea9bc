from collections import Counter

import networkx as nx
import pytest
from hypothesis import given

from congest_actors import InputError
from congest_actors.scenarios import flow, random_demands
from congest_actors.scenarios.problems.transshipment import check_flow
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.strategies import graphs, presets, seeds

PATH = nx.path_graph("abcd")


@given(graphs(), seeds, presets)
def test_every_demand_is_met_at_the_stated_cost(graph, seed, preset):
    demands = random_demands(graph, seed)
    report = flow(graph, demands, seed=seed, preset=preset, engine="direct")
    received = Counter()
    for sender, receiver, amount in report.flow:
        received.update({receiver: amount, sender: -amount})
    assert report.check.ok
    assert {name: received[name] for name in graph} == demands
    cost = sum(amount * graph[u][v]["weight"] for u, v, amount in report.flow)
    assert report.figures["total_cost"] == pytest.approx(cost, rel=1e-6)
    assert report.check.max_stretch >= 1


def test_a_positive_demand_receives():
    assert flow(PATH, {"a": -2.5, "c": 2.5}).flow == [("a", "b", 2.5), ("b", "c", 2.5)]


@pytest.mark.parametrize(
    "demands",
    [
        (-1, 1 / 3, 1 / 3, 1 / 3),
        (-1, 0.333, 0.333, 0.333),
        (-100, 33.33, 33.33, 33.33),
        (-1e17, 1e17 / 3, 1e17 / 3, 1e17 / 3),
        (0.1 + 0.2 - 0.3, 1, -1, 0),
    ],
)
def test_demands_that_miss_zero_by_rounding_are_accepted_and_noted(demands):
    report = flow(PATH, dict(zip(PATH, demands, strict=True)))
    assert report.check.ok
    assert "rounded demands" in [note.kind for note in report.notes]


@pytest.mark.parametrize(
    ("demands", "cause"),
    [
        ({"a": 10**9, "b": 1 - 10**9}, "add up to 1, not 0, in the component of node 'a'"),
        ({"a": 1.5, "b": -1.4}, "add up to 0.1"),
        ({"a": 1000000.5, "b": 1, "c": -1000000.5}, "add up to 1, not 0"),
        ({"a": 0.1, "b": 0.1, "c": -0.1}, "add up to 0.1"),
        ({"a": 1, "z": -1}, "add up to 1, not 0"),
        ({"y": 0}, "'y', which is not a node"),
        ({"a": float("nan")}, "not a finite number"),
    ],
)
def test_bad_demands(demands, cause):
    with pytest.raises(InputError, match=cause):
        flow(nx.union(PATH, nx.empty_graph("z")), demands)


def test_the_check_refuses_wrong_flows():
    demands = {"a": -1, "b": 0, "c": 0, "d": 1}
    report = flow(PATH, demands)
    with pytest.raises(WrongAnswer, match="demand of 'a' is not met"):
        check_flow(report.graph, demands | {"a": -2}, report.result)
    report.result.outputs["d"].inflow.clear()
    with pytest.raises(WrongAnswer, match="disagree"):
        check_flow(report.graph, demands, report.result)
