import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import edges_of


@pytest.mark.parametrize("header", [True, False])
@pytest.mark.parametrize("encode", [nx.to_graph6_bytes, nx.to_sparse6_bytes])
@pytest.mark.parametrize("nodes", [1, 2, 5, 28, 36, 60, 62, 63, 200])
def test_what_networkx_writes_comes_back(saved, nodes, encode, header):
    graph = nx.gnp_random_graph(nodes, 0.3, seed=nodes)
    found = load(saved(encode(graph, header=header))).graph
    assert list(found) == list(map(str, graph))
    assert nx.utils.edges_equal(nx.relabel_nodes(found, int).edges, graph.edges)


def test_an_edge_with_a_bar_wins_unless_the_name_or_an_option_says_otherwise(saved):
    assert edges_of(load(saved("D|E\n"))) == "D-E:1"
    assert len(load(saved("D|E\n", "five.g6")).graph) == 5
    assert len(load(saved("D|E\n"), format="graph6").graph) == 5


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("IheA@GUAo\nDQc\n:Fa@x^\n", "holds 3 graphs in graph6 or sparse6"),
        (">>graph6<<IheA@GU\n", "may be cut short"),
        (":~~~~~~~~\n", "more than the limit"),
    ],
)
def test_refused(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(content))
