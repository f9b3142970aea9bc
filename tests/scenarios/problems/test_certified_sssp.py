import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from congest_actors.engines.direct import DirectEngine
from congest_actors.graphs import FAMILIES, load
from congest_actors.scenarios import sssp
from congest_actors.scenarios.studies.sweep import cases
from tests.hosting.programs import slow_links
from tests.hosts import Trio
from tests.scenarios.trees import assert_valid_tree
from tests.strategies import graphs, seeds, winding_graphs

each_way = pytest.mark.parametrize("skeleton", [True, False], ids=["skeleton", "shortcuts"])


def exact(graph, **options):
    report = sssp(graph, 0, **{"epsilon": 0, "engine": "direct", **options})
    stretch = assert_valid_tree(graph, report)
    assert stretch <= report.figures["certified_stretch"] <= 1 + options.get("epsilon", 0)
    return report


@each_way
@pytest.mark.parametrize("plain", [True, False])
@settings(max_examples=30)
@given(graph=graphs() | winding_graphs(), seed=seeds, epsilon=st.sampled_from([0, 0, 0.1, 2]))
def test_epsilon_is_met_and_certified(skeleton, plain, graph, seed, epsilon):
    report = exact(graph, epsilon=epsilon, plain_relaxation=plain, skeleton=skeleton, seed=seed)
    if not plain and graph.degree[0]:
        assert report.figures["method"] == ("skeleton" if skeleton else "shortcuts")


@each_way
@pytest.mark.parametrize("lightest", [0, 1, 10**12])
def test_evaluations_correct_a_wrong_start(skeleton, lightest):
    graph = load("arbour:3x60" if skeleton else "strip:2x200").graph
    for _, _, edge in graph.edges(data=True):
        edge["weight"] = (edge["weight"] - 1) * max(1, lightest) + lightest
    graph.add_edge("far", "away", weight=3)
    report = exact(graph, plain_relaxation=False, skeleton=skeleton)
    assert report.figures["evaluations"] > 0


@pytest.mark.parametrize("spec", ["canopy:1024", "tangle:1500", "strip:2x100"])
def test_the_skeleton_beats_bellman_ford(spec):
    report = exact(load(spec).graph)
    assert report.figures["method"] == "skeleton"
    assert report.cost.rounds < 0.7 * report.figures["bellman_ford_rounds"]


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
    report = exact(graph, plain_relaxation=False)
    assert report.figures["evaluations"] == 1


def test_a_larger_epsilon_stops_sooner():
    graph = load("arbour:2x300").graph
    loose, strict = (exact(graph, epsilon=e, plain_relaxation=False) for e in (0.1, 0))
    assert loose.cost.rounds < strict.cost.rounds


@each_way
@pytest.mark.parametrize("family", FAMILIES)
def test_it_is_never_much_worse_than_bellman_ford(family, skeleton):
    for case in cases([family], sizes=[8, 70], algorithms=["certified"]):
        graph = load(case.graph).graph
        report = exact(graph, skeleton=skeleton)
        diameter = nx.diameter(graph.subgraph(nx.node_connected_component(graph, 0)))
        assert report.cost.rounds <= report.figures["bellman_ford_rounds"] + 6 * diameter + 5


@each_way
@pytest.mark.parametrize("plain", [True, False])
def test_the_engines_agree(skeleton, plain):
    graph = load("arbour:2x12").graph
    options = {"skeleton": skeleton, "plain_relaxation": plain, "bandwidth": 200}
    engines = "trio", "direct", DirectEngine(shuffle=1), slow_links(Trio)
    first, *others = (exact(graph, engine=engine, **options).result for engine in engines)
    assert all(other == first for other in others)


@pytest.mark.parametrize("bandwidth", [90, 140, math.inf])
@pytest.mark.parametrize("plain", [True, False])
def test_other_bandwidths(bandwidth, plain):
    assert exact(load("arbour:2x20").graph, bandwidth=bandwidth, plain_relaxation=plain).check.ok
