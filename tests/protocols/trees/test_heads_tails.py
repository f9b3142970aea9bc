from itertools import pairwise

import networkx as nx
from hypothesis import given

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import build_backbone, heads_tails
from tests.strategies import graphs, seeds


def histories(graph, eager, seed=0):
    """Each node's cluster at every level of Borůvka's algorithm."""

    async def program(node):
        backbone = await build_backbone(node)
        hierarchy = await heads_tails(node, backbone, dict(enumerate(node.weights)), eager=eager)
        return [*(level.routes.part.id for level in hierarchy.levels), hierarchy.part.id]

    return run(graph, program, seed=seed, engine="direct").outputs


@given(graphs(max_nodes=25), seeds)
def test_eager_merges_are_stars(graph, seed):
    clusters = histories(graph, eager=True, seed=seed)
    for component in nx.connected_components(graph):
        assert len({clusters[name][-1] for name in component}) == 1
        for below, above in pairwise(range(len(clusters[min(component)]))):
            merges = {(clusters[name][below], clusters[name][above]) for name in component}
            touching = {
                (clusters[u][below], clusters[v][below]) for u in component for v in graph[u]
            }
            for tail, head in merges:
                assert tail == head or ((head, head) in merges and (tail, head) in touching)


def test_eagerness_saves_a_third_of_the_levels_at_least():
    graph = load("grid:12x12").graph
    plain, eager = (
        sum(len(histories(graph, eager, seed)[0]) for seed in range(3)) for eager in (False, True)
    )
    assert eager <= 2 / 3 * plain
