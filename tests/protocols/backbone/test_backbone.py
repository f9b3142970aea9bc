from math import log2
from operator import add

import networkx as nx
import pytest
from hypothesis import given

from congest_actors import run
from congest_actors.protocols import build_backbone
from tests.strategies import graphs, seeds


async def count_nodes(node):
    backbone = await build_backbone(node)
    ready = node.round
    size = await backbone.aggregate(node, 1, add)
    silence = await backbone.aggregate(node, None, add)
    return backbone, (ready, node.round, size, silence, backbone.leader, backbone.height)


@given(graphs(max_nodes=25), seeds)
def test_each_component_agrees_on_a_leader_a_bfs_tree_and_the_time(graph, seed):
    result = run(graph, count_nodes, seed=seed, engine="direct")
    for component in nx.connected_components(graph):
        [(ready, end, size, silence, leader_id, height)] = {result.outputs[v][1] for v in component}
        [leader] = [name for name in component if result.ids[name] == leader_id]
        hops = nx.single_source_shortest_path_length(graph, leader)
        assert (size, silence, height) == (len(component), None, max(hops.values()))
        assert end - ready == 4 * height
        assert ready <= 12 * nx.diameter(graph.subgraph(component)) + 2 * log2(len(graph)) + 4
        for name in component:
            backbone = result.outputs[name][0]
            assert backbone.depth == hops[name]
            for port in backbone.children:
                child = result.neighbour(name, port)
                assert result.neighbour(child, result.outputs[child][0].parent) == name
                assert hops[child] == hops[name] + 1


@pytest.mark.parametrize("seed", range(5))
def test_the_root_is_near_the_centre_of_a_grid_and_the_hub_of_a_wheel(seed):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(13, 13))
    for graph, height in (grid, 17), (nx.wheel_graph(40), 1):
        assert run(graph, count_nodes, seed=seed, engine="direct").outputs[0][0].height <= height
