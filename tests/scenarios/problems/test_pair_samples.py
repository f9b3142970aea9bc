import networkx as nx
import pytest
from hypothesis import given

from congest_actors import scenarios
from congest_actors.graphs import load
from congest_actors.scenarios.problems import pair_samples
from tests.strategies import graphs, seeds


@pytest.mark.parametrize("spec", ["grid:9x9", "complete:30", "tangle:40", "fan:30"])
def test_the_ends_of_every_edge_are_sampled_with_their_true_distance(spec, monkeypatch):
    monkeypatch.setattr(pair_samples, "RANDOM_PAIRS", 0)
    graph, figures = load(spec).graph, {}
    true = dict(nx.all_pairs_dijkstra_path_length(graph))
    for edge in list(graph.edges)[::20]:

        def estimates(pairs, edge=edge):
            return {(u, v): true[u][v] * (7 if {u, v} == set(edge) else 1) for u, v in pairs}

        assert pair_samples.sampled_stretch(graph, 0, estimates, figures).max_stretch == 7
    assert figures == {"sampled_pairs": graph.number_of_edges()}


@given(graphs(), seeds)
def test_a_small_forests_sample_has_its_worst_pair(graph, seed):
    report = scenarios.forest(graph, seed=seed, engine="direct")
    tree = nx.empty_graph(graph)
    edges = report.to_networkx().edges(data=True)
    tree.add_edges_from((u, v, edge) for u, v, edge in edges if edge["in_tree"])
    along = dict(nx.all_pairs_dijkstra_path_length(tree))
    ratios = [
        along[u][v] / distance
        for u, true in nx.all_pairs_dijkstra_path_length(graph)
        for v, distance in true.items()
        if distance
    ]
    assert report.check.max_stretch == pytest.approx(max(ratios, default=1), rel=1e-5)
