"""Part-wise aggregation (the paper's Definition 2) by timetable.

Each part has a routing tree, and each tree edge a slot from 1 to L: the round in which a flood
from all leaders crossed it. Two trees never have the same slot on one directed edge. So that
flood in reverse is a convergecast without collisions, and the flood again is the broadcast. The
round and the port tell whose a message is, and a part with nothing to say wakes nobody.
"""

from heapq import heappop, heappush
from typing import Generic

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.shortcuts.parts import Part

_TURN_AROUND = -1
"""In an agenda, in place of a port: the leader has its part's total."""


@attrs.define
class Branch:
    """A node's place in one part's routing tree, as a member or as a relay."""

    parent: int | None
    slot: int
    children: dict[int, int]
    """The slot of each child's port."""


class Routes:
    """A node's share of the timetable. One aggregation takes exactly 2·`length` rounds."""

    __slots__ = ("branches", "length", "part", "whose")

    def __init__(self, part: Part, branches: dict[int, Branch], length: int) -> None:
        self.part = part
        self.branches = branches
        self.length = length
        self.whose: dict[tuple[int | None, int], int] | None = None
        """The part of each message, by port and round after the turn; None if there is only one."""
        if len(branches) > 1:
            self.whose = {}
            for part_id, branch in branches.items():
                self.whose[branch.parent, branch.slot] = part_id
                for port, slot in branch.children.items():
                    self.whose[port, 1 - slot] = part_id

    async def aggregate(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        """Combine the values of this node's part, and tell all its members."""
        node.require_in_step("Routes.aggregate")
        totals = await self.follow(node, value, combine, turn=node.round + self.length)
        return totals.get(self.part.id)

    async def follow(
        self, node: Node, value: T | None, combine: Combine[T], turn: int
    ) -> dict[int, T]:
        """Follow the timetable whose leaders turn around in the round `turn`, to its end.

        Returns the totals of all the parts that this node serves.
        """
        traffic = Traffic(self, combine)
        agenda, now, end = traffic.agenda, node.round, turn + self.length
        if value is not None:
            traffic.contribute(value, turn)
            traffic.carry(node, {}, now, turn)
        while now < end:
            inbox = await node.receive(agenda[0][0] if agenda else end)
            now = node.round
            if inbox or agenda:
                traffic.carry(node, inbox, now, turn)
        return traffic.totals


class Traffic(Generic[T]):
    """What passes through one node while each part aggregates once. It never waits itself.

    Its owner calls `carry` whenever mail comes, and in the first round on the `agenda`.
    """

    __slots__ = ("_combine", "_gathered", "_routes", "agenda", "totals")

    def __init__(self, routes: Routes, combine: Combine[T]) -> None:
        self.agenda: list[tuple[int, int, int]] = []
        """A heap of the sends to come: round, port and part."""
        self.totals: dict[int, T] = {}
        self._gathered: dict[int, T] = {}
        self._routes = routes
        self._combine = combine

    def contribute(self, value: T, turn: int) -> None:
        """Add this node's own value, no later than the round in which it reports."""
        part_id = self._routes.part.id
        if part_id in self._routes.branches:
            self._gather(part_id, value, turn)
        else:
            self.totals[part_id] = value

    def carry(self, node: Node, inbox: Inbox, now: int, turn: int) -> None:
        """Take in this round's mail, and send what is due."""
        routes, agenda, totals = self._routes, self.agenda, self.totals
        for port, message in inbox.items():
            part_id = routes.whose[port, now - turn] if routes.whose else min(routes.branches)
            if now > turn:
                self._spread(part_id, message, turn)
            else:
                self._gather(part_id, message, turn)
        while agenda and agenda[0][0] == now:
            _, port, part_id = heappop(agenda)
            if port == _TURN_AROUND:
                self._spread(part_id, self._gathered[part_id], turn)
            else:
                node.send(port, self._gathered[part_id] if now < turn else totals[part_id])

    def _gather(self, part_id: int, value: T, turn: int) -> None:
        if part_id in self._gathered:
            value = self._combine(self._gathered[part_id], value)
        else:
            branch = self._routes.branches[part_id]
            port = _TURN_AROUND if branch.parent is None else branch.parent
            heappush(self.agenda, (turn - branch.slot, port, part_id))
        self._gathered[part_id] = value

    def _spread(self, part_id: int, total: T, turn: int) -> None:
        self.totals[part_id] = total
        for port, slot in self._routes.branches[part_id].children.items():
            heappush(self.agenda, (turn + slot - 1, port, part_id))
