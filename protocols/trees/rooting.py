"""Rooting a forest, in whichever way makes aggregates along it cheap."""

from collections.abc import Collection, Sequence
from operator import add

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import log2_ceiling, sleep_until
from congest_actors.protocols.trees.clustered_tree import ClusteredTree, root_hierarchy
from congest_actors.protocols.trees.heads_tails import heads_tails

RootedTree = ShallowTree | ClusteredTree

FIRST_STAGE = 4
"""In diameters, so that the check after a stage costs far less than the stage."""
FLOOD_ALLOWANCE = 16
"""In units of D·log₂ n rounds. Clustering takes more than this even where shortcuts are ideal."""


async def root_tree(
    node: Node,
    backbone: Backbone,
    ports: Collection[int],
    is_root: bool,
    *,
    always_cluster: bool = False,
) -> RootedTree:
    """Root the forest on these `ports`, in Õ(Q) rounds. Each of its trees must have one root.

    Departure: unless `always_cluster`, a flood along the tree gets O(D log n) rounds first.
    """
    with node.phase("rooting"):
        if not always_cluster and (tree := await _flood(node, backbone, ports, is_root)):
            return tree
        hierarchy = await heads_tails(node, backbone, dict.fromkeys(sorted(ports), 0))
        return await root_hierarchy(node, hierarchy, is_root)


async def weighted_depth(node: Node, tree: RootedTree, weights: Sequence[int]) -> int:
    """The length of this node's path to its root."""
    with node.phase("tree aggregates"):
        return await tree.path_to_root(
            node, 0 if tree.parent is None else weights[tree.parent], add
        )


async def _flood(
    node: Node, backbone: Backbone, ports: Collection[int], is_root: bool
) -> ShallowTree | None:
    """Flood in stages of doubling length, and ask after each whether it has reached everyone."""
    diameter = max(1, 2 * backbone.height)
    parent, depth = None, 0 if is_root else node.n
    limit = FLOOD_ALLOWANCE * diameter * log2_ceiling(node.n)
    reach, stage = 0, FIRST_STAGE * diameter
    children: tuple[int, ...] = tuple(sorted(ports))
    while reach < limit:
        start, end = node.round, node.round + stage
        if depth == node.n and (inbox := await node.receive(end)):
            [parent] = inbox
            depth = reach + node.round - start
            children = tuple(port for port in children if port != parent)
        if depth < node.n and reach <= depth < reach + stage:
            for port in children:
                node.send(port, None)
        await sleep_until(node, end)
        height = await backbone.agree(node, depth, max)
        if height < node.n:
            return ShallowTree(parent, children, depth, height)
        reach += stage
        stage = min(reach, limit - reach)
    return None
