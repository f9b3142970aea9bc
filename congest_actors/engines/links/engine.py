"""An engine whose nodes talk over links that the host owns."""

import secrets
from collections.abc import Callable
from functools import partial
from itertools import count
from typing import Any

import attrs

from congest_actors.engines import event_loop
from congest_actors.engines.actors import actors_for_host
from congest_actors.engines.coroutines import park
from congest_actors.engines.links.link import Connect, Link, Receive, Send
from congest_actors.engines.links.packets import Body, Numbering, Pulse
from congest_actors.engines.links.synchroniser import (
    Place,
    Station,
    spanning_forest,
)
from congest_actors.engines.links.wire import Wire
from congest_actors.engines.threads import in_thread, run_loop
from congest_actors.errors import InputError
from congest_actors.model.job import Job, conclude
from congest_actors.model.network import Network
from congest_actors.model.news import earliest
from congest_actors.model.node import Output
from congest_actors.model.post_mortem import Remains
from congest_actors.model.result import Result
from congest_actors.model.roll_call import RollCall


@attrs.frozen
class LinkEngine:
    """Runs nodes over the host's links, in trio or asyncio, with the results of a plain run.

    Each run calls `connect(sender, receiver)` for both directions of every edge. It returns two
    async functions, `send(packet)` and `receive()`. A link may delay, reorder and repeat packets,
    but must deliver each. With `wire`, packets are bytes. Only the nodes' messages count as cost.

    With `wire`, a packet is laid out as follows. Numbers are unsigned and big-endian.

    | bytes | content |
    | --- | --- |
    | 1 | the format, 1 |
    | 1 | the kind: 0 a pulse, 1 mail, 2 a reply |
    | 4 | a random number for the run |
    | 4 | the number of the link, in the order of the calls of `connect` |
    | 8 | the number of the packet on that link, from 0 |
    | the rest | a tuple in the code of messages, then a 1, and 0s to fill the byte |
    | 4 | the CRC-32 of all the above |

    The tuple is `(round, silence)` in a pulse, `(round, message)` in mail, and `(next round or
    None,)` in a reply. The tag of a record or enum is its place among the types that this run has
    sent, at most 256. So a packet names no class, and reading one imports nothing and calls no
    `__init__`. Only the `__hash__` and `__eq__` of records inside a frozenset run, and the set may
    iterate in another order. A packet may have the bandwidth, or 16 MiB if that is less, and 256
    bytes more.
    """

    connect: Connect
    wire: bool = False

    def __attrs_post_init__(self) -> None:
        if not callable(self.connect):
            raise InputError("connect must be a function of the sender and the receiver")

    def run(self, job: Job[Output]) -> Result[Output]:
        return run_loop(partial(self.run_async, job))

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        places = await in_thread(partial(spanning_forest, job.topology))
        async with event_loop.open_tasks() as spawn:
            wiring = _Wiring(job, self, spawn)
            try:
                for index, place in places.items():
                    await wiring.add(index, place)
                with wiring.books.reporting(wiring.remains):
                    await wiring.run()
            finally:
                for station in wiring.stations.values():
                    station.actors.dismiss()
        networks = [wiring.books, *(station.network for station in wiring.stations.values())]
        return conclude(job, [network.outcome for network in networks])


class _Wiring:
    """The stations on their links. It pulses the roots of all components, and keeps the books."""

    def __init__(self, job: Job[Any], engine: LinkEngine, spawn: event_loop.Spawn) -> None:
        self.stations: dict[int, Station] = {}
        self.books = Network(job, park, members=())
        """Sees each round after the fact: for the observers, the errors and the lost mail."""
        self.books.roll_call = RollCall(job.topology, range(len(job.topology.ids)))
        self._job = job
        self._connect = engine.connect
        self._run = secrets.randbits(32)
        self._wire = Wire(self._run, job.bandwidth) if engine.wire else None
        self._link_numbers = count()
        self._spawn = spawn
        self._roots: list[Callable[[Pulse], None]] = []
        self._put_reply, self._get_reply = event_loop.open_queue()

    async def add(self, index: int, place: Place) -> None:
        outlets: dict[int | None, Callable[[Any], None]] = {None: self._put_reply}
        for port, (receiver, far_port) in enumerate(self._job.topology.links[index]):
            link = self._link(index, receiver)
            outlets[port], get = event_loop.open_queue()
            self._spawn(partial(_forward, get, link.send))
            self._spawn(partial(_forward, link.receive, partial(self._deliver, receiver, far_port)))
            await event_loop.checkpoint()
        actors = actors_for_host()(self._job, self._spawn, members=[index])
        actors.network.roll_call = self.books.roll_call
        station = Station(index, actors, place, lambda port, packet: outlets[port](packet))
        self.stations[index] = station
        if place.parent is None:
            put, get = event_loop.open_queue()
            self._roots.append(put)
            self._spawn(partial(_forward, get, station.pulse))
            await event_loop.checkpoint()

    async def run(self) -> None:
        books = self.books
        for observer in self._job.observers:
            observer.started(self._job)
        round: int | None = 0
        while round is not None:
            round, anyone_ran = await self._pulse(Pulse(round))
            if anyone_ran or books.failure or books.round == 0:
                books.end_round()
        if self._note_running() and self._job.stop_when_silent:
            await self._pulse(Pulse(books.round, silence=True))
            self._note_running()
            books.end_silence()
        if books.running:
            raise books.deadlock(sorted(books.running))

    def remains(self) -> list[Remains]:
        books = Remains(self.books.ledger, self.books.round, list(self.books.failed), {})
        return [books, *(station.network.remains() for station in self.stations.values())]

    async def _pulse(self, pulse: Pulse) -> tuple[int | None, bool]:
        """Returns the next round with work, and whether any node ran in this one."""
        books, next_round = self.books, None
        for put in self._roots:
            put(pulse)
        for _ in self._roots:
            next_round = earliest(next_round, (await self._get_reply()).next_round)
        books.round = pulse.round
        books.mail.clear()
        for station in self.stations.values():
            for receiver, inbox in (station.sent or {}).items():
                books.mail.setdefault(receiver, {}).update(inbox)
        failures = filter(None, (station.network.failure for station in self.stations.values()))
        books.failure = min(failures, key=lambda failure: failure[0], default=None)
        return next_round, any(station.sent is not None for station in self.stations.values())

    def _note_running(self) -> bool:
        networks = [station.network for station in self.stations.values()]
        self.books.running = {i: node for each in networks for i, node in each.running.items()}
        return bool(self.books.running)

    def _link(self, sender: int, receiver: int) -> Link:
        names, numbering = self._job.topology.names, Numbering(self._run, next(self._link_numbers))
        return Link(self._connect, names[sender], names[receiver], numbering, self._wire)

    async def _deliver(self, receiver: int, port: int, body: Body) -> None:
        await self.stations[receiver].hear(port, body)


async def _forward(receive: Receive, send: Send) -> None:
    while True:
        await send(await receive())
