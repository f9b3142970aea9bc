"""Waves that pass from part to part, as if each part were one node (the paper's Lemma 10).

In a step, the members of a part that a wave has reached put in their claims, and a part-wise
aggregation picks the least. In the step's last round they tell other parts. A part is taken only
once, so a node sleeps through all steps but the few that concern it.
"""

from abc import ABC, abstractmethod
from typing import Any, Generic

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import NO_MAIL
from congest_actors.protocols.control.lockstep import T
from congest_actors.protocols.shortcuts.timetable import Routes, Traffic


class Waves(ABC, Generic[T]):
    """One node's share. A step takes `period` rounds."""

    __slots__ = ("_outbox", "_traffic", "due", "node", "period", "routes")

    def __init__(self, node: Node, routes: Routes) -> None:
        self.node = node
        self.routes = routes
        self.due: int | None = None
        """The step in which this node will claim its part, unless that is taken earlier."""
        self.period = 2 * routes.length + 1
        self._traffic: Traffic[Any] = Traffic(routes, min)
        self._outbox: dict[int, object] | None = None

    @abstractmethod
    def hear(self, step: int, inbox: Inbox) -> None:
        """Take the news of the parts that were taken in `step`. This may set `due`."""

    @abstractmethod
    def claim(self) -> T:
        """What this node puts in when it is due."""

    @abstractmethod
    def settle(self, step: int, winner: T) -> dict[int, object]:
        """The part is taken. Returns the news for other parts, by port."""

    async def run(self, origin: int, stop: int, linger: int = 0) -> Inbox:
        """Run the steps before `stop`, where step 0 would begin in the round `origin`.

        A node that is not due may then sleep on for `linger` rounds. Returns the mail that woke it.
        """
        node, period, traffic, own = self.node, self.period, self._traffic, self.routes.part.id
        agenda, totals, branch = traffic.agenda, traffic.totals, self.routes.branches.get(own)
        length = self.routes.length
        claim_offset = length - branch.slot if branch else period - 1
        now, end, inbox = node.round, origin + stop * period, NO_MAIL
        while now <= end:
            step, offset = divmod(now - origin, period)
            if inbox and not offset:
                self.hear(step - 1, inbox)
                inbox = NO_MAIL
            turn, last = now - offset + length, now - offset + period - 1
            if self.due == step < stop:
                traffic.contribute(self.claim(), turn)
                self.due = None
            if inbox or agenda:
                traffic.carry(node, inbox, now, turn)
            if self._outbox is None and own in totals:
                self._outbox, self.due = self.settle(step, totals[own]), None
            if self._outbox and now == last:
                for port, news in self._outbox.items():
                    node.send(port, news)
                self._outbox.clear()

            wake = last if self._outbox else end + linger
            if self.due is not None:
                wake = origin + self.due * period + claim_offset if self.due < stop else end
            if agenda and agenda[0][0] < wake:
                wake = agenda[0][0]
            if wake == now:
                return NO_MAIL
            inbox = await node.receive(wake)
            now = node.round
        return inbox
