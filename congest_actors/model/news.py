"""What a host hands to the nodes while they run: news, and new weights."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, Protocol

import attrs

from congest_actors.model.job import Job
from congest_actors.model.topology import Link


@attrs.frozen
class NewWeight:
    """The news that the edge behind `port` now has this `weight`, in the network's units."""

    port: int
    weight: int


class Weighted(Protocol):
    def _reweigh(self, port: int, weight: int) -> None: ...


@attrs.define
class _Change:
    ends: tuple[Link, Link]
    weight: int
    done: bool = False


class _Item(NamedTuple):
    since: int
    value: Any
    change: _Change | None = None


class Newsdesk:
    """Keeps each node's news until it listens, and a new weight until both ends do."""

    def __init__(
        self, job: Job[Any], running: Mapping[int, Weighted], down: Mapping[int, Weighted]
    ) -> None:
        self.listeners: set[int] = set()
        self.pending = defaultdict[int, list[_Item]](list)
        self.delivered: dict[int, tuple[Any, ...]] = {}
        """For the listeners of this round to take."""
        self._job = job
        self._running = running
        self._down = down

    def tell(self, since: int, index: int, value: object) -> None:
        if self._node(index) and self._down_from(index, since) != since:
            self.pending[index].append(_Item(since, value))

    def reweigh(self, since: int, link: Link, weight: int) -> None:
        change = _Change((link, self._job.topology.reverse(link)), weight)
        for index, port in change.ends:
            if self._node(index):
                self.pending[index].append(_Item(since, NewWeight(port, weight), change))

    def next_round(self, now: int) -> int | None:
        """The first round after `now` in which a node gets news, if no other wakes before it."""
        soonest = None
        for index in self.pending.keys() & self.listeners:
            for item in self.pending[index]:
                if soonest is not None and max(item.since, now + 1) >= soonest:
                    break
                soonest = earliest(soonest, self._due(item, now + 1))
        return soonest

    def deliver(self, round: int) -> Iterator[int]:
        """Hand the listeners their news, and name them."""
        for index in sorted(self.pending.keys() & self.listeners):
            if news := self.take(index, round):
                self.delivered[index] = news
                for observer in self._job.observers:
                    observer.heard(round, index, news)
                yield index

    def take(self, index: int, round: int) -> tuple[Any, ...]:
        """All that is due for this node. New weights take effect."""
        news, left = [], []
        for item in self.pending.pop(index, ()):
            if self._due(item, round) != round:
                left.append(item)
                continue
            news.append(item.value)
            if item.change and not item.change.done:
                self._apply(item.change, round)
        if left:
            self.pending[index] = left
        return tuple(news)

    def _due(self, item: _Item, round: int) -> int | None:
        """From this round on. An end that does not listen is waited for, until it goes down."""
        round = max(round, item.since)
        if item.change and not item.change.done:
            for index, _ in item.change.ends:
                if index in self._running and index not in self.listeners:
                    return self._down_from(index, round)
        return round

    def _apply(self, change: _Change, round: int) -> None:
        change.done = True
        for index, port in change.ends:
            if node := self._node(index):
                node._reweigh(port, change.weight)
        for observer in self._job.observers:
            observer.reweighed(round, *change.ends[0], change.weight)

    def _node(self, index: int) -> Weighted | None:
        return self._running.get(index) or self._down.get(index)

    def _down_from(self, index: int, round: int) -> int | None:
        return self._job.faults.down_from(index, round) if self._job.faults else None


def earliest(*rounds: int | None) -> int | None:
    return min((round for round in rounds if round is not None), default=None)
