"""Heads/Tails clustering on its own, with the two tree aggregates that it exists for."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise
from operator import add
from typing import Any, Unpack

import attrs
import networkx as nx

from congest_actors import Node, protocols
from congest_actors.model.graph import Graph
from congest_actors.protocols.trees.clustered_tree import root_hierarchy
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import spanning_forest, top_down
from congest_actors.scenarios.running.experiment import Experiment, Names, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking


@attrs.frozen
class Clustered:
    clusters: list[int]
    ports: frozenset[int]
    parent: int | None
    depth: int
    subtree_size: int


def _cluster(graph: Graph, **options: Unpack[Options]) -> Plan[Report]:
    """A hierarchical clustering, then each node's depth and subtree size in its tree of merges."""
    experiment = Experiment("cluster", graph, options)
    result = yield from experiment.run(_program)
    names = Names(result)

    def answer(name: Any, output: Clustered) -> dict[str, Any]:
        return {
            "clusters": [names.of_id(id) for id in output.clusters],
            "tree_neighbours": [names.behind(name, port) for port in sorted(output.ports)],
            "parent": names.behind(name, output.parent),
            "depth": output.depth,
            "subtree_size": output.subtree_size,
        }

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> None:
        check_clustering(experiment.graph, answers)
        figures["levels"] = max(len(answer["clusters"]) for answer in answers.values()) - 1

    return experiment.report(result, answer, check)


cluster, cluster_async = blocking(_cluster), awaitable(_cluster)


async def _program(node: Node) -> Clustered:
    backbone = await protocols.build_backbone(node)
    hierarchy = await protocols.heads_tails(node, backbone, dict.fromkeys(node.ports, 0))
    with node.phase("tree aggregates"):
        tree = await root_hierarchy(node, hierarchy, is_root=hierarchy.part.id == node.id)
        depth = await tree.path_to_root(node, 1, add) - 1
        size = await tree.subtree(node, 1, add)
    node.show(tree=hierarchy.ports, parent=tree.parent)
    clusters = [*(level.routes.part.id for level in hierarchy.levels), hierarchy.part.id]
    return Clustered(clusters, hierarchy.ports, tree.parent, depth, size)


def check_clustering(graph: Graph, answers: Mapping[Any, Any]) -> None:
    """The paper's definition of a low-diameter hierarchical clustering, and exact aggregates."""
    forest = spanning_forest(graph, lambda name: answers[name]["tree_neighbours"])
    for component in nx.connected_components(forest):
        histories = {name: answers[name]["clusters"] for name in component}
        require(len({(len(h), h[-1]) for h in histories.values()}) == 1, "no one cluster on top")
        require(all(h[0] == name for name, h in histories.items()), "no single nodes at the bottom")
        levels = [
            dict(zip(histories, ids, strict=True)) for ids in zip(*histories.values(), strict=True)
        ]
        for below, above in pairwise(levels):
            merges = {(below[name], above[name]) for name in component}
            require(len(merges) == len(set(below.values())), "a cluster was split")
            touching = {(below[u], below[v]) for u in component for v in forest[u]}
            for tail, head in merges:
                is_star = tail == head or ((tail, head) in touching and (head, head) in merges)
                require(is_star, f"the cluster of {head!r} is not a star of smaller ones")

    parents = {name: answer["parent"] for name, answer in answers.items()}
    roots = sum(parent is None for parent in parents.values())
    require(roots == nx.number_connected_components(graph), "a tree has several roots")
    sizes = Counter(dict.fromkeys(graph, 1))
    for name in reversed(top_down(parents)):
        parent = parents[name]
        sizes[parent] += sizes[name]
        depth = 0 if parent is None else answers[parent]["depth"] + 1
        require(parent is None or parent in forest[name], f"{name!r} has a parent off the tree")
        require(answers[name]["depth"] == depth, f"{name!r} has the wrong depth")
        require(
            answers[name]["subtree_size"] == sizes[name], f"{name!r} has the wrong subtree size"
        )
