"""One rank's part of a network. `Network` has the rules; this adds the exchange between rounds."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import chain
from math import inf
from typing import Any

import attrs

from congest_actors.engines.coroutines import park
from congest_actors.engines.mpi.ranks import Ranks
from congest_actors.engines.mpi.relay import Glimpses, Relay, merge_mail, retell
from congest_actors.engines.mpi.share import Share
from congest_actors.errors import Deadlock, OutOfStep, RoundLimit
from congest_actors.model.job import Job
from congest_actors.model.network import Inboxes, Network
from congest_actors.model.post_mortem import Remains
from congest_actors.model.roll_call import Report
from congest_actors.model.topology import Link

_NOTHING_TO_REPORT = Report({}, None, None, inf)


class Shard(Network):
    """The nodes of one rank's share. A rank never raises a round's error alone."""

    def __init__(self, share: Share, ranks: Ranks) -> None:
        self._ranks = ranks
        self._members, self._abroad = share.members, share.abroad
        self._observers = share.job.observers
        self._relay = Relay()
        self._ran = False
        self._shared_job = share.job
        self._remains: list[Remains] = []
        watchers = [self._relay] if share.detailed else list(map(Glimpses, self._observers))
        super().__init__(attrs.evolve(share.job, observers=watchers), park, share.members)

    def _rounds(self) -> Iterator[Inboxes]:
        yield from super()._rounds()
        if waiting := self._waiting_anywhere():
            raise self._deadlock_of(waiting)

    @property
    def _observed_job(self) -> Job[Any]:
        return self._shared_job

    def _all_remains(self) -> list[Remains]:
        """They were gathered while the ranks still met."""
        return self._remains

    def deadlock(self, waiting: list[int]) -> Deadlock:
        return self._deadlock_of(self._waiting_anywhere())

    def _deadlock_of(self, waiting: list[int]) -> Deadlock:
        if self._ranks.rank:
            self._ranks.share(None)  # Raises the error of rank 0, which knows all names.
        return super().deadlock(waiting)

    def _sender(self, link: Link) -> Link:
        return self._senders[link]

    @cached_property
    def _senders(self) -> dict[Link, Link]:
        """A rank may know the links of its own nodes only."""
        topology = self.job.topology
        return {
            (receiver, topology.far_ports[sender][port]): (sender, port)
            for sender in self._members
            for port, receiver in enumerate(topology.neighbours[sender])
        }

    def begin_round(self, round: int) -> Inboxes:
        with suppress(RoundLimit):  # It stays in `failure`.
            return super().begin_round(round)
        return {}

    def end_round(self) -> None:
        self._ran = True
        if not self.failure:
            super().end_round()

    def next_busy_round(self) -> int | None:
        soonest, crossed = self._exchange()
        if crossed and soonest != self.round + 1:
            # Only mail between ranks is pending, and its receivers may all have returned.
            soonest, _ = self._exchange()
        elif crossed:
            super().next_busy_round()  # Drops what has just come for nodes that have returned.
        return soonest

    def _call_roll(self) -> None:
        """That takes all ranks, so it waits for the exchange."""

    def _exchange(self) -> tuple[int | None, bool]:
        """Pass the mail on. Returns the next busy round without that mail, and if there was any."""
        ranks = self._ranks
        outgoing: list[dict[int, Any]] = [{} for _ in range(ranks.size)]
        if not self.failure:
            for receiver in self.mail.keys() & self._abroad.keys():
                outgoing[self._abroad[receiver]][receiver] = self.mail.pop(receiver)
        status = super().next_busy_round(), any(outgoing), self._ran, bool(self.failure)
        self._ran, roll = False, self.roll_call.report()
        # Most rounds have no news but mail, and plain values are much faster to pickle.
        news = *status, None if roll == _NOTHING_TO_REPORT else roll
        parcels = [
            (*news, mail, None if to else self._relay.take()) for to, mail in enumerate(outgoing)
        ]
        busy, crossed, ran, failed, rolls, incoming, sights = zip(
            *ranks.exchange(parcels), strict=True
        )

        if any(failed):
            self._remains = ranks.share(self.remains())
        try:
            if any(rolls):
                self.roll_call.judge(self.round, [*filter(None, rolls)], failed=any(failed))
        except OutOfStep:  # All ranks come to the same verdict.
            self._remains = ranks.share(self.remains())
            raise
        if self._observers:
            retell(self._observers, sights, self.round if any(ran) and not any(failed) else None)
        if self.failure:
            ranks.fail(self.failure[1], precedence=self.failure[0])
        if any(failed):
            ranks.share(None)  # Raises the other rank's error.
        for mail in incoming:
            merge_mail(self.mail, mail)
        return min([round for round in busy if round is not None], default=None), any(crossed)

    def _waiting_anywhere(self) -> list[int]:
        self._exchange()  # The silence may have woken nodes on some ranks only.
        waiting = sorted(chain.from_iterable(self._ranks.share(list(self.running))))
        if waiting:
            self._remains = self._ranks.share(self.remains())
        return waiting
