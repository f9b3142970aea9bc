"""Rooting a forest, in whichever way makes aggregates along it cheap."""

from collections.abc import Collection, Sequence
from operator import add

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.poll import Poll
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import learn_children, log2_ceiling
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.shortcuts.parts import checked_ports
from congest_actors.protocols.trees.clustered_tree import ClusteredTree, root_hierarchy
from congest_actors.protocols.trees.heads_tails import heads_tails

RootedTree = ShallowTree | ClusteredTree

NOT_ROOTED = "the edges must form a forest, in which no tree has two roots or sources"
FIRST_STAGE = 4
"""In diameters, so that the check after a stage costs far less than the stage."""
FLOOD_ALLOWANCE = 6
"""In units of D·log₂ n rounds. Clustering takes about this long where shortcuts are ideal."""


async def root_tree(
    node: Node,
    backbone: Backbone,
    ports: Collection[int],
    is_root: bool,
    *,
    always_cluster: bool = False,
) -> RootedTree:
    """Root the forest on these `ports`, in Õ(Q) rounds. In each tree, one node `is_root`.

    Departure: unless `always_cluster`, a flood along the tree gets O(D log n) rounds first.

    Returns:
        A tree with `parent`, `children`, `subtree` and `path_to_root`, as a `Backbone` has.
    """
    require_in_step(node, "root_tree")
    ports = checked_ports(node, "ports", ports)
    tree, _ = await root_and_measure(node, backbone, ports, is_root, None, always_cluster)
    return tree


async def root_and_measure(
    node: Node,
    backbone: Backbone,
    ports: Collection[int],
    is_root: bool,
    lengths: Sequence[int] | None,
    always_cluster: bool = False,
) -> tuple[RootedTree, int]:
    """`root_tree`, and the length of this node's path to its root. A flood finds both at once.

    Without `lengths` that is 0, and the tree is wanted for aggregates, so it gets its true height.
    """
    with node.phase("rooting"):
        if not always_cluster and (found := await _flood(node, backbone, ports, is_root, lengths)):
            flat, distance = found
            if lengths is None:
                flat = attrs.evolve(flat, height=await backbone.agree(node, flat.depth, max))
            return flat, distance
        costs = dict.fromkeys(sorted(ports), 0)
        hierarchy = await heads_tails(node, backbone, costs, eager=not always_cluster)
        tree = await root_hierarchy(node, hierarchy, is_root)
        children = await learn_children(node, tree.parent)
        if children != tree.children or (is_root and tree.parent is not None):
            raise InputError(NOT_ROOTED)
    return tree, 0 if lengths is None else await weighted_depth(node, tree, lengths)


async def weighted_depth(node: Node, tree: RootedTree, weights: Sequence[int]) -> int:
    """The length of this node's path to its root."""
    with node.phase("tree aggregates"):
        length = 0 if tree.parent is None else weights[tree.parent]
        return await tree.path_to_root(node, length, add)


async def nearest_in_tree(node: Node, tree: RootedTree, depth: int, is_source: bool) -> int:
    """The length of the tree's path to the nearest source: up to some ancestor, and down again."""
    with node.phase("tree aggregates"):
        below = await tree.subtree(node, depth if is_source else None, _least)
        best = await tree.path_to_root(node, None if below is None else below - 2 * depth, _least)
    assert best is not None
    return depth + best


def _least(one: int | None, other: int | None) -> int | None:
    return other if one is None else one if other is None else min(one, other)


async def _flood(
    node: Node,
    backbone: Backbone,
    ports: Collection[int],
    is_root: bool,
    lengths: Sequence[int] | None,
) -> tuple[ShallowTree, int] | None:
    """Flood distances from the roots, in stages of doubling length, until silence says it is done.

    After a stage only the nodes that it has not reached speak. So the tree's `height` is a bound.
    """
    diameter = max(1, 2 * backbone.height)
    limit = FLOOD_ALLOWANCE * diameter * log2_ceiling(node.n)
    parent, depth, distance = None, 0 if is_root else None, 0
    reach, stage = 0, FIRST_STAGE * diameter
    children: tuple[int, ...] = tuple(sorted(ports))
    while reach < limit:
        start, poll = node.round, Poll(backbone, node.round + stage)
        if depth is None and (inbox := poll.sift(node, await node.receive(poll.turn))):
            if len(inbox) > 1:
                raise InputError(NOT_ROOTED)
            [(parent, distance)] = inbox.items()
            distance += 0 if lengths is None else lengths[parent]
            depth = reach + node.round - start
            children = tuple(port for port in children if port != parent)
        if depth is not None and reach <= depth < reach + stage:
            for port in children:
                node.send(port, distance)
        if depth is not None and poll.sift(node, await node.receive(poll.end)):
            raise InputError(NOT_ROOTED)  # A second flood has come.
        reach += stage
        if not await poll.answer(node, depth is None or None, max, stay=True):
            assert depth is not None
            return ShallowTree(parent, children, depth, reach), distance
        stage = min(reach, limit - reach)
    return None
