"""Consecutive numbers for things that nodes hold. They are shorter than ids, and show the way."""

from collections.abc import Mapping

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import sleep_until


@attrs.frozen
class Numbering:
    """The numbers 0 … `total` − 1, given out so that each subtree of the backbone has a range.

    below: the first number of a subtree that has any, and its port, in order.
    busiest: the most numbers behind one edge of the leader.
    """

    own: range
    below: tuple[tuple[int, int], ...]
    total: int
    busiest: int


@attrs.frozen
class Allotment:
    first: int
    total: int
    busiest: int


async def give_numbers(node: Node, backbone: Backbone, count: int) -> Numbering:
    """Get `count` numbers for this node, in 2·`height` rounds."""
    end = node.round + 2 * backbone.height
    counts, allotment = await _count_up(node, backbone, count, end)
    own = range(allotment.first, allotment.first + count)
    first, below = own.stop, []
    for port in backbone.children:
        node.send(port, Allotment(first, allotment.total, allotment.busiest))
        if port in counts:
            below.append((first, port))
            first += counts[port]
    await sleep_until(node, end)
    return Numbering(own, tuple(below), allotment.total, allotment.busiest)


async def _count_up(
    node: Node, backbone: Backbone, count: int, end: int
) -> tuple[Mapping[int, int], Allotment]:
    """The counts of the children's subtrees, and what comes back. Empty subtrees say nothing."""
    parent, turn = backbone.parent, backbone.turn(node.round)
    inbox: Inbox = {}
    if node.round < turn:
        inbox = await node.receive(turn if count or parent is None else end)
    if parent is None:
        return inbox, Allotment(0, count + sum(inbox.values()), max(inbox.values(), default=0))
    if parent in inbox:
        return {}, inbox[parent]
    if count or inbox:
        node.send(parent, count + sum(inbox.values()))
    return inbox, (await node.receive(end))[parent]
