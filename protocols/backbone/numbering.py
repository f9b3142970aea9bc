"""Consecutive numbers for things that nodes hold. They are shorter than ids, and show the way."""

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.poll import NO_MAIL, Poll
from congest_actors.protocols.control.lockstep import sleep_until


@attrs.frozen
class Numbering:
    """The numbers 0 … `total` − 1, given out so that each subtree of the backbone has a range.

    subtree: this node's `own` numbers, and then those below it.
    below: the first number of a subtree that has any, and its port, in order.
    busiest: the most numbers behind one edge of the leader.
    """

    own: range
    subtree: range
    below: tuple[tuple[int, int], ...]
    total: int
    busiest: int


@attrs.frozen
class Preorder:
    numbering: Numbering
    neighbours: tuple[int, ...]
    """The number behind each port."""


@attrs.frozen
class Allotment:
    first: int
    total: int
    busiest: int


async def give_numbers(node: Node, backbone: Backbone, count: int) -> Numbering:
    """Get `count` numbers for this node, in 2·`height` rounds."""
    parent, poll, inbox = backbone.parent, Poll(backbone, node.round), NO_MAIL
    if node.round < poll.turn:
        inbox = await node.receive(poll.turn if count or parent is None else poll.end)
    counts = NO_MAIL if parent in inbox else inbox  # Empty subtrees say nothing.
    if parent is None:
        allotment = Allotment(0, count + sum(counts.values()), max(counts.values(), default=0))
    else:
        if count or counts:
            node.send(parent, count + sum(counts.values()))
        allotment = inbox.get(parent) or (await node.receive(poll.end))[parent]
    own = range(allotment.first, allotment.first + count)
    first, below = own.stop, []
    for port in backbone.children:
        node.send(port, Allotment(first, allotment.total, allotment.busiest))
        if port in counts:
            below.append((first, port))
            first += counts[port]
    await sleep_until(node, poll.end)
    subtree = range(own.start, first)
    return Numbering(own, subtree, tuple(below), allotment.total, allotment.busiest)


async def number_in_preorder(node: Node, backbone: Backbone) -> Preorder:
    """One number for each node, which its neighbours learn too, in 2·`height` + 1 rounds."""
    numbering = await give_numbers(node, backbone, 1)
    node.broadcast(numbering.own.start)
    return Preorder(numbering, tuple((await node.next_round()).values()))
