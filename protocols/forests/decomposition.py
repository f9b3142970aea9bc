"""The low-diameter decomposition (the paper's Appendix C) on contracted parts (its Lemma 10).

Each part starts a wave at its own step, unless one reaches it earlier. A step is one round for
offers between parts, then one part-wise aggregation to pick the best. An offer is sent only in
the step in which it arrives, so a node sleeps through all steps but the few that concern it.
"""

from collections.abc import Mapping
from heapq import heappop, heappush
from math import ceil

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.shortcuts.timetable import Routes

TICKS = 256
"""Times are fixed-point numbers, with this many ticks to a step."""

FIRST_STAGE_STEPS = 4
ROUNDS_PER_ROUND_OF_CHECKING = 4


@attrs.frozen
class Offer:
    """A wave comes over this edge, `tick` ticks into the current step."""

    tick: int
    centre: int


@attrs.frozen(order=True)
class Claim:
    """Ties in time go to the smaller centre everywhere; otherwise clusters would fall apart."""

    tick: int
    centre: int
    entry: int


@attrs.frozen
class Progress:
    unreached: bool
    next_step: int

    def __or__(self, other: "Progress") -> "Progress":
        return Progress(self.unreached or other.unreached, min(self.next_step, other.next_step))


@attrs.frozen
class Arrival:
    """Whose wave took this node's part, at what time in ticks, and by which port if here."""

    centre: int
    time: int
    port: int | None


async def decompose(
    node: Node,
    backbone: Backbone,
    routes: Routes,
    lengths: Mapping[int, int],
    start: int | None,
    horizon: int,
) -> Arrival:
    """Grow the clusters, in at most `horizon` + 1 steps of Õ(Q) rounds.

    lengths: of the edges to other parts, by port, in ticks; at least one step each.
    start: at a part's leader, the step in which its wave starts, at most `horizon`.

    Between stages of doubling length, the nodes agree to skip empty steps, or to stop early.
    """
    waves = _Waves(node, routes, lengths, start, horizon)
    checking = ROUNDS_PER_ROUND_OF_CHECKING * 2 * backbone.height
    step, stage = 0, max(FIRST_STAGE_STEPS, ceil(checking / waves.period))
    with node.phase("decomposition"):
        while True:
            stop = min(step + stage, horizon + 1)
            await waves.run(step, stop)
            if stop > horizon:
                break
            progress = await backbone.aggregate(node, waves.progress(), Progress.__or__)
            if progress is None or not progress.unreached:
                break
            step, stage = progress.next_step, 2 * stage
    assert waves.arrival
    return waves.arrival


class _Waves:
    def __init__(
        self,
        node: Node,
        routes: Routes,
        lengths: Mapping[int, int],
        start: int | None,
        horizon: int,
    ) -> None:
        self.period = 1 + 2 * routes.length
        self.arrival: Arrival | None = None
        self._node = node
        self._routes = routes
        self._start = start
        self._horizon = horizon
        self._open = dict(lengths)
        """The edges whose far side is not known to be taken."""
        self._outbox: list[tuple[int, int, Offer]] = []

    def progress(self) -> Progress | None:
        if self._start is not None:
            return Progress(unreached=True, next_step=self._start)
        return Progress(unreached=False, next_step=self._outbox[0][0]) if self._outbox else None

    async def run(self, first: int, stop: int) -> None:
        node, routes, period, outbox = self._node, self._routes, self.period, self._outbox
        origin = node.round - first * period
        end = origin + stop * period
        while (now := node.round) < end:
            while outbox and origin + outbox[0][0] * period == now:
                _, port, offer = heappop(outbox)
                if port in self._open:
                    node.send(port, offer)
            wake = end
            if outbox:
                wake = min(end, origin + outbox[0][0] * period)
            elif self._start is not None:
                wake = min(end, origin + self._start * period + 1)
            inbox = await node.receive(wake)

            step, late = divmod(node.round - origin - 1, period)
            claim, entry = None, None
            if not late:
                claim, entry = self._best_claim(step, inbox)
                inbox = {}
            if claim or inbox:
                turn = node.round - late + routes.length
                winners = await routes.follow(node, claim, min, turn, inbox)
                if winner := winners.get(routes.part.id):
                    self._settle(step, winner, entry if winner.entry == node.id else None)

    def _best_claim(self, step: int, offers: Inbox) -> tuple[Claim | None, int | None]:
        for port in offers:
            self._open.pop(port, None)
        if self.arrival:
            return None, None
        own_id = self._node.id
        claims = [(offer.tick, offer.centre, port) for port, offer in offers.items()]
        if step == self._start and (not claims or (0, own_id) < min(claims)[:2]):
            return Claim(0, own_id, own_id), None
        if not claims:
            return None, None
        tick, centre, port = min(claims)
        return Claim(tick, centre, own_id), port

    def _settle(self, step: int, winner: Claim, entry: int | None) -> None:
        self.arrival = Arrival(winner.centre, step * TICKS + winner.tick, entry)
        self._start = None
        self._node.show(cluster=winner.centre)
        for port, length in self._open.items():
            due, tick = divmod(self.arrival.time + length, TICKS)
            if due <= self._horizon:
                heappush(self._outbox, (due, port, Offer(tick, winner.centre)))
