"""Part-wise aggregation (the paper's Definition 2) by timetable.

Each part has a routing tree, and each tree edge a slot from 1 to L: the round in which a flood
from the trees' roots crossed it. Two trees never have the same slot on one directed edge. So that
flood in reverse is a convergecast without collisions, and the flood again is the broadcast. The
round and the port tell whose a message is, and a part with nothing to say wakes nobody.
"""

from heapq import heappop, heappush
from typing import Generic

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.poll import NO_MAIL
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.shortcuts.parts import Part

_SPREAD = -1
"""In an agenda, in place of a port: the part's total is known here."""


@attrs.define
class Branch:
    """A node's place in one part's routing tree, as a member or as a relay."""

    parent: int | None
    slot: int
    children: dict[int, int]
    """The slot of each child's port."""


class Routes:
    """A node's share of the timetable. One aggregation takes exactly 2·`length` rounds.

    `part.id` is the id of the leader of this node's part.
    `construction` says which way built them: "own edges", "subtrees" or "full".
    """

    __slots__ = ("branches", "construction", "length", "part", "whose")

    def __init__(self, part: Part, branches: dict[int, Branch], length: int) -> None:
        self.part = part
        self.branches = branches
        self.length = length
        self.construction = "own edges"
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
        require_in_step(node, "Routes.aggregate")
        totals = await self.follow(node, value, combine, turn=node.round + self.length)
        return totals.get(self.part.id)

    async def follow(
        self, node: Node, value: T | None, combine: Combine[T], turn: int
    ) -> dict[int, T]:
        """Follow the timetable whose roots turn around in the round `turn`, to its end.

        Returns the totals of all the parts that this node serves.
        """
        traffic = Traffic(self, combine)
        agenda, now, end = traffic.agenda, node.round, turn + self.length
        if value is not None:
            traffic.gather(self.part.id, value, turn)
            traffic.carry(node, NO_MAIL, now, turn)
        while now < end:
            inbox = await node.receive(agenda[0][0] if agenda else end)
            now = node.round
            if inbox or agenda:
                traffic.carry(node, inbox, now, turn)
        return traffic.values


class Traffic(Generic[T]):
    """What passes through one node while each part aggregates once. It never waits itself.

    Its owner calls `carry` whenever mail comes, and in the first round on the `agenda`.
    """

    __slots__ = ("_combine", "_routes", "agenda", "values")

    def __init__(self, routes: Routes, combine: Combine[T]) -> None:
        self.agenda: list[tuple[int, int, int]] = []
        """A heap of the sends to come: round, port and part."""
        self.values: dict[int, T] = {}
        """By part: what has been gathered here, and in the end the total."""
        self._routes = routes
        self._combine = combine

    def gather(self, part_id: int, value: T, turn: int) -> None:
        """Add a value, no later than the round in which this node reports for that part."""
        if part_id in self.values:
            value = self._combine(self.values[part_id], value)
        elif branch := self._routes.branches.get(part_id):
            port = _SPREAD if branch.parent is None else branch.parent
            heappush(self.agenda, (turn - branch.slot, port, part_id))
        self.values[part_id] = value

    def carry(self, node: Node, inbox: Inbox, now: int, turn: int) -> T | None:
        """Take in this round's mail, and send what is due. Returns the own part's total, once."""
        routes, agenda, values, own = self._routes, self.agenda, self.values, None
        for port, message in inbox.items():
            part_id = routes.whose[port, now - turn] if routes.whose else min(routes.branches)
            if now > turn:
                values[part_id] = message
                heappush(agenda, (now, _SPREAD, part_id))
            else:
                self.gather(part_id, message, turn)
        while agenda and agenda[0][0] == now:
            _, port, part_id = heappop(agenda)
            if port != _SPREAD:
                node.send(port, values[part_id])
                continue
            for port, slot in routes.branches[part_id].children.items():
                heappush(agenda, (turn + slot - 1, port, part_id))
            if part_id == routes.part.id:
                own = values[part_id]
        return own
