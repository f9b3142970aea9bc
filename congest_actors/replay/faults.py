"""What faults did in a run: to each message, and to nodes and links."""

from collections.abc import Collection, Iterator, Mapping
from typing import Any

from congest_actors.model.faults.mishaps import Mishaps, links_in
from congest_actors.model.faults.plan import FaultPlan
from congest_actors.model.result import Result
from congest_actors.model.topology import Link, Topology

Mail = Mapping[int, Mapping[int, Any]]
Outage = tuple[int, int | None, str, int, int | None]
"""Its first round, the first after it, its kind, and a node with, for a link, its neighbour."""


class FaultLog:
    """Follows a plan, to which a host may still add."""

    def __init__(self, plan: FaultPlan) -> None:
        self.returned_in: dict[int, int] = {}
        self._plan = plan
        self._channels = Mishaps(plan, members=())

    def restarted(self, round: int, woken: Collection[int]) -> list[int]:
        plan = self._plan
        return [node for node in woken if plan.is_down(node, round - 1)] if plan.crashes else []

    def fates(self, round: int, mail: Mail) -> tuple[list[Link], dict[Link, int]]:
        """The lost messages of each round in turn, and how many rounds the late ones take."""
        if not (self._plan.loses_any or self._plan.delay):
            return [], {}
        passing = {receiver: dict(inbox) for receiver, inbox in mail.items()}
        self._channels.lose(passing, round)
        lost = [link for link in links_in(mail) if link[1] not in passing.get(link[0], ())]
        if self._plan.delay:
            self._channels.hold(passing, round)
        held, self._channels.late = self._channels.late, {}
        held.pop(round + 1, None)
        return lost, {link: arrival - round for arrival in held for link in links_in(held[arrival])}

    def facts(
        self, topology: Topology, result: Result[Any] | None, end: int
    ) -> dict[str, Any] | None:
        plan = self._plan
        if not (plan.crashes or plan.loses_any or plan.delay):
            return None
        outages = [
            (start, stop if stop is not None and stop <= end else None, *what)
            for start, stop, *what in (*self._crashes(topology, result, end), *self._cuts(topology))
            if start <= end or what[0] == "crash"
        ]
        return {"outages": sorted(outages, key=lambda outage: outage[0]), "delay": plan.delay}

    def _crashes(
        self, topology: Topology, result: Result[Any] | None, end: int
    ) -> Iterator[Outage]:
        """Not of a node that had returned. A run may end with a crash, after its last round."""
        for node, outages in self._plan.crashes.items():
            ends_down = result is not None and topology.names[node] in result.crashed
            last = self._plan.down_from(node, end) if ends_down else self.returned_in.get(node, end)
            for start, stop in outages.spans():
                if last is not None and start <= last:
                    yield start, stop, "crash", node, None

    def _cuts(self, topology: Topology) -> Iterator[Outage]:
        for kind, links in ("failure", self._plan.failures), ("drop", self._plan.drops):
            for (receiver, port), outages in links.items():
                sender = topology.neighbours[receiver][port]
                if kind == "drop" or receiver > sender:
                    yield from ((*span, kind, sender, receiver) for span in outages.spans())
