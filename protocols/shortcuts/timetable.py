"""Part-wise aggregation (the paper's Definition 2) by timetable.

Each part has a routing tree, and each tree edge a slot from 1 to L: the round in which a flood
from all leaders crossed it. Two trees never have the same slot on one directed edge. So that
flood in reverse is a convergecast without collisions, and the flood again is the broadcast. The
round and the port tell whose a message is, and a part with nothing to say wakes nobody.
"""

from heapq import heappop, heappush
from types import MappingProxyType
from typing import Any

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.shortcuts.parts import Part

NO_MAIL: Inbox = MappingProxyType({})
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

    __slots__ = ("_whose", "branches", "length", "part")

    def __init__(self, part: Part, branches: dict[int, Branch], length: int) -> None:
        self.part = part
        self.branches = branches
        self.length = length
        # Rounds are relative to the one in which the leaders turn around.
        self._whose: dict[tuple[int | None, int], int] = {}
        for part_id, branch in branches.items():
            self._whose[branch.parent, branch.slot] = part_id
            for port, slot in branch.children.items():
                self._whose[port, 1 - slot] = part_id

    async def aggregate(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        """Combine the values of this node's part, and tell all its members."""
        totals = await self.follow(node, value, combine, turn=node.round + self.length)
        return totals.get(self.part.id)

    async def follow(
        self, node: Node, value: T | None, combine: Combine[T], turn: int, inbox: Inbox = NO_MAIL
    ) -> dict[int, T]:
        """Follow the timetable whose leaders turn around in the round `turn`, to its end.

        A node with no value may join late, when its first `inbox` comes. Returns the totals of
        all the parts that this node serves.
        """
        branches, whose, end = self.branches, self._whose, turn + self.length
        values: dict[int, Any] = {}
        agenda: list[tuple[int, int, int]] = []
        if value is not None:
            values[self.part.id] = value
            if self.part.id in branches:
                agenda.append(self._report(self.part.id, turn))

        now = node.round
        while True:
            for port, message in inbox.items():
                part_id = whose[port, now - turn]
                if now > turn:
                    values[part_id] = message
                    self._plan_broadcast(agenda, part_id, turn)
                elif part_id in values:
                    values[part_id] = combine(values[part_id], message)
                else:
                    values[part_id] = message
                    heappush(agenda, self._report(part_id, turn))
            while agenda and agenda[0][0] == now:
                _, port, part_id = heappop(agenda)
                if port == _TURN_AROUND:
                    self._plan_broadcast(agenda, part_id, turn)
                else:
                    node.send(port, values[part_id])
            if now == end:
                return values
            inbox = await node.receive(agenda[0][0] if agenda else end)
            now = node.round

    def _report(self, part_id: int, turn: int) -> tuple[int, int, int]:
        branch = self.branches[part_id]
        return turn - branch.slot, _TURN_AROUND if branch.parent is None else branch.parent, part_id

    def _plan_broadcast(self, agenda: list[tuple[int, int, int]], part_id: int, turn: int) -> None:
        for port, slot in self.branches[part_id].children.items():
            heappush(agenda, (turn + slot - 1, port, part_id))
