"""New routes whenever parts have merged, in the cheapest way that works.

Two quick ways come first: the parts' own edges, and subtrees of the backbone. Each stands or falls
for all parts together, by one global agreement, which also carries the caller's own numbers.
"""

from collections.abc import Awaitable
from operator import call
from typing import Any

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import Preorder, number_in_preorder
from congest_actors.protocols.backbone.poll import Poll
from congest_actors.protocols.control.lockstep import Combine, sleep_until
from congest_actors.protocols.shortcuts.construction import build_routes
from congest_actors.protocols.shortcuts.part_floods import flood_own_edges
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.subtrees import route_over_subtrees
from congest_actors.protocols.shortcuts.timetable import Routes

Numbers = tuple[int, ...]


@attrs.define
class Router:
    """Routes one partition after another, and remembers what worked.

    The callers' numbers are combined place by place, by `combines`. A node returns as soon as it
    has them, which may be before the round `ready`, the end of their `Poll`.
    """

    _node: Node
    _backbone: Backbone
    _combines: tuple[Combine[int], ...]
    ready: int = attrs.Factory(lambda self: self._node.round, takes_self=True)
    on_own_edges: bool = True
    """Whether the last routes use no shortcuts."""
    _preorder: Preorder | None = None
    _crowded: bool = False

    async def reroute(
        self,
        part: Part,
        radius: int | None,
        numbers: Numbers,
        *,
        still_good: Routes | None = None,
        quiet: bool = False,
    ) -> tuple[Routes, Numbers]:
        """Build routes in Õ(Q) rounds, unless some are `still_good`, and combine the `numbers`.

        Own edges will do if they lead to all members within `radius` hops of the leader. With None
        they are not tried. A node may be `quiet` if the outcome does not need its numbers.
        """
        node, routes = self._node, None
        if still_good:
            return still_good, (await self._report(self._poll(), 0, numbers, quiet))[1:]
        with node.phase("routes"):
            if radius is not None:
                poll, branch, slot = self._poll(after=radius + 1), None, 0
                if part.id in part.neighbours:
                    branch = await flood_own_edges(node, part, poll)
                    slot = branch.slot if branch else radius + 1
                    quiet = quiet and branch is not None and bool(branch.children)
                agreed = await self._report(poll, slot, numbers, quiet)
                if agreed[0] <= radius:
                    routes = Routes(part, {part.id: branch} if branch else {}, agreed[0])
            self.on_own_edges = routes is not None
            if routes is None:
                routes, agreed = await self._over_shortcuts(part, numbers)
        node.show(part=part.id, routes=routes.branches)
        return routes, agreed[1:]

    async def _over_shortcuts(self, part: Part, numbers: Numbers) -> tuple[Routes, Numbers]:
        """Subtrees get little slack, then more. After O(D) rounds, `build_routes` takes over."""
        node, backbone, height = self._node, self._backbone, self._backbone.height
        await sleep_until(node, self.ready)
        preorder = self._preorder = self._preorder or await number_in_preorder(node, backbone)
        little, much = 2 + height // 3, 8 + 2 * height
        for slack in (much,) if self._crowded else (little, much):
            branches = await route_over_subtrees(node, backbone, preorder, part, slack)
            last_slot = height + slack + 1
            if branches is not None:
                last_slot = max((branch.slot for branch in branches.values()), default=0)
            agreed = await self._report(self._poll(), last_slot, numbers, quiet=False)
            if branches is not None and agreed[0] <= height + slack:
                routes = Routes(part, branches, agreed[0])
                routes.construction = "subtrees"
                break
            await sleep_until(node, self.ready)
        else:
            routes = await build_routes(node, backbone, part)
            self.ready = node.round
        self._crowded = routes.length > height + little
        return routes, agreed

    def _poll(self, after: int = 0) -> Poll:
        return Poll(self._backbone, self._node.round + after)

    def _report(self, poll: Poll, last_slot: int, numbers: Numbers, quiet: bool) -> Awaitable[Any]:
        """The length of the timetable, followed by the combined numbers."""
        self.ready = poll.end
        own = None if quiet and self._backbone.parent is not None else (last_slot, *numbers)
        return poll.answer(self._node, own, self._combine)

    def _combine(self, one: Numbers, other: Numbers) -> Numbers:
        return max(one[0], other[0]), *map(call, self._combines, one[1:], other[1:])
