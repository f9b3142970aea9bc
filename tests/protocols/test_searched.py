"""The search for bugs, over ids, ports, ties and zeros, finds none in the shipped protocols."""

from itertools import product
from math import inf

import networkx as nx
import pytest

from congest_actors import Ports, protocols
from congest_actors.protocols import Settings
from congest_actors.testing import assert_correct

EXAMPLES = 15


def is_a_tree_of_paths(graph, paths, result):
    for name, path in paths.items():
        if path.parent is None:
            assert result.inputs[name]
            assert path.distance == 0
        else:
            parent = result.neighbour(name, path.parent)
            assert path.distance == paths[parent].distance + graph[name][parent]["weight"]


def is_exact(graph, paths, result):
    is_a_tree_of_paths(graph, paths, result)
    [source] = [name for name in graph if result.inputs[name]]
    true = nx.single_source_dijkstra_path_length(graph, source)
    assert {name: path.distance for name, path in paths.items()} == true


def is_least(graph, neighbours):
    tree = graph.edge_subgraph((u, v) for u in graph for v in neighbours[u])
    assert nx.is_tree(tree)
    assert len(tree) == len(graph)
    assert tree.size("weight") == nx.minimum_spanning_tree(graph).size("weight")


def estimates_within(stretch):
    def check(graph, labels):
        true = dict(nx.all_pairs_dijkstra_path_length(graph))
        for u, v in product(graph, repeat=2):
            assert true[u][v] <= labels[u].estimate(labels[v])
            assert not true[u][v] or labels[u].estimate(labels[v]) <= stretch * true[u][v]

    return check


def demands(graph, rng):
    sender, receiver = rng.sample(list(graph), 2)
    return dict.fromkeys(graph, 0) | {sender: -3, receiver: 3}


def meets_the_demands(graph, flows, result):
    for name, flow in flows.items():
        assert sum(flow.inflow.values()) == result.inputs[name]


async def spanning_tree(node, backbone):
    return Ports(await protocols.minimum_spanning_tree(node, backbone))


def tree(preset):
    return lambda node, backbone: protocols.sssp_tree(
        node, backbone, bool(node.input), Settings(preset=preset)
    )


def exact(method):
    return lambda node, backbone: protocols.certified_sssp_tree(
        node, backbone, bool(node.input), 0, method=method, plain_relaxation=method == "auto"
    )


CASES = {
    **{preset: (tree(preset), is_a_tree_of_paths) for preset in ("default", "paper")},
    **{way: (exact(way), is_exact) for way in ("auto", "elimination", "skeleton", "shortcuts")},
    "mst": (spanning_tree, is_least),
    "labels": (protocols.distance_label, estimates_within(inf)),
    "bounded labels": (lambda *given: protocols.bounded_label(*given, 3), estimates_within(3)),
    "flow": (lambda node, b: protocols.transship(node, b, node.input), meets_the_demands),
    "certified flow": (
        lambda node, b: protocols.certified_transship(node, b, node.input, 0.1),
        meets_the_demands,
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_the_search_finds_nothing(name):
    protocol, check = CASES[name]

    async def program(node):
        return await protocol(node, await protocols.build_backbone(node))

    inputs = demands if check is meets_the_demands else None
    assert_correct(program, check, inputs=inputs, examples=EXAMPLES)
