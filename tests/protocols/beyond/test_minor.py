"""The Minor-Aggregation model against networkx."""

from operator import add

import networkx as nx
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.protocols import build_backbone, contract
from tests.strategies import graphs, seeds


async def program(node):
    named = [port for port in node.ports if node.input in node.edge_inputs[port]]
    minor = await contract(node, await build_backbone(node), named)
    members = await minor.consensus(node, 1 << node.input, add)
    rim = await minor.across(node, node.input, lambda port, other: 100 + other, add)
    return minor.id, members, rim


@given(graphs(), seeds, st.data())
def test_supernodes_are_the_components_of_the_edges_that_both_ends_name(graph, seed, data):
    namers = {
        (u, v): data.draw(st.sampled_from([(u, v), (u, v), (u,), (v,), ()])) for u, v in graph.edges
    }
    inputs = {v: v for v in graph}
    result = run(graph, program, inputs=inputs, edge_inputs=namers, seed=seed, engine="direct")
    contracted = nx.empty_graph(graph)
    contracted.add_edges_from(edge for edge, ends in namers.items() if len(ends) == 2)
    for members in nx.connected_components(contracted):
        ((id, total, rim),) = {result.outputs[v] for v in members}
        assert id in {result.ids[v] for v in members}
        assert total == sum(1 << v for v in members)
        assert rim == (sum(100 + v for _, v in nx.edge_boundary(graph, members)) or None)
