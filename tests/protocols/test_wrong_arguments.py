"""A building block names the argument that is wrong, and never answers from it."""

from itertools import combinations

import networkx as nx
import pytest

from congest_actors import InputError, protocols, run
from congest_actors.protocols import Settings, heads_tails, root_tree


def run_with_backbone(graph, call, **options):
    async def program(node):
        return await call(node, await protocols.build_backbone(node))

    return run(graph, program, engine="direct", max_rounds=10_000, **options)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda n, b: protocols.low_stretch_forest(n, b, None, Settings()), "start must be"),
        (lambda n, b: protocols.ldd_subroutine(n, b, 0, Settings()), "forest must be"),
        (lambda n, b: protocols.tree_distance(n, b, 0, Settings(), 0, n.weights), "start must"),
        (lambda n, b: protocols.tree_distance(n, b, 0, Settings(), 0, [1]), "lengths must"),
        (lambda n, b: heads_tails(n, b, n.weights), "costs must map ports"),
        (lambda n, b: heads_tails(n, b, dict.fromkeys(n.ports)), "costs must map ports"),
        (lambda n, b: heads_tails(n, b, dict.fromkeys(n.ports, 0.25)), "to whole numbers"),
        (lambda n, b: heads_tails(n, b, {2: 1}), "costs must name some of this node's 2 ports"),
        (lambda n, b: root_tree(n, b, [-1], False), "ports must name"),
        (lambda n, b: root_tree(n, b, 1, False), "ports must name"),
        (lambda n, b: root_tree(n, b, n.ports, b.parent is None), "must form a forest"),
    ],
)
def test_a_wrong_argument_is_named(call, cause):
    with pytest.raises(InputError, match=cause):
        run_with_backbone(nx.cycle_graph(5), call)


@pytest.mark.parametrize("always_cluster", [False, True])
def test_two_roots_in_one_tree_are_refused_wherever_they_are(always_cluster):
    def call(node, backbone):
        return root_tree(node, backbone, node.ports, node.input, always_cluster=always_cluster)

    tree = nx.full_rary_tree(2, 9)
    for seed, roots in enumerate(combinations(tree, 2)):
        with pytest.raises(InputError, match="two roots"):
            run_with_backbone(tree, call, inputs=dict.fromkeys(roots, True), seed=seed)
