"""The low-diameter decomposition (the paper's Appendix C) on contracted parts.

Each part starts a wave at its own step, unless one reaches it earlier. It then joins the cluster
of that wave's centre.
"""

from typing import NamedTuple

from congest_actors import Inbox, Node
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.shortcuts.waves import News, Waves

TICKS = 256
"""Times are fixed-point numbers, with this many ticks to a step."""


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


class Decomposition(Waves[Claim]):
    """Run this for `horizon` + 1 steps, of Õ(Q) rounds each. Then `finish` has the clusters.

    lengths: of the edges to other parts, by port, in ticks; at least one step each. An edge is
        removed once its far side is taken.
    start: at a part's leader, the step in which its wave starts, at most `horizon`.
    idle: this is a single node whose wave would reach nobody, so it need not wake to start it.
    """

    __slots__ = ("_best", "_horizon", "_lengths", "_moved", "_taken", "joined")

    def __init__(
        self,
        node: Node,
        routes: Routes,
        lengths: dict[int, int],
        start: int | None,
        horizon: int,
        *,
        idle: bool = False,
    ) -> None:
        self.node, self.routes, self.due = node, routes, None if idle else start
        self.joined: tuple[int, ...] = ()
        """The ports over which a wave took a part, on either side."""
        self._lengths = lengths
        self._horizon = horizon
        self._taken = False
        self._moved: list[int] | None = None
        """The parts behind the ports, once one has changed."""
        self._best = None if start is None else Arrival(start * TICKS, node.id, None)
        """The first wave that is known to come here, and in the end the one that took the part."""

    def hear(self, step: int, inbox: Inbox) -> None:
        for port, (tick, centre, over_this_edge) in inbox.items():
            if centre != self.routes.part.neighbours[port]:
                self._neighbours()[port] = centre
            if over_this_edge:
                self.joined += (port,)
            time = step * TICKS + tick + self._lengths.pop(port)
            if not self._taken and (self._best is None or (time, centre) < self._best[:2]):
                self._best, self.due = Arrival(time, centre, port), time // TICKS

    def claim(self) -> Claim:
        assert self._best
        return Claim(self._best.time % TICKS, self._best.centre, self.node.id)

    def settle(self, step: int, winner: Claim) -> News:
        """A part that moves tells all its neighbours, and a centre only those within reach."""
        node, part, (tick, centre, entry) = self.node, self.routes.part, winner
        self._taken = True
        if entry != node.id:
            self._best = Arrival(step * TICKS + tick, centre, None)
        node.show(cluster=centre)
        if centre == part.id:
            reach = (self._horizon + 1 - step) * TICKS
            ports = [port for port, length in self._lengths.items() if length < reach]
        else:
            ports, neighbours = [], self._neighbours()
            for port, other in enumerate(part.neighbours):
                if other == part.id:
                    neighbours[port] = centre
                else:
                    ports.append(port)
        news: News = dict.fromkeys(ports, Taken(tick, centre, False)) if ports else {}
        if self._best and (via := self._best.port) is not None:
            self.joined += (via,)
            news[via] = Taken(tick, centre, True)
        return news

    def finish(self) -> tuple[Part, Arrival]:
        """This node's new part, and how the wave came."""
        assert self._best
        if not self._taken:
            self.node.show(cluster=self._best.centre)
        part = Part(self._best.centre, tuple(self._moved)) if self._moved else self.routes.part
        return part, self._best

    def _neighbours(self) -> list[int]:
        self._moved = self._moved or list(self.routes.part.neighbours)
        return self._moved
