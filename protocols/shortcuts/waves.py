"""Waves that pass from part to part, as if each part were one node (the paper's Lemma 10).

In a step, the members of a part that a wave has reached put in their claims, and a part-wise
aggregation picks the least. In the step's last round they tell other parts. A part is taken only
once, so a node sleeps through all steps but the few that concern it.
"""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.poll import NO_MAIL, Poll
from congest_actors.protocols.shortcuts.timetable import Routes, Traffic

ClaimT = TypeVar("ClaimT", bound=tuple[Any, ...])
News = dict[int, object]
"""Messages for other parts, by port."""

FIRST_STAGE_STEPS = 4
ROUNDS_PER_ROUND_OF_CHECKING = 4


def step_rounds(routes: Routes) -> int:
    return 2 * routes.length + 1


class Waves(ABC, Generic[ClaimT]):
    """One node's share.

    due: the step in which this node will claim its part, unless that is taken earlier.
    """

    __slots__ = ("_news", "_tell", "_traffic", "due", "node", "routes")
    _traffic: Traffic[ClaimT] | None
    """Only while it has something to send."""
    _news: News | None
    due: int | None
    node: Node
    routes: Routes

    @abstractmethod
    def hear(self, step: int, inbox: Inbox) -> None:
        """Take the news of the parts that were taken in `step`. This may set `due`."""

    @abstractmethod
    def claim(self) -> ClaimT:
        """What this node puts in when it is due."""

    @abstractmethod
    def settle(self, step: int, winner: ClaimT) -> News:
        """The part is taken."""

    async def run(self, origin: int, steps: int, backbone: Backbone | None = None) -> None:
        """Run so many steps, from the round `origin`.

        With a `backbone` they come in stages of doubling length. After each, the nodes agree to
        skip to the next step in which one is due. Silence means that none is, and ends the run.
        """
        node, period, stage = self.node, step_rounds(self.routes), steps
        self._traffic, self._news, self._tell = None, None, 0
        if backbone and (check := 2 * backbone.height):
            stage = max(FIRST_STAGE_STEPS, -(-ROUNDS_PER_ROUND_OF_CHECKING * check // period))
        stop = stage
        while True:
            now = node.round
            end = origin + min(stop, steps) * period
            poll = Poll(backbone, end) if backbone and stop < steps else None
            while True:
                wake = self._next_send(origin, period, end, poll.end if poll else end)
                inbox = NO_MAIL if now == wake else await node.receive(wake)
                if (now := node.round) >= end and not (poll.sift(node, inbox) if poll else inbox):
                    break
                step, offset = divmod(now - origin, period)
                self._act(now, step, offset, inbox, now < end)
            if not poll or (next_step := await poll.answer(node, self.due, min)) is None:
                return
            stage *= 2
            origin, stop = poll.end - next_step * period, next_step + stage

    def _next_send(self, origin: int, period: int, end: int, idle: int) -> int:
        """When this node must wake if no mail comes. That is `idle` if it has nothing to send."""
        if self._traffic:
            return self._traffic.agenda[0][0]
        if self._news or self.due is None:
            return self._tell if self._news else idle
        branch = self.routes.branches.get(self.routes.part.id)
        report = self.routes.length - branch.slot if branch else period - 1
        return min(end, origin + self.due * period + report)

    def _act(self, now: int, step: int, offset: int, inbox: Inbox, may_claim: bool) -> None:
        """One round, `offset` into a step: hear news, aggregate the claims, tell the winner."""
        node, routes, traffic, winner = self.node, self.routes, self._traffic, None
        turn = now - offset + routes.length
        if inbox and not offset:  # News comes in a step's first round, and nothing else.
            self.hear(step - 1, inbox)
            inbox = NO_MAIL
        if self.due == step and may_claim:
            if routes.part.id in routes.branches:
                traffic = traffic or Traffic(routes, min)
                traffic.gather(routes.part.id, self.claim(), turn)
            else:
                winner = self.claim()
            self.due = None
        if traffic or inbox:
            traffic = traffic or Traffic(routes, min)
            winner = traffic.carry(node, inbox, now, turn) or winner
            self._traffic = traffic if traffic.agenda else None
        if winner:
            self._news, self._tell, self.due = self.settle(step, winner), turn + routes.length, None
        if self._news and now == self._tell:
            for port, message in self._news.items():
                node.send(port, message)
            self._news = None
