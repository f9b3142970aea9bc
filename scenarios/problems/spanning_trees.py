"""Spanning trees: one low-stretch forest, and the minimum spanning tree."""

from collections.abc import Collection, Mapping
from functools import partial
from typing import Any, Unpack

import networkx as nx

from congest_actors import Node, Result, protocols
from congest_actors.model.graph import Graph
from congest_actors.model.scaling import scaled, unscaled
from congest_actors.protocols import Settings
from congest_actors.scenarios.problems.pair_samples import Pair, sampled_stretch
from congest_actors.scenarios.reports.description import total_weight
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import equal, spanning_forest
from congest_actors.scenarios.running.experiment import Experiment, Options, require
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

Spanned = tuple[frozenset[int], int]
"""A node's tree edges, and the number of levels that it took."""


def _forest(
    graph: Graph, *, beta: float = 1 / 8, preset: str = "default", **options: Unpack[Options]
) -> Plan[Report]:
    """One run of ExpectedSPForest. The stretch is that of a sample, as for `labels`."""
    experiment = Experiment("forest", graph, options)
    program = partial(_forest_program, experiment.settings(beta, 1, preset))
    result = yield from experiment.run(program)

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> Check:
        tree = _checked_tree(experiment.graph, answers, figures)
        figures["levels"] = max(levels for _, levels in result.outputs.values())
        along_tree = partial(_distances_along, tree, result.scale)
        return sampled_stretch(experiment.graph, experiment.seed, along_tree, figures)

    return experiment.report(result, lambda name, got: _answer(result, name, got[0]), check)


def _mst(graph: Graph, **options: Unpack[Options]) -> Plan[Report]:
    """A minimum spanning tree by Borůvka's algorithm over shortcuts, checked against Kruskal's."""
    experiment = Experiment("mst", graph, options)
    result = yield from experiment.run(_mst_program)

    def check(answers: Mapping[Any, Any], figures: dict[str, Any]) -> None:
        _checked_tree(experiment.graph, answers, figures)
        least = total_weight(nx.minimum_spanning_tree(experiment.graph))
        require(equal(figures["tree_weight"], least), f"the least weight is {least}")

    return experiment.report(result, partial(_answer, result), check)


forest, forest_async = blocking(_forest), awaitable(_forest)
mst, mst_async = blocking(_mst), awaitable(_mst)


async def _forest_program(settings: Settings, node: Node) -> Spanned:
    backbone = await protocols.build_backbone(node)
    start = await protocols.zero_weight_forest(node, backbone)
    levels = await protocols.low_stretch_forest(node, backbone, start, settings)
    return levels[-1].ports, len(levels) - 1


async def _mst_program(node: Node) -> frozenset[int]:
    return await protocols.minimum_spanning_tree(node, await protocols.build_backbone(node))


def _answer(result: Result[Any], name: Any, ports: frozenset[int]) -> dict[str, Any]:
    return {"tree_neighbours": [result.neighbour(name, port) for port in sorted(ports)]}


def _checked_tree(graph: Graph, answers: Mapping[Any, Any], figures: dict[str, Any]) -> Graph:
    tree = spanning_forest(graph, lambda name: answers[name]["tree_neighbours"])
    figures["tree_weight"] = total_weight(tree)
    return tree


def _distances_along(forest: Graph, scale: int, pairs: Collection[Pair]) -> dict[Pair, float]:
    """By whole depths below one `top`, since differences of floats would lose the short ones."""
    top = object()
    depth, downward = {top: 0}, nx.empty_graph([top], nx.DiGraph)
    for root, *_ in nx.connected_components(forest):
        depth[root] = 0
        downward.add_edge(top, root)
        for above, name in nx.bfs_edges(forest, root):
            depth[name] = depth[above] + scaled(forest[above][name]["weight"], scale)
            downward.add_edge(above, name)
    return {
        (u, v): unscaled(depth[u] + depth[v] - 2 * depth[fork], scale)
        for (u, v), fork in nx.tree_all_pairs_lowest_common_ancestor(downward, top, iter(pairs))
    }
