"""A plan of faults at work on one network: who goes down or comes back, and what is held up."""

from bisect import insort
from collections import deque
from collections.abc import Container, Iterator, Mapping
from typing import Any

from congest_actors.model.faults.plan import FaultPlan, Outages
from congest_actors.model.topology import Link

Mail = dict[int, dict[int, Any]]
"""By receiver and the receiver's port."""


class Mishaps:
    def __init__(self, plan: FaultPlan, members: Container[int]) -> None:
        self.plan = plan
        self.late: dict[int, Mail] = {}
        """The mail that is held up, by the round of its arrival."""
        self._last_arrivals: dict[Link, int] = {}
        changes = sorted(
            (round, index, down)
            for index, outages in plan.crashes.items()
            if index in members
            for round, down in outages.changes
        )
        self._changes = deque(change[:2] for change in changes)
        self._restarts = deque(change[:2] for change in changes if not change[2])

    def switch(self, index: int, round: int, down: bool) -> int:
        """Add a crash or a restart, in a round that has not begun. Returns when it takes effect."""
        round = self.plan.crashes.setdefault(index, Outages()).change(round, down)
        insort(self._changes, (round, index))
        if not down:
            insort(self._restarts, (round, index))
        return round

    def changes_until(self, round: int) -> Iterator[tuple[int, int, bool]]:
        """Each round and node that is due, and whether the node is down from then on."""
        while self._changes and self._changes[0][0] <= round:
            when, index = self._changes.popleft()
            yield when, index, self.plan.is_down(index, when)

    def next_restart(self, now: int, *unreturned: Container[int]) -> int | None:
        while self._restarts:
            round, index = self._restarts[0]
            comes_back = self.plan.is_down(index, round - 1) and not self.plan.is_down(index, round)
            if round > now and comes_back and any(index in nodes for nodes in unreturned):
                return round
            self._restarts.popleft()
        return None

    def lose(self, mail: Mail, round: int) -> int:
        """Take from this round's mail what never arrives, and say how much that is."""
        lost = [link for link in links_in(mail) if self.plan.fate(round, *link) is None]
        for receiver, port in lost:
            del mail[receiver][port]
            if not mail[receiver]:
                del mail[receiver]
        return len(lost)

    def hold(self, mail: Mail, round: int) -> bool:
        """Keep the mail of this round until its arrival. Says whether any of it is late."""
        any_late = False
        for link in links_in(mail):
            drawn = round + (self.plan.fate(round, *link) or 1)
            arrival = self._last_arrivals[link] = max(drawn, self._last_arrivals.get(link, 0) + 1)
            receiver, port = link
            self.late.setdefault(arrival, {}).setdefault(receiver, {})[port] = mail[receiver][port]
            any_late |= arrival > round + 1
        return any_late


def links_in(mail: Mapping[int, Mapping[int, Any]]) -> Iterator[Link]:
    return ((receiver, port) for receiver, inbox in mail.items() for port in inbox)
