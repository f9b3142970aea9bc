"""The low-diameter decomposition (the paper's Appendix C) on contracted parts.

Each part starts a wave at its own step, unless one reaches it earlier. It then joins the cluster
of that wave's centre.
"""

from collections.abc import Mapping
from math import ceil
from typing import NamedTuple

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.shortcuts.waves import Waves

TICKS = 256
"""Times are fixed-point numbers, with this many ticks to a step."""

FIRST_STAGE_STEPS = 4
ROUNDS_PER_ROUND_OF_CHECKING = 4


class Taken(NamedTuple):
    """The sender's part was taken `tick` ticks into the last step."""

    tick: int
    centre: int
    over_this_edge: bool


class Claim(NamedTuple):
    """Ties in time go to the smaller centre everywhere; otherwise clusters would fall apart."""

    tick: int
    centre: int
    entry: int


class Arrival(NamedTuple):
    """Whose wave took this node's part, at what time in ticks, and by which port if here."""

    time: int
    centre: int
    port: int | None


class Cluster(NamedTuple):
    """A node's new part, how the wave came, and the `ports` over which parts were taken."""

    part: Part
    arrival: Arrival
    ports: list[int]


async def decompose(
    node: Node,
    backbone: Backbone,
    routes: Routes,
    lengths: Mapping[int, int],
    start: int | None,
    horizon: int,
    begin: int,
) -> Cluster:
    """Grow the clusters from the round `begin`, in at most `horizon` + 1 steps of Õ(Q) rounds.

    lengths: of the edges to other parts, by port, in ticks; at least one step each.
    start: at a part's leader, the step in which its wave starts, at most `horizon`.

    Between stages of doubling length, the nodes agree on the next step in which a part is due.
    Silence means that all are taken.
    """
    waves = _Shifted(node, routes, lengths, start, horizon)
    check = 2 * backbone.height
    stage = max(FIRST_STAGE_STEPS, ceil(ROUNDS_PER_ROUND_OF_CHECKING * check / waves.period))
    step: int | None = 0
    with node.phase("decomposition"):
        while step is not None:
            origin, stop = begin - step * waves.period, step + stage
            if stop > horizon:
                await waves.run(origin, horizon + 1)
                break
            inbox = await waves.run(origin, stop, linger=check)
            end = origin + stop * waves.period
            step = await backbone.take_part(node, end, waves.due, min, inbox)
            begin, stage = end + check, 2 * stage
    assert waves.best
    return Cluster(Part(waves.best.centre, tuple(waves.neighbours)), waves.best, waves.ports)


class _Shifted(Waves[Claim]):
    __slots__ = ("_horizon", "_lengths", "_taken", "best", "neighbours", "ports")

    def __init__(
        self,
        node: Node,
        routes: Routes,
        lengths: Mapping[int, int],
        start: int | None,
        horizon: int,
    ) -> None:
        super().__init__(node, routes)
        self.due = start
        self.best = None if start is None else Arrival(start * TICKS, node.id, None)
        """The first wave that is known to come here, and in the end the one that took the part."""
        self.neighbours = list(routes.part.neighbours)
        self.ports: list[int] = []
        self._lengths = dict(lengths)
        """Of the edges whose far side is not known to be taken."""
        self._horizon = horizon
        self._taken = False

    def hear(self, step: int, inbox: Inbox) -> None:
        for port, (tick, centre, over_this_edge) in inbox.items():
            self.neighbours[port] = centre
            if over_this_edge:
                self.ports.append(port)
            time = step * TICKS + tick + self._lengths.pop(port)
            if not self._taken and (self.best is None or (time, centre) < self.best[:2]):
                self.best, self.due = Arrival(time, centre, port), time // TICKS

    def claim(self) -> Claim:
        assert self.best
        return Claim(self.best.time % TICKS, self.best.centre, self.node.id)

    def settle(self, step: int, winner: Claim) -> dict[int, object]:
        """A part that moves tells all its neighbours, and a centre only those within reach."""
        node, part, (tick, centre, entry) = self.node, self.routes.part, winner
        via = self.best.port if self.best and entry == node.id else None
        self.best, self._taken = Arrival(step * TICKS + tick, centre, via), True
        node.show(cluster=centre)
        if centre == part.id:
            reach = (self._horizon + 1 - step) * TICKS
            ports = [port for port, length in self._lengths.items() if length < reach]
        else:
            ports = []
            for port, other in enumerate(part.neighbours):
                if other == part.id:
                    self.neighbours[port] = centre
                else:
                    ports.append(port)
        news: dict[int, object] = dict.fromkeys(ports, Taken(tick, centre, False)) if ports else {}
        if via is not None:
            self.ports.append(via)
            news[via] = Taken(tick, centre, True)
        return news
