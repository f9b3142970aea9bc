"""The simplest tree-restricted shortcut: the least subtree of the backbone that spans a part.

Only parts with an edge that leaves a subtree climb above it. So an edge of the backbone serves no
more parts than there are edges across its cut. Where that is few, this is as good as any shortcut.
"""

from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import Preorder
from congest_actors.protocols.shortcuts.part_floods import flood
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Branch


class Reach(NamedTuple):
    """The part must climb to a node whose subtree has these numbers in the preorder."""

    part: int
    first: int
    last: int


async def route_over_subtrees(
    node: Node, backbone: Backbone, preorder: Preorder, part: Part, slack: int
) -> dict[int, Branch] | None:
    """Climb, and flood back down from where each part stopped, in 2·(`height` + `slack`) rounds.

    None at a node where that was not enough. Then no node's branches are of any use.
    """
    rounds = backbone.height + slack
    below, climbed, in_time = await _climb(node, backbone, preorder, part, rounds)
    roots = [part_id for part_id in below if part_id not in climbed]
    # A part that comes from above has the longer way behind it.
    branches = await flood(
        node,
        roots,
        lambda part_id: [(port, part_id not in climbed) for port in below[part_id]],
        rounds,
    )
    return branches if in_time and len(branches) == len(below) else None


async def _climb(
    node: Node, backbone: Backbone, preorder: Preorder, part: Part, rounds: int
) -> tuple[dict[int, set[int]], dict[int, Reach], bool]:
    """The ports by which each part came, those that went on up, and whether all did in time."""
    now, parent, subtree = node.round, backbone.parent, preorder.numbering.subtree
    turn, end = now + backbone.height - backbone.depth, now + rounds
    last_chance = end - backbone.depth
    below: dict[int, set[int]] = {}
    climbed: dict[int, Reach] = {}
    unsent: dict[int, None] = {}

    def widen(part_id: int, first: int, last: int) -> None:
        _, least, most = climbed.get(part_id) or (part_id, subtree[0], subtree[-1])
        if first < least or last > most:
            climbed[part_id] = Reach(part_id, min(first, least), max(last, most))
            unsent[part_id] = None

    if numbers := [preorder.neighbours[port] for port in part.inner]:
        below[part.id] = set()
        widen(part.id, min(numbers), max(numbers))
    while now < end:
        if unsent and parent is not None and turn <= now <= last_chance:
            part_id = next(iter(unsent))
            del unsent[part_id]
            node.send(parent, climbed[part_id])
        inbox = await node.receive(max(turn, now + 1) if unsent and now < last_chance else end)
        now = node.round
        for port, reach in inbox.items():
            below.setdefault(reach.part, set()).add(port)
            widen(*reach)
    return below, climbed, not unsent
