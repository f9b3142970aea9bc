import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import Settings, build_backbone, sssp_tree
from tests.strategies import graphs, presets, seeds


def paths_from(graph, sources, preset, seed=0):
    async def program(node):
        settings = Settings(preset=preset, trials=2)
        return await sssp_tree(node, await build_backbone(node), bool(node.input), settings)

    return run(graph, program, inputs=dict.fromkeys(sources, True), seed=seed, engine="direct")


@given(graphs(), st.sets(st.integers(0, 11), min_size=1), presets, seeds)
def test_parents_lead_to_a_source_within_the_certified_bound(graph, chosen, preset, seed):
    sources = {name % len(graph) for name in chosen}
    result = paths_from(graph, sources, preset, seed)
    true = nx.multi_source_dijkstra_path_length(graph, sources)
    assert {name for name, path in result.outputs.items() if path} == true.keys()
    for name, distance in true.items():
        path = result.outputs[name]
        assert (path.parent is None) == (name in sources)
        length = 0
        if path.parent is not None:
            parent = result.neighbour(name, path.parent)
            length = result.outputs[parent].distance / result.scale + graph[name][parent]["weight"]
        assert path.distance / result.scale == pytest.approx(length)
        assert path.bound is None or length <= distance * path.bound * (1 + 1e-6)


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_on_a_tree_the_distances_are_those_to_the_nearest(preset):
    tree, sources = load("tree:60").graph, {3, 20, 41}
    found = {name: p.distance for name, p in paths_from(tree, sources, preset).outputs.items()}
    assert found == nx.multi_source_dijkstra_path_length(tree, sources)
