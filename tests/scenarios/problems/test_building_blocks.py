import networkx as nx
import pytest
from hypothesis import given

from congest_actors import InputError, scenarios
from congest_actors.graphs import load
from congest_actors.scenarios.problems.clustering import check_clustering
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.strategies import graphs, presets, seeds


def tree_of(report):
    graph = report.to_networkx()
    return nx.subgraph_view(graph, filter_edge=lambda u, v: graph[u][v]["in_tree"])


@given(graphs(max_nodes=20), seeds)
def test_the_mst_weighs_what_networkx_says(graph, seed):
    report = scenarios.mst(graph, seed=seed, engine="direct")
    least = nx.minimum_spanning_tree(graph)
    assert report.check.ok
    assert tree_of(report).number_of_edges() == least.number_of_edges()
    assert tree_of(report).size("weight") == pytest.approx(least.size("weight"), rel=1e-9)


@given(graphs(), seeds, presets)
def test_a_forest_spans(graph, seed, preset):
    report = scenarios.forest(graph, seed=seed, preset=preset, engine="direct")
    assert report.check.ok
    assert nx.is_forest(tree_of(report))
    assert list(nx.connected_components(tree_of(report))) == list(nx.connected_components(graph))


@given(graphs(max_nodes=20), seeds, presets)
def test_a_decomposition_equals_the_central_one_and_is_connected(graph, seed, preset):
    report = scenarios.ldd(graph, seed=seed, preset=preset, engine="direct")
    assert report.check.ok
    for centre in {answer["centre"] for answer in report.nodes.values()}:
        members = [name for name in graph if report.nodes[name]["centre"] == centre]
        assert centre in members
        assert nx.is_connected(graph.subgraph(members))


@given(graphs(max_nodes=20), seeds)
def test_clustering_and_shortcuts_pass_their_checks(graph, seed):
    assert scenarios.cluster(graph, seed=seed, engine="direct").check.problem is None
    assert scenarios.shortcuts(graph, seed=seed, engine="direct").check.problem is None


@pytest.mark.parametrize(
    ("field", "wrong", "problem"),
    [
        ("depth", 99, "wrong depth"),
        ("subtree_size", 99, "wrong subtree size"),
        ("tree_neighbours", [], "none back"),
        ("clusters", [3], "no one cluster on top"),
    ],
)
def test_the_clustering_check_refuses_wrong_answers(field, wrong, problem):
    report = scenarios.cluster(nx.path_graph(8))
    report.nodes[3][field] = wrong
    with pytest.raises(WrongAnswer, match=problem):
        check_clustering(report.graph, report.nodes)


def test_congestion_and_dilation_are_measured():
    report = scenarios.shortcuts(
        nx.path_graph(9), dict.fromkeys(range(4), "left") | {6: "x", 7: "x"}
    )
    assert (report.figures["congestion"], report.figures["dilation"]) == (1, 3)
    assert report.nodes[0]["sum"] == sum(report.nodes[v]["value"] for v in range(4))
    assert report.nodes[8]["part"] is None


def test_shortcuts_cost_neither_their_baselines_nor_the_order_of_building():
    graph = load("grid:6x6", weight="unit").graph
    backwards = nx.Graph(reversed(list(graph.edges(data=True))))
    assert scenarios.shortcuts(graph).cost == scenarios.shortcuts(backwards, baseline=False).cost


def test_a_disconnected_part_is_an_error():
    with pytest.raises(InputError, match=r"part 'ends' is not connected.* from 0 to 2"):
        scenarios.shortcuts(nx.path_graph(3), {0: "ends", 2: "ends"})


def test_arcs_stop_at_the_end_of_a_row():
    assert list(scenarios.arcs(load("grid:2x3").graph, 2).values()) == [0, 0, 2, 3, 3, 5]


@pytest.mark.parametrize(
    ("spec", "length", "way"),
    [("grid:8x8", 2, "own edges"), ("fan:65", 32, "subtrees"), ("loom:24", 24, "full")],
)
def test_shortcuts_say_which_way_built_the_routes(spec, length, way):
    graph = load(spec).graph
    report = scenarios.shortcuts(graph, scenarios.arcs(graph, length), engine="direct")
    assert report.check.ok
    assert report.to_json()["construction"] == way
