from fractions import Fraction

import networkx as nx
from hypothesis import given, strategies as st

from congest_actors import protocols, run
from congest_actors.graphs import load
from congest_actors.protocols.beyond.paths.certified import nearest_source
from congest_actors.protocols.paths.estimates import Estimate
from tests.strategies import graphs, seeds, winding_graphs


def certificates(graph, tree_edges):
    """Of the lengths along a spanning tree from node 0."""
    lengths = nx.single_source_dijkstra_path_length(
        graph.edge_subgraph(tree_edges), 0, weight=lambda u, v, e: e["weight"] * len(graph) + 1
    )

    async def program(node):
        backbone = await protocols.build_backbone(node)
        estimate = Estimate(node, 0 if node.input == 0 else None)
        estimate.offer(node.input)
        return await estimate.certify(backbone)

    return run(graph, program, inputs=lengths, engine="direct").outputs


@given(st.sampled_from(["grid:3x4", "cycle:9", "strip:2x9", "tangle:12"]), seeds)
def test_the_bound_holds_for_any_tree(spec, seed):
    graph = load(spec, seed=seed).graph
    true = nx.single_source_dijkstra_path_length(graph, 0)
    for tree in nx.minimum_spanning_tree(graph).edges, nx.dfs_edges(graph, 0):
        for name, found in certificates(graph, tree).items():
            assert true[name] <= found.distance <= found.bound * true[name]


def test_a_small_detour_far_from_the_source_hardly_counts():
    graph = nx.Graph()
    graph.add_weighted_edges_from([(0, 1, 1000), (1, 2, 2), (2, 3, 2), (1, 3, 1)])
    bound = certificates(graph, [(0, 1), (1, 2), (2, 3)])[0].bound
    assert Fraction(1004, 1001) <= bound < 1.004


@given(graphs() | winding_graphs(), seeds, st.data())
def test_the_nearest_of_many_sources(graph, seed, data):
    graph = nx.Graph([(u, v, {"weight": int(w)}) for u, v, w in graph.edges(data="weight")])
    graph.add_node(0)
    offsets = data.draw(st.dictionaries(st.sampled_from(list(graph)), st.integers(-99, 99)))

    async def program(node):
        return await nearest_source(node, await protocols.build_backbone(node), node.input)

    found = run(graph, program, inputs=offsets, max_value=99, seed=seed, engine="direct").outputs
    graph.add_weighted_edges_from(("top", name, offset + 99) for name, offset in offsets.items())
    true = nx.single_source_dijkstra_path_length(graph, "top") if offsets else {}
    assert {name: path.distance + 99 for name, path in found.items() if path} == {
        name: distance for name, distance in true.items() if name != "top"
    }
