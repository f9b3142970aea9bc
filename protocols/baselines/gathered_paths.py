"""Shortest paths by sending the whole network to the leader."""

from collections.abc import Iterator

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone, recentre
from congest_actors.protocols.backbone.numbering import number_in_preorder
from congest_actors.protocols.beyond.gathering import Edge, solve_at_leader
from congest_actors.protocols.beyond.paths.skeleton_graph import (
    SOURCE,
    Link,
    load_in_rounds,
    shortest_paths,
)
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.paths.answers import PathToSource

HEIGHTS_TO_RECENTRE = 10
"""About what recentring costs. A central leader spreads the load over more of its edges."""


async def gather_sssp(node: Node, backbone: Backbone, is_source: bool) -> PathToSource | None:
    """Exact distances, in O(D + m) rounds. None in a component without the source."""
    require_in_step(node, "gather_sssp")
    with node.phase("gathering"):
        preorder = await number_in_preorder(node, backbone)
        load = load_in_rounds(node, preorder.numbering.busiest)
        if load / 2 > HEIGHTS_TO_RECENTRE * backbone.height:
            backbone = await recentre(node, backbone)
            preorder = await number_in_preorder(node, backbone)
        found = await solve_at_leader(node, backbone, preorder, 0 if is_source else None, _solve)
    for parent, distance in found.items():
        node.show(distance=distance, parent=parent)
        return PathToSource(distance, parent)
    return None


def _solve(edges: list[Edge]) -> Iterator[Edge]:
    """Each node's distance, on the edge to its parent. The loop is at the source."""
    links = (Link(w, SOURCE if one == other else one + 1, other + 1) for w, one, other in edges)
    for cell, distance, before in shortest_paths(links):
        yield distance, cell - 1, (cell if before == SOURCE else before) - 1
