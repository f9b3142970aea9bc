"""`Faults` in terms of one topology. The answers do not depend on the order of the questions."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from hashlib import blake2b
from itertools import groupby

import attrs

from congest_actors.model.faults.given import Faults, Rounds, Span, spans_of
from congest_actors.model.topology import Link, Topology


@attrs.define
class Outages:
    """When a node or a link is down."""

    changes: list[tuple[int, bool]] = attrs.Factory(list)
    """In order: a round, and whether it is down from then on."""

    @classmethod
    def of(cls, spans: Iterable[Span]) -> "Outages":
        outages = cls()
        for start, stop in spans:
            outages.change(start, down=True)
            if stop is not None:
                outages.change(stop, down=False)
        return outages

    def covers(self, round: int) -> bool:
        place = bisect_right(self.changes, (round, True))
        return place > 0 and self.changes[place - 1][1]

    def change(self, round: int, down: bool) -> int:
        """Returns the round from which it holds, since an outage lasts a round at least."""
        if not down and self.covers(round) and not self.covers(round - 1):
            round += 1
        end = bisect_right(self.changes, (round, True))
        replaced = end > 0 and self.changes[end - 1][0] == round
        self.changes[end - replaced : end] = [(round, down)]
        return round

    def spans(self) -> Iterator[Span]:
        runs = groupby(self.changes, key=lambda change: change[1])
        for down, changes in runs:
            if down:
                start = next(changes)[0]
                yield start, next((next(ups)[0] for _, ups in runs), None)


class FaultPlan:
    """A link is named by its receiver and that one's port."""

    def __init__(self, faults: Faults, topology: Topology, seed: int) -> None:
        self._seed = seed
        self._loss_below = faults.loss * 2**64
        self.delay = int(faults.delay)
        self.crashes = {
            topology.index_of(name, "a fault"): Outages.of(spans_of(name, rounds))
            for name, rounds in faults.crashes.items()
        }
        self.drops = {
            topology.link(*pair, "a fault"): Outages.of(spans_of(pair, rounds))
            for pair, rounds in faults.drops.items()
        }
        self.failures: dict[Link, Outages] = {}
        named = defaultdict[Link, list[Rounds]](list)  # An edge may be named from both ends.
        for edge, rounds in faults.link_failures.items():
            link = topology.link(*edge, "a fault")
            link = min(link, topology.reverse(link))
            named[link].append(rounds)
            self.edge(topology, link).changes = Outages.of(spans_of(edge, *named[link])).changes

    @property
    def loses_any(self) -> bool:
        return bool(self._loss_below or self.failures or self.drops)

    def edge(self, topology: Topology, link: Link) -> Outages:
        """The outages that both directions share, for a host to change."""
        outages = self.failures.setdefault(link, Outages())
        return self.failures.setdefault(topology.reverse(link), outages)

    def is_down(self, index: int, round: int) -> bool:
        return index in self.crashes and self.crashes[index].covers(round)

    def down_from(self, index: int, round: int) -> int | None:
        """The first round, from this one on, in which the node is down."""
        if self.is_down(index, round):
            return round
        changes = self.crashes[index].changes if index in self.crashes else ()
        return next((start for start, down in changes if down and start > round), None)

    def fate(self, round: int, receiver: int, port: int) -> int | None:
        """How many rounds what is sent over this link in `round` takes. None if it is lost."""
        for outages in self.failures, self.drops:
            if (receiver, port) in outages and outages[receiver, port].covers(round):
                return None
        if self._loss_below and self._draw(f"{round} {receiver} {port}") < self._loss_below:
            return None
        return 1 + (self.delay and self._draw(f"{round} {receiver} {port} late") % (self.delay + 1))

    def _draw(self, event: str) -> int:
        return int.from_bytes(blake2b(f"{self._seed} {event}".encode(), digest_size=8).digest())
