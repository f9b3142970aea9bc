"""Waves that pass from part to part, as if each part were one node (the paper's Lemma 10).

In a step, the members of a part that a wave has reached put in their claims, and a part-wise
aggregation picks the least. In the step's last round they tell other parts. A part is taken only
once, so a node sleeps through all steps but the few that concern it.
"""

from abc import ABC, abstractmethod
from typing import Any, Generic, TypeVar

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import NO_MAIL, Backbone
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

    __slots__ = ("due", "node", "routes")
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
        node, routes = self.node, self.routes
        period, branch = step_rounds(routes), routes.branches.get(routes.part.id)
        traffic: Traffic[ClaimT] | None = Traffic(routes, min) if routes.branches else None
        agenda = traffic.agenda if traffic else None
        stage, check = steps, 2 * backbone.height if backbone else 0
        if check:
            stage = max(FIRST_STAGE_STEPS, -(-ROUNDS_PER_ROUND_OF_CHECKING * check // period))
        stop, now, news, tell = min(stage, steps), node.round, None, 0
        while True:
            # Sleep until mail comes or there is something to send, through a check if need be.
            end = origin + stop * period
            if agenda:
                wake = agenda[0][0]
            elif news:
                wake = tell
            elif self.due is None:
                wake = end + check if stop < steps else end
            else:
                offset = routes.length - branch.slot if branch else period - 1
                wake = min(end, origin + self.due * period + offset)
            inbox = NO_MAIL
            if now != wake:
                inbox = await node.receive(wake)
                now = node.round

            if now < end or (inbox and now == end):
                step, offset = divmod(now - origin, period)
                if inbox and not offset:  # News comes in a step's first round, and nothing else.
                    self.hear(step - 1, inbox)
                    inbox = NO_MAIL
                turn, winner = now - offset + routes.length, None
                if self.due == step < stop:
                    if traffic and branch:
                        traffic.gather(routes.part.id, self.claim(), turn)
                    else:
                        winner = self.claim()
                    self.due = None
                if traffic and (inbox or agenda):
                    winner = traffic.carry(node, inbox, now, turn) or winner
                    if not agenda:
                        traffic.values.clear()
                if winner:
                    news, tell, self.due = self.settle(step, winner), turn + routes.length, None
                if news and now == tell:
                    for port, message in news.items():
                        node.send(port, message)
                    news = None
            elif stop == steps or not backbone:
                return
            else:  # The stage is over, and any mail belongs to the check.
                next_step = await backbone.take_part(node, end, self.due, min, inbox)
                if next_step is None:
                    return
                stage, now = 2 * stage, node.round
                origin, stop = end + check - next_step * period, min(next_step + stage, steps)
