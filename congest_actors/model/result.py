"""What a run returns."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any, Generic

import attrs

from congest_actors.model.cost import Cost, Ledger
from congest_actors.model.graph import Note
from congest_actors.model.node import Output
from congest_actors.model.ports import DEEPEST, by_name
from congest_actors.model.run_setup import Setup


@attrs.define(eq=False)
class Outcome:
    """What became of some of a run's nodes, by index."""

    ledger: Ledger = attrs.Factory(Ledger)
    outputs: dict[int, Any] = attrs.Factory(dict)
    crashed: set[int] = attrs.Factory(set)
    lost_messages: int = 0


@attrs.frozen(slots=False)
class Result(Generic[Output]):
    """What a run gave, and what it cost.

    Attributes:
        outputs: What each program returned, keyed by the graph's nodes.
        cost: A `Cost`.
        crashed: The nodes that were down at the end.
        lost_messages: How many the faults took.
    """

    outputs: dict[Any, Output] = attrs.field(repr=False)
    cost: Cost
    crashed: frozenset[Any] = attrs.field(repr=False)
    lost_messages: int = attrs.field(repr=False)
    _setup: Setup[Output] = attrs.field(eq=False, repr=False)

    @cached_property
    def ids(self) -> dict[Any, int]:
        """The id that each node had inside the network."""
        topology = self._setup.topology
        return {name: topology.ids[topology.index[name]] for name in self.outputs}

    @property
    def named_outputs(self) -> dict[Any, Any]:
        """The `outputs` as a check gets them, with the neighbours' names for any `Ports`."""
        topology = self._setup.topology
        return {
            name: by_name(output, topology, topology.index[name], DEEPEST)
            for name, output in self.outputs.items()
        }

    @property
    def inputs(self) -> dict[Any, Any]:
        """Each node's input, or None."""
        return {name: self._setup.inputs.get(name) for name in self.outputs}

    @property
    def scale(self) -> int:
        """The factor by which weights were multiplied to make them whole."""
        return self._setup.topology.scale

    @property
    def notes(self) -> tuple[Note, ...]:
        """The changes made to the graph on its way in."""
        return self._setup.loaded.notes

    def neighbour(self, node: Hashable, port: int) -> Any:
        """The node at the far end of a `port` of `node`."""
        topology = self._setup.topology
        return topology.names[topology.neighbours[topology.index[node]][port]]
