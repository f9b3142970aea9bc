"""What the nodes must know before a level of a forest, found by one global agreement."""

from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.forests.decomposition import TICKS
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.rerouting import Router
from congest_actors.protocols.shortcuts.timetable import Routes

_LARGEST_SHIFT_AND_SHORTEST_EDGE = max, min


class Outlook(NamedTuple):
    routes: Routes
    horizon: int | None
    """The largest shift that matters. None if it is less than every edge between two parts."""
    idle: bool
    """This is a single node whose own wave would reach nobody."""


def level_router(node: Node, backbone: Backbone) -> Router:
    return Router(node, backbone, _LARGEST_SHIFT_AND_SHORTEST_EDGE)


async def look_ahead(
    node: Node,
    backbone: Backbone,
    router: Router,
    part: Part,
    routes: Routes | None,
    lengths: dict[int, int],
    shift: int | None,
) -> Outlook | None:
    """Build `routes` if there are none, and agree on the horizon. None if no edge joins two parts.

    With a horizon, this may return before the round `router.ready`.

    An idle node keeps quiet. Its edges are still heard of: each leads to a node that speaks, or to
    one as idle, and the backbone's root always speaks.
    """
    no_edge = 1 << node.word_bits
    nearest = min(min(lengths.values()) // TICKS, no_edge - 1) if lengths else no_edge
    idle = shift is not None and shift < nearest and part.id not in part.neighbours
    routes, (horizon, nearest) = await router.reroute(
        part,
        2 * backbone.height if router.on_own_edges else None,
        (shift or 0, nearest),
        still_good=routes,
        quiet=idle or (shift is None and not lengths),
    )
    if nearest <= min(horizon, no_edge - 1):
        return Outlook(routes, horizon, idle)
    await sleep_until(node, router.ready)
    return None if nearest == no_edge else Outlook(routes, None, idle)
