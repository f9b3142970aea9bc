from operator import add

import networkx as nx
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import build_backbone, minimum_spanning_tree, root_tree
from congest_actors.protocols.trees.clustered_tree import ClusteredTree
from tests.strategies import graphs, seeds


@given(graphs(max_nodes=20), seeds, st.booleans())
def test_sums_over_subtrees_and_paths_are_exact(graph, seed, always_cluster):
    roots = {max(component) for component in nx.connected_components(graph)}

    async def program(node):
        backbone = await build_backbone(node)
        ports = await minimum_spanning_tree(node, backbone)
        is_root = node.input in roots
        tree = await root_tree(node, backbone, ports, is_root, always_cluster=always_cluster)
        assert {tree.parent, *tree.children} - {None} == ports
        value = 2**node.input  # So that a sum names its terms.
        sums = await tree.subtree(node, value, add), await tree.path_to_root(node, value, add)
        return tree.parent, *sums

    inputs = {name: name for name in graph}
    result = run(graph, program, inputs=inputs, seed=seed, max_value=2**20, engine="direct")
    downward = nx.empty_graph(graph, nx.DiGraph)
    for name, (parent, _, _) in result.outputs.items():
        assert (parent is None) == (name in roots)
        if parent is not None:
            downward.add_edge(result.neighbour(name, parent), name)
    for name, (_, below, above) in result.outputs.items():
        assert below == sum(2**v for v in {name, *nx.descendants(downward, name)})
        assert above == sum(2**v for v in {name, *nx.ancestors(downward, name)})


def test_a_deep_tree_is_clustered_and_beats_its_depth():
    async def program(node):
        backbone = await build_backbone(node)
        rim = [port for port in node.ports if node.weights[port] <= 10]
        tree = await root_tree(node, backbone, rim, is_root=bool(node.input))
        start = node.round
        return type(tree), await tree.path_to_root(node, 1, add), node.round - start

    result = run(load("fan:400").graph, program, inputs={0: True, 399: True}, engine="direct")
    kind, depth, rounds = result.outputs[398]
    assert (kind, depth) == (ClusteredTree, 399)
    assert rounds < depth / 2
