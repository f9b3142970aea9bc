"""Rounds over links with any delays: Awerbuch's β synchroniser, made to skip idle rounds.

A pulse goes down a spanning tree, and each node runs its round and sends its mail. Mail is
acknowledged. A node whose mail and children have all replied replies to its parent. Every reply
carries the next round in which someone behind it has work, so the next pulse goes straight there.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import attrs

from congest_actors.engines.actors import Actors
from congest_actors.engines.links.packets import Body, Mail, Pulse, Reply
from congest_actors.errors import RoundLimit
from congest_actors.model.network import Inboxes
from congest_actors.model.news import earliest
from congest_actors.model.topology import Topology


@attrs.define
class Place:
    """A node's ports in the synchroniser's tree. A root's `parent` is None."""

    parent: int | None
    children: list[int] = attrs.Factory(list)


def spanning_forest(topology: Topology) -> dict[int, Place]:
    """A BFS tree of each component, from a node of the highest degree."""
    links, places = topology.links, dict[int, Place]()
    for root in sorted(range(len(links)), key=lambda index: -len(links[index])):
        if root not in places:
            places[root], queue = Place(None), [root]
            for index in queue:
                for port, (other, far_port) in enumerate(links[index]):
                    if other not in places:
                        places[other] = Place(far_port)
                        places[index].children.append(port)
                        queue.append(other)
    return places


class Station:
    """One node, with a network of its own that holds only it, and its part in the synchroniser.

    `transmit(port, packet)` must not block. The port None is a root's way out of its tree.
    """

    def __init__(
        self, index: int, actors: Actors, place: Place, transmit: Callable[[int | None, Any], None]
    ) -> None:
        self.actors = actors
        self.network = actors.network
        self.sent: dict[int, dict[int, Any]] | None = None
        """The mail of the last pulse as `Network.mail` had it, or None if the node slept."""
        self._index = index
        self._place = place
        self._transmit = transmit
        self._finished_round = -1
        self._early: list[tuple[int, Mail]] = []
        self._replies_due = 0
        self._next_round: int | None = None

    async def hear(self, port: int, packet: Body) -> None:
        match packet:
            case Pulse():
                await self.pulse(packet)
            case Mail():
                self._take(port, packet)
            case Reply():
                self._count(packet.next_round)

    async def pulse(self, pulse: Pulse) -> None:
        self._replies_due, self._next_round = len(self._place.children) + 1, None
        for port in self._place.children:
            self._transmit(port, pulse)
        self.sent = None
        if inboxes := self._begin(pulse):
            self.actors.begin(inboxes)
            await self.actors.settle()
            self.sent, self.network.mail = self.network.mail, {}
            if not pulse.silence:
                self._post(self.sent)
        next_round = self.network.next_busy_round()
        self._finished_round = pulse.round
        while self._early:
            self._take(*self._early.pop())
        self._count(next_round)

    def _begin(self, pulse: Pulse) -> Inboxes:
        if pulse.silence:
            return self.network.begin_silence()
        if pulse.round == 0:
            return self.network.begin_run()
        with suppress(RoundLimit):  # It is on record as the network's failure.
            return self.network.begin_round(pulse.round)
        return {}

    def _post(self, sent: dict[int, dict[int, Any]]) -> None:
        job, round = self.network.job, self.network.round
        for receiver, inbox in sent.items():
            for far_port, message in inbox.items():
                if not job.faults or job.faults.fate(round, receiver, far_port):
                    self._replies_due += 1
                    self._transmit(job.topology.links[receiver][far_port][1], Mail(round, message))

    def _take(self, port: int, mail: Mail) -> None:
        if mail.round > self._finished_round:  # It overtook the pulse.
            self._early.append((port, mail))
        else:
            self.network.mail.setdefault(self._index, {})[port] = mail.message
            self._transmit(port, Reply(self.network.next_busy_round()))

    def _count(self, next_round: int | None) -> None:
        self._next_round = earliest(self._next_round, next_round)
        self._replies_due -= 1
        if not self._replies_due:
            self._transmit(self._place.parent, Reply(self._next_round))
