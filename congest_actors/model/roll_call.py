"""The check behind `OutOfStep`: a component's nodes enter a protocol all at once, or not at all.

When only some enter, the run is lost. Those are held where they are, and the others go on for a
while, so that the error can say in which round the next one came. No node learns anything.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Sequence
from math import inf
from typing import NamedTuple

from congest_actors.errors import OutOfStep
from congest_actors.model.topology import Component, Topology

PATIENCE = 1000
"""For how many rounds a run goes on for the sake of a late node."""


class Someone(NamedTuple):
    """Errors name the least node, so that the order of tasks does not choose it."""

    number: int
    name: Hashable


class Report(NamedTuple):
    """One round, as the nodes in one process saw it."""

    entries: dict[tuple[str, Component], tuple[int, Someone]]
    """How many nodes of a component entered a protocol, and the least of them."""
    hasty: tuple[Someone, int, str] | None
    absent: Someone | None
    first_fault: float


class _FalseStart(NamedTuple):
    protocol: str
    component: Component
    early: Someone
    round: int


class RollCall:
    """Nodes write to `entered` and `hasty`, and `call` judges them after each round.

    Where several processes hold the `members`, each must `judge` the `report`s of all instead.
    A `with` block around the run turns whatever follows a false start into `OutOfStep`.
    """

    def __init__(self, topology: Topology, members: Collection[int]) -> None:
        self.entered: defaultdict[str, set[int]] = defaultdict(set)
        self.hasty: dict[int, tuple[int, str]] = {}
        """The nodes that entered with a message in flight, with its port and the protocol."""
        self.held: set[int] = set()
        self._topology = topology
        self._members = members
        self._false_start: _FalseStart | None = None
        self._absent: Someone | None = None
        self._first_fault = inf

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        unexplained = isinstance(error, Exception | None) and not isinstance(error, OutOfStep)
        if self._false_start and self._absent and unexplained:
            raise self._late(self._false_start, f"node {self._absent.name!r} did not") from error

    def excuse(self, round: int) -> None:
        """A fault is felt from this round on, and nodes cannot be expected to stay together."""
        self._first_fault = min(self._first_fault, round)

    def call(self, round: int) -> None:
        if self.hasty or self._false_start or (self.entered and not self._all_or_none()):
            self.judge(round, [self.report()])
        self.entered.clear()

    def report(self) -> Report:
        entries = {}
        for protocol, indexes in self.entered.items():
            component_of = self._topology.components.__getitem__
            descending = sorted(indexes, reverse=True)
            components = list(map(component_of, descending))
            least = dict(zip(components, descending, strict=True))
            for component, count in Counter(components).items():
                entries[protocol, component] = count, self._someone(least[component])
        first = min(self.hasty, default=None)
        hasty = None if first is None else (self._someone(first), *self.hasty[first])
        return Report(entries, hasty, self._absent, self._first_fault)

    def judge(self, round: int, reports: Sequence[Report], failed: bool = False) -> None:
        """Raises `OutOfStep`. In a round that `failed`, the error is why a node is missing."""
        self._first_fault = min(report.first_fault for report in reports)
        self._absent = min(filter(None, (report.absent for report in reports)), default=None)
        if failed:
            return
        entries: dict[tuple[str, Component], tuple[int, Someone]] = {}
        for report in reports:
            for key, (count, least) in report.entries.items():
                so_far, other = entries.get(key, (0, least))
                entries[key] = so_far + count, min(least, other)
        if start := self._false_start:
            if late := entries.get((start.protocol, start.component)):
                raise self._late(start, f"node {late[1].name!r} in round {round}")
            if self._absent and round > start.round + PATIENCE:
                raise self._late(start, f"node {self._absent.name!r} did not")
        elif round < self._first_fault:
            self._find_false_start(round, entries)
        hasty = min(filter(None, (report.hasty for report in reports)), default=None)
        if hasty and not self._false_start:
            raise OutOfStep(OutOfStep.in_flight(hasty[2]), hasty[0].name, round, hasty[1])
        self.entered.clear()
        self.hasty.clear()

    def _all_or_none(self) -> bool:
        """The usual case, which needs no look at the components."""
        return all(len(indexes) == len(self._topology.ids) for indexes in self.entered.values())

    def _find_false_start(
        self, round: int, entries: dict[tuple[str, Component], tuple[int, Someone]]
    ) -> None:
        starts = [
            _FalseStart(protocol, component, least, round)
            for (protocol, component), (count, least) in entries.items()
            if count < component.size
        ]
        if start := min(starts, key=lambda start: start.early.number, default=None):
            self._false_start, self.held = start, self.entered[start.protocol]
            components = self._topology.components
            absent = [
                index
                for index in self._members
                if components[index] == start.component and index not in self.held
            ]
            self._absent = self._someone(min(absent)) if absent else None

    def _someone(self, index: int) -> Someone:
        return Someone(index, self._topology.names[index])

    def _late(self, start: _FalseStart, other: str) -> OutOfStep:
        problem = (
            f"entered {start.protocol} in round {start.round}, but {other}."
            f" All nodes of a component must enter it in the same round. {OutOfStep.REMEDY}"
        )
        return OutOfStep(problem, start.early.name, start.round)
