import math

import networkx as nx
import pytest
from hypothesis import given, settings, strategies as st

from congest_actors import InputError
from congest_actors.engines.direct import DirectEngine
from congest_actors.graphs import FAMILIES, load
from congest_actors.scenarios import sssp
from congest_actors.scenarios.studies.sweep import cases
from tests.hosting.programs import slow_links
from tests.hosts import Trio
from tests.scenarios.trees import assert_valid_tree
from tests.strategies import graphs, seeds, winding_graphs

METHODS = ["elimination", "skeleton", "shortcuts"]
each_method = pytest.mark.parametrize("method", ["auto", *METHODS])


def exact(graph, **options):
    report = sssp(graph, 0, **{"epsilon": 0, "engine": "direct", **options})
    stretch = assert_valid_tree(graph, report)
    assert stretch <= report.figures["certified_stretch"] <= 1 + options.get("epsilon", 0)
    return report


@each_method
@pytest.mark.parametrize("plain", [True, False])
@settings(max_examples=30)
@given(graph=graphs() | winding_graphs(), seed=seeds, epsilon=st.sampled_from([0, 0, 0.1, 2]))
def test_epsilon_is_met_and_certified(method, plain, graph, seed, epsilon):
    report = exact(graph, epsilon=epsilon, plain_relaxation=plain, method=method, seed=seed)
    if not plain and graph.degree[0]:
        assert report.figures["method"] in (METHODS[:2] if method == "auto" else [method])


@pytest.mark.parametrize(
    ("method", "spec"), [("skeleton", "arbour:3x60"), ("shortcuts", "strip:2x200")]
)
@pytest.mark.parametrize("lightest", [0, 1, 10**12])
def test_evaluations_correct_a_wrong_start(method, spec, lightest):
    graph = load(spec).graph
    for _, _, edge in graph.edges(data=True):
        edge["weight"] = (edge["weight"] - 1) * max(1, lightest) + lightest
    graph.add_edge("far", "away", weight=3)
    report = exact(graph, plain_relaxation=False, method=method)
    assert report.figures["evaluations"] > 0


@pytest.mark.parametrize(
    ("spec", "method", "winner", "share"),
    [
        ("canopy:1024", "auto", "elimination", 0.25),
        ("outerplanar:1024", "auto", "elimination", 0.15),
        ("ladder:512", "auto", "elimination", 0.7),
        ("strip:2x100", "auto", "elimination", 0.2),
        ("tangle:1500", "auto", "skeleton", 0.7),
        ("canopy:1024", "skeleton", "skeleton", 0.7),
    ],
)
def test_it_beats_bellman_ford(spec, method, winner, share):
    report = exact(load(spec).graph, method=method)
    assert report.figures["method"] == winner
    assert report.cost.rounds < share * report.figures["bellman_ford_rounds"]


@pytest.mark.parametrize("spec", ["tangle:256", "grid:16x16", "lower-bound:24", "complete:40"])
def test_elimination_gives_up_early_unless_it_was_asked_for(spec):
    graph = load(spec).graph
    auto, forced, skeleton = (
        exact(graph, method=method, plain_relaxation=False) for method in ("auto", *METHODS[:2])
    )
    assert (auto.figures["method"], forced.figures["method"]) == ("skeleton", "elimination")
    assert auto.cost.rounds <= 1.25 * skeleton.cost.rounds


def test_a_branch_is_turned_over_shortcuts_at_once():
    """The spanning tree leaves out an edge at the source, so half of the ring points backwards."""
    graph = load("fan:1200").graph
    graph.add_edge(0, 1198, weight=11)
    report = exact(graph, method="shortcuts", plain_relaxation=False)
    assert report.figures["evaluations"] == 1
    assert report.cost.rounds < report.figures["bellman_ford_rounds"]


def test_bellman_ford_sends_less_when_it_rides_along():
    graph = load("arbour:4x64").graph
    riding, alone = (exact(graph, plain_relaxation=plain) for plain in (True, False))
    assert riding.figures["method"] == "Bellman-Ford"
    assert riding.cost.messages - alone.cost.messages < riding.figures["bellman_ford_messages"] / 2


def test_shortcuts_beat_bellman_ford():
    report = exact(load("fan:800").graph, skeleton=False)
    assert report.figures["method"] == "shortcuts"
    assert report.cost.rounds < report.figures["bellman_ford_rounds"]


def test_a_ring_is_not_sent_the_wrong_way_round_when_its_last_link_is_thinned_out():
    """A dense and light clump uses up the room for links, on the leader's one way to the rest."""
    graph = load("canopy:600").graph
    graph.add_edge(0, 599, weight=500)
    clump = nx.random_regular_graph(6, 600, seed=0)
    graph.add_edges_from([(0, -1), *((~u, ~v) for u, v in clump.edges)], weight=1)
    graph.add_edges_from(((-1000, leaf) for leaf in [-1, *range(-1010, -1000)]), weight=1)
    report = exact(graph, plain_relaxation=False, method="skeleton")
    assert report.figures["evaluations"] == 1


def test_a_larger_epsilon_stops_sooner():
    graph = load("arbour:2x300").graph
    options = {"method": "skeleton", "plain_relaxation": False}
    loose, strict = (exact(graph, epsilon=epsilon, **options) for epsilon in (0.1, 0))
    assert loose.cost.rounds < strict.cost.rounds


@pytest.mark.parametrize("method", ["auto", "shortcuts"])
@pytest.mark.parametrize("family", FAMILIES)
def test_it_is_never_much_worse_than_bellman_ford(family, method):
    for case in cases([family], sizes=[8, 70], algorithms=["certified"]):
        graph = load(case.graph).graph
        report = exact(graph, method=method)
        diameter = nx.diameter(graph.subgraph(nx.node_connected_component(graph, 0)))
        assert report.cost.rounds <= report.figures["bellman_ford_rounds"] + 6 * diameter + 5


@each_method
@pytest.mark.parametrize("plain", [True, False])
def test_the_engines_agree(method, plain):
    graph = load("arbour:2x12").graph
    options = {"method": method, "plain_relaxation": plain, "bandwidth": 200}
    engines = "trio", "direct", DirectEngine(shuffle=1), slow_links(Trio)
    first, *others = (exact(graph, engine=engine, **options).result for engine in engines)
    assert all(other == first for other in others)


@pytest.mark.parametrize("bandwidth", [90, 140, math.inf])
@pytest.mark.parametrize("plain", [True, False])
@pytest.mark.parametrize("method", ["auto", "elimination"])
def test_other_bandwidths(bandwidth, plain, method):
    graph = load("arbour:2x20").graph
    assert exact(graph, bandwidth=bandwidth, plain_relaxation=plain, method=method).check.ok


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "magic"}, "choose from auto, elimination, skeleton, shortcuts"),
        ({"method": "elimination", "skeleton": False}, "cannot go with elimination"),
    ],
)
def test_bad_methods(options, cause):
    with pytest.raises(InputError, match=cause):
        sssp(nx.path_graph(3), 0, epsilon=0, **options)
