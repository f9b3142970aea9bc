"""Part-wise aggregation without shortcuts, to measure shortcuts against."""

from operator import add

from congest_actors import Node
from congest_actors.protocols.backbone import Backbone
from congest_actors.protocols.parts import Part
from congest_actors.protocols.routes import Routes
from congest_actors.protocols.routing_trees import flood
from congest_actors.protocols.shortcuts import climb_at_once


async def flood_minimum(node: Node, part: Part, value: int) -> tuple[int, int]:
    """The part's minimum by flooding its own edges, and after how many rounds this node had it.

    No node can tell that it has the minimum, so all wait for n rounds. The second number is what
    an observer would see, which favours flooding.
    """
    start, inner = node.round, part.inner
    settled = start
    while True:
        if settled == node.round:
            for port in inner:
                node.send(port, value)
        inbox = await node.receive(start + node.n)
        if node.round == start + node.n:
            return value, settled - start
        if min(inbox.values()) < value:
            value, settled = min(inbox.values()), node.round


async def routes_through_root(node: Node, backbone: Backbone, part: Part) -> Routes:
    """Routes on which every part of two or more nodes goes up to the backbone's root."""
    climbs = bool(part.inner)
    parts = await backbone.agree(node, int(climbs and part.id == node.id), add)
    ports = await climb_at_once(node, backbone, part.id if climbs else None, cap=parts)
    branches = await flood(
        node,
        roots=ports if backbone.parent is None else (),
        onward=lambda part_id: [(port, part_id) for port in ports[part_id]],
        rounds=backbone.height + parts,
    )
    last_slot = max((branch.slot for branch in branches.values()), default=0)
    return Routes(part, branches, await backbone.agree(node, last_slot, max))
