"""Numbering the backbone in preorder, so that every subtree is a range of numbers."""

from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import sleep_until


class Preorder(NamedTuple):
    """A node has the number `first`, and its subtree ends at `last`. `neighbours` is by port."""

    first: int
    last: int
    neighbours: tuple[int, ...]


async def number_in_preorder(node: Node, tree: ShallowTree) -> Preorder:
    """Sizes go up and numbers come down, in 2·`height` + 1 rounds."""
    end = node.round + 2 * tree.height
    turn = end - tree.height - tree.depth
    sizes = await node.receive(turn) if node.round < turn else {}
    first = 0
    if tree.parent is not None:
        node.send(tree.parent, 1 + sum(sizes.values()))
        first = (await node.receive(end))[tree.parent]
    last = first
    for port, size in sizes.items():
        node.send(port, last + 1)
        last += size
    await sleep_until(node, end)
    node.broadcast(first)
    return Preorder(first, last, tuple((await node.next_round()).values()))
