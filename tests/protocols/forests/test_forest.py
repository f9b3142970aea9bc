from statistics import fmean

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.protocols import (
    Settings,
    build_backbone,
    ldd_subroutine,
    low_stretch_forest,
    tree_distance,
    zero_weight_forest,
)
from congest_actors.protocols.forests.low_stretch import head_start
from tests.strategies import graphs, seeds


@given(graphs(max_nodes=20), seeds, st.sampled_from([1 / 2, 1 / 8]), st.integers(0, 3))
def test_the_subroutine_invariant_holds_at_every_level_of_the_paper_preset(
    graph, seed, beta, stagger
):
    async def program(node):
        backbone = await build_backbone(node)
        start = await zero_weight_forest(node, backbone)
        settings = Settings(beta=beta, preset="paper")
        return node, await low_stretch_forest(node, backbone, start, settings, stagger)

    result = run(graph, program, seed=seed, engine="direct")
    for component in nx.connected_components(graph):
        nodes = {name: result.outputs[name][0] for name in component}
        for forests in zip(*(result.outputs[name][1] for name in nodes), strict=True):
            level = dict(zip(nodes, forests, strict=True))
            [(radius, penalty)] = {(forest.radius, forest.penalty) for forest in forests}
            tree = nx.empty_graph(component)
            for name, forest in level.items():
                for port, weight in enumerate(nodes[name].weights):
                    other = result.neighbour(name, port)
                    assert forest.part.neighbours[port] == level[other].part.id
                    if port in forest.ports:
                        tree.add_edge(name, other, weight=weight << stagger)
                    if level[other].part.id != forest.part.id:
                        assert (weight << stagger) + penalty >= radius

            parts = {frozenset(v for v in level if level[v].part.id == f.part.id) for f in forests}
            assert nx.is_forest(tree)
            assert set(map(frozenset, nx.connected_components(tree))) == parts
            for _, distances in nx.all_pairs_dijkstra_path_length(tree):
                assert max(distances.values()) <= radius
        assert len(parts) == 1


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_a_level_lengthens_the_edges_little_in_expectation(preset):
    """An edge of length 1 is cut with probability at most 3β, and then grows by the next R."""
    settings, graph = Settings(preset=preset), nx.grid_2d_graph(8, 8)

    async def program(node):
        backbone = await build_backbone(node)
        start = await zero_weight_forest(node, backbone)
        level = await ldd_subroutine(node, backbone, start, settings)
        return [(1 + level.penalty) * (other != level.part.id) for other in level.part.neighbours]

    runs = [run(graph, program, seed=seed, engine="direct").outputs for seed in range(5)]
    mean = fmean(length for outputs in runs for own in outputs.values() for length in own)
    assert 0 < mean <= 3 * settings.beta * (1 + settings.growth(len(graph)))


def test_a_component_without_a_root_still_ends():
    async def program(node):
        backbone = await build_backbone(node)
        start = await zero_weight_forest(node, backbone)
        _, depth = await tree_distance(node, backbone, start, Settings(), node.input, node.weights)
        return depth

    graph = nx.Graph([(0, 1), (2, 3)])
    assert run(graph, program, inputs={0: True}, engine="direct").outputs[1] == 1


@pytest.mark.parametrize(
    ("weights", "radius", "penalty"),
    [
        ([1, 600, 1, 600], 600, 599),
        ([1, 1, 600], 8, 7),
        ([1, 1, 5, 600], 4, 3),
        ([1, 1, 1, 600], 1, 0),
        ([0, 0, 1, 600], 1, 0),
    ],
)
def test_levels_are_skipped_only_while_short_edges_lie_apart(weights, radius, penalty):
    async def program(node):
        backbone = await build_backbone(node)
        start = await zero_weight_forest(node, backbone)
        start = await head_start(node, backbone, start)
        return start.radius, start.penalty

    graph = nx.Graph((v, v + 1, {"weight": weight}) for v, weight in enumerate(weights))
    assert set(run(graph, program, engine="direct").outputs.values()) == {(radius, penalty)}


@pytest.mark.parametrize(("nodes", "stride"), [(1, 1), (3, 1), (7, 3), (41, 8)])
def test_only_the_first_level_strides_and_no_further_than_the_backbone_is_high(nodes, stride):
    async def program(node):
        backbone = await build_backbone(node)
        start = await head_start(node, backbone, await zero_weight_forest(node, backbone))
        return await low_stretch_forest(node, backbone, start, Settings())

    start, *later = run(nx.path_graph(nodes), program, engine="direct").outputs[0]
    assert start.stride == stride
    for number, level in enumerate(later, 1):
        assert (level.radius, level.stride) == (start.radius * stride * 8**number, 1)
