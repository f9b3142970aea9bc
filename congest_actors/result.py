"""What a run returns."""

from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, Generic

import attrs

from congest_actors.cost import Cost, Ledger, total_cost
from congest_actors.graphs import Note
from congest_actors.job import Job, Output


@attrs.define(eq=False)
class Outcome:
    """What became of some of a run's nodes, by index."""

    ledger: Ledger = attrs.Factory(Ledger)
    outputs: dict[int, Any] = attrs.Factory(dict)
    crashed: list[int] = attrs.Factory(list)
    lost_messages: int = 0


@attrs.frozen(slots=False)
class Result(Generic[Output]):
    """The outputs, keyed by the graph's nodes, and what they cost."""

    outputs: dict[Any, Output] = attrs.field(repr=False)
    cost: Cost
    crashed: frozenset[Any] = attrs.field(repr=False)
    lost_messages: int = attrs.field(repr=False)
    _job: Job[Output] = attrs.field(eq=False, repr=False)

    @cached_property
    def ids(self) -> dict[Any, int]:
        """The id that each node had inside the network."""
        topology = self._job.topology
        return {name: topology.ids[topology.index[name]] for name in self.outputs}

    @property
    def scale(self) -> int:
        """The factor by which weights were multiplied to make them whole."""
        return self._job.topology.scale

    @property
    def notes(self) -> tuple[Note, ...]:
        """The changes made to the graph on its way in."""
        return self._job.loaded.notes

    def neighbour(self, node: Hashable, port: int) -> Any:
        """The node at the far end of a port."""
        topology = self._job.topology
        return topology.names[topology.links[topology.index[node]][port][0]]


def conclude(job: Job[Output], outcomes: Sequence[Outcome]) -> Result[Output]:
    """Put the outcomes of all nodes together, and tell the observers."""
    names, index = job.topology.names, job.topology.index
    outputs = {i: output for outcome in outcomes for i, output in outcome.outputs.items()}
    result = Result(
        {name: outputs[index[name]] for name in job.loaded.graph},
        total_cost([outcome.ledger for outcome in outcomes], job.bandwidth),
        frozenset(names[i] for outcome in outcomes for i in outcome.crashed),
        sum(outcome.lost_messages for outcome in outcomes),
        job,
    )
    for observer in job.observers:
        observer.finished(result)
    return result
