"""One rank's part of a network. `Network` has the rules; this adds the exchange between rounds."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain
from typing import Any

import attrs

from congest_actors.engines.direct import park
from congest_actors.engines.mpi.ranks import Ranks
from congest_actors.engines.mpi.relay import Relay, merge_mail, retell
from congest_actors.errors import Deadlock, RoundLimit
from congest_actors.model.job import Job
from congest_actors.model.network import Inboxes, Network


class Shard(Network):
    """The nodes that `owners` gives to this rank. A rank never raises a round's error alone.

    With `detailed`, the job's observers are shown all ranks' mail and states, not only the rounds.
    """

    def __init__(self, job: Job[Any], ranks: Ranks, owners: Sequence[int], detailed: bool) -> None:
        self._ranks = ranks
        self._observers = job.observers
        self._relay = Relay()
        self._ran = False
        members = [index for index, owner in enumerate(owners) if owner == ranks.rank]
        self._abroad = {
            other: owners[other]
            for index in members
            for other, _ in job.topology.links[index]
            if owners[other] != ranks.rank
        }
        """The rank of each neighbour that is on another one."""
        super().__init__(
            attrs.evolve(job, observers=[self._relay] if detailed else []), park, members
        )

    def _rounds(self) -> Iterator[Inboxes]:
        yield from super()._rounds()
        if waiting := self._waiting_anywhere():
            raise super().deadlock(waiting)

    def deadlock(self, waiting: list[int]) -> Deadlock:
        return super().deadlock(self._waiting_anywhere())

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
        parcels = [
            (*status, roll, mail, None if to else self._relay.take())
            for to, mail in enumerate(outgoing)
        ]
        busy, crossed, ran, failed, rolls, incoming, sights = zip(
            *ranks.exchange(parcels), strict=True
        )

        self.roll_call.judge(self.round, rolls, failed=any(failed))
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
        return sorted(chain.from_iterable(self._ranks.share(list(self.running))))
