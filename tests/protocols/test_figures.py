"""The worked examples in the paper's figures."""

from itertools import count
from operator import add

import networkx as nx

from congest_actors import run
from congest_actors.protocols import Routes, build_backbone
from congest_actors.protocols.forests.decomposition import TICKS, Decomposition
from congest_actors.protocols.shortcuts.construction import build_routes
from congest_actors.protocols.shortcuts.parts import single_node_part
from congest_actors.protocols.trees.clustered_tree import root_hierarchy
from congest_actors.protocols.trees.heads_tails import Hierarchy, merge_stars

TREE = nx.Graph(["ab", "af", "bc", "bd", "be"])
TAILS_BY_LEVEL = ["bcf", "ae", "d"]


async def nothing(node):
    pass


def test_heads_tails_and_both_tree_aggregates():
    ids = run(TREE, nothing).ids
    name_of = {id: name for name, id in ids.items()}

    async def program(node):
        backbone = await build_backbone(node)
        part = await single_node_part(node)
        # In the figure, b chooses d of its three heads.
        costs = {port: int(name_of[other] != "d") for port, other in enumerate(part.neighbours)}
        levels, leaders = [], []
        for tails in TAILS_BY_LEVEL:
            routes = await build_routes(node, backbone, part)
            part, level = await merge_stars(
                node, routes, costs, {ids[v] for v in tails}.__contains__
            )
            levels.append(level)
            leaders.append(name_of[part.id])
        top = await build_routes(node, backbone, part)
        tree = await root_hierarchy(node, Hierarchy(tuple(levels), top), node.id == ids["a"])
        sums = await tree.subtree(node, 1, add), await tree.path_to_root(node, 1, add)
        return "".join(leaders), *sums

    assert run(TREE, program).outputs == {
        "a": ("adc", 6, 1),
        "b": ("ddc", 4, 2),
        "c": ("ccc", 1, 3),
        "d": ("ddc", 1, 3),
        "e": ("edc", 1, 3),
        "f": ("adc", 1, 2),
    }


def test_low_diameter_decomposition():
    starts = {1: 10, 2: 10, 3: 40, 4: 20, 5: 0, 6: 20}
    graph = nx.Graph()
    graph.add_weighted_edges_from(
        [(1, 2, 1), (2, 3, 9), (3, 4, 10), (4, 5, 10), (5, 6, 40), (2, 5, 11), (1, 5, 9)]
    )

    async def program(node):
        backbone = await build_backbone(node)
        routes = Routes(await single_node_part(node), {}, 0)
        lengths = {port: TICKS * node.weights[port] for port in node.ports}
        clusters = Decomposition(node, routes, lengths, node.input, horizon=40)
        await clusters.run(node.round, 41, backbone)
        _, arrival = clusters.finish()
        return arrival

    def clusters(wins_the_tie, loses):
        results = (run(graph, program, inputs=starts, seed=seed) for seed in count())
        result = next(r for r in results if r.ids[wins_the_tie] < r.ids[loses])
        name_of = {id: name for name, id in result.ids.items()}
        return {v: (name_of[got.centre], got.time / TICKS) for v, got in result.outputs.items()}

    figure = {5: (5, 0), 1: (5, 9), 4: (5, 10), 2: (2, 10), 3: (2, 19), 6: (6, 20)}
    assert clusters(2, 5) == figure
    assert clusters(5, 2) == figure | {2: (5, 10), 3: (5, 19)}
