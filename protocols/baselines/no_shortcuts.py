"""Part-wise aggregation without shortcuts, to measure shortcuts against.

Their deadlines are generous, n rounds and more. What counts is the aggregation that they time.
"""

from collections.abc import Sequence

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.shortcuts.claiming import climb_at_once
from congest_actors.protocols.shortcuts.part_floods import flood
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Routes


async def flood_minimum(node: Node, inner: Sequence[int], value: int) -> tuple[int, int]:
    """The part's minimum by flooding its own edges, and after how many rounds this node had it.

    No node can tell that it has the minimum. The second number is what an observer would see,
    which favours flooding.
    """
    start = settled = node.round
    while True:
        if settled == node.round:
            for port in inner:
                node.send(port, value)
        inbox = await node.receive(start + node.n + 1)
        if not inbox:
            return value, settled - start
        if min(inbox.values()) < value:
            value, settled = min(inbox.values()), node.round


async def routes_through_root(node: Node, backbone: Backbone, label: int | None) -> Routes:
    """Routes on which every part goes up to the backbone's root. Labels are not negative."""
    ports = await climb_at_once(node, backbone, label, cap=node.n)
    branches = await flood(
        node,
        roots=ports if backbone.parent is None else (),
        onward=lambda part_id: [(port, part_id) for port in ports[part_id]],
        rounds=backbone.height + node.n,
    )
    last_slot = max((branch.slot for branch in branches.values()), default=0)
    part = Part(-1 if label is None else label, neighbours=())
    return Routes(part, branches, await backbone.agree(node, last_slot, max))
