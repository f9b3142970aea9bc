import math
from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from hypothesis import example, given, strategies as st

from congest_actors import InputError
from congest_actors.engines.direct import DirectEngine
from congest_actors.graphs import load
from congest_actors.scenarios import bellman_ford, gather, sssp
from congest_actors.scenarios.problems.shortest_paths import check_tree
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.scenarios.trees import assert_valid_tree
from tests.strategies import graphs, presets, seeds

betas = st.sampled_from([1 / 2, 1 / 8, 1e-6])


@given(graphs(), seeds, presets, betas)
@example(nx.empty_graph(1), 0, "paper", 1 / 8)
@example(nx.Graph([(0, 1, {"weight": 0})]), 0, "default", 1 / 8)
@example(nx.Graph([(0, 1, {"weight": 127})]), 0, "paper", 1 / 2)
def test_the_papers_algorithm_returns_a_tree_within_its_certificate(graph, seed, preset, beta):
    report = sssp(graph, 0, seed=seed, preset=preset, beta=beta, engine="direct")
    assert_valid_tree(graph, report)
    for name, path in report.result.outputs.items():
        children = (
            {report.result.neighbour(name, port) for port in path.children} if path else set()
        )
        assert children == {v for v in graph if report.nodes[v]["parent"] == name}


@pytest.mark.parametrize("baseline", [bellman_ford, gather])
@given(graph=graphs(), seed=seeds)
def test_the_baselines_are_exact(baseline, graph, seed):
    assert assert_valid_tree(graph, baseline(graph, 0, seed=seed, engine="direct")) == 1


def test_gathering_is_fast_with_a_hub_and_pays_for_a_narrow_cut():
    def rounds(spec, **options):
        return gather(load(spec).graph, 0, engine="direct", **options).cost.rounds

    assert rounds("fan:300") < 15
    assert rounds("canopy:256") > 100 + rounds("canopy:256", bandwidth=math.inf)


def test_on_the_snake_it_does_what_a_bfs_tree_and_the_mst_cannot():
    graph = load("snake:32").graph
    true = nx.single_source_dijkstra_path_length(graph, 0)

    def meets_the_bounds(edges):
        found = nx.single_source_dijkstra_path_length(graph.edge_subgraph(edges), 0)
        stretch = [found[name] / true[name] for name in graph if name != 0]
        return sum(stretch) / len(stretch) <= 1.2 and max(stretch) <= 3

    report = sssp(graph, 0, engine="direct")
    assert meets_the_bounds((name, report.nodes[name]["parent"]) for name in graph if name != 0)
    assert not meets_the_bounds(nx.bfs_edges(graph, 0))
    assert not meets_the_bounds(nx.minimum_spanning_tree(graph).edges)


@pytest.mark.parametrize("options", [{"preset": "paper"}, {"epsilon": 0}, {"bandwidth": 500}])
def test_results_are_identical_under_shuffled_task_order(options):
    graph = load("fan:40").graph
    engines = ["trio", "direct", DirectEngine(shuffle=1), DirectEngine(shuffle=2)]
    first, *others = (sssp(graph, 0, trials=2, engine=how, **options).result for how in engines)
    assert all(other == first for other in others)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"source": 9}, "source 9 is not a node"),
        ({"beta": 0}, "beta"),
        ({"beta": 0.51}, "beta"),
        ({"beta": float("nan")}, "beta"),
        ({"trials": 0}, "trials"),
        ({"trials": True}, "trials"),
        ({"preset": "fast"}, "preset"),
        ({"epsilon": -1}, "epsilon"),
        ({"epsilon": float("inf")}, "epsilon"),
        ({"engine": "warp"}, "engine"),
    ],
)
def test_bad_arguments(options, cause):
    with pytest.raises(InputError, match=cause):
        sssp(nx.path_graph(3), **{"source": 0, **options})


@pytest.mark.parametrize(
    ("changes", "problem"),
    [
        ({2: (None, None)}, "does not cover"),
        ({0: (1, 1)}, "not the root"),
        ({1: (1, 2), 2: (2, 1)}, "do not lead to a root"),
        ({2: (1, 0)}, "not a neighbour"),
        ({2: (1, 1)}, "not its path's length"),
        ({3: (3, 2)}, "over 2.0 times too large"),
    ],
)
def test_the_check_refuses_wrong_trees(changes, problem):
    graph = nx.cycle_graph(4)
    nx.set_edge_attributes(graph, 1, "weight")
    tree = {0: (0, None), 1: (1, 0), 2: (2, 1), 3: (1, 0)} | changes
    answers = {name: {"distance": d, "parent": parent} for name, (d, parent) in tree.items()}
    with pytest.raises(WrongAnswer, match=problem):
        check_tree(graph, 0, answers, Fraction(2))


@pytest.mark.parametrize("way", [{}, {"epsilon": 0.5, "plain_relaxation": False}])
def test_the_certificate_needs_no_third_word_in_a_narrow_message(way):
    graph = nx.grid_2d_graph(6, 6)
    lengths = Random(1)
    nx.set_edge_attributes(graph, {edge: lengths.uniform(1, 2) for edge in graph.edges}, "weight")
    report = sssp(graph, (0, 0), trials=1, bandwidth=120, engine="direct", **way)
    assert report.check.ok
    assert report.figures["certified_stretch"] >= report.check.max_stretch * (1 - 1e-8)
