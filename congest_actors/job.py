"""One run, fully described: what every engine takes."""

from collections.abc import Callable, Coroutine, Mapping, Sequence
from numbers import Integral
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import attrs

from congest_actors.errors import InputError
from congest_actors.faults import FaultPlan, Faults
from congest_actors.graphs import Loaded, clean
from congest_actors.topology import Topology

if TYPE_CHECKING:
    import networkx as nx

    from congest_actors.node import Node
    from congest_actors.observer import Observer

Output = TypeVar("Output")
Program = Callable[["Node"], Coroutine[Any, Any, Output]]

DEFAULT_BANDWIDTH_WORDS = 8


@attrs.frozen(eq=False, repr=False)
class Job(Generic[Output]):
    loaded: Loaded
    topology: Topology
    program: Program[Output]
    inputs: Mapping[Any, Any]
    seed: int
    bandwidth: int
    max_rounds: int | None
    stop_when_silent: bool
    faults: FaultPlan | None
    observers: "Sequence[Observer]"

    @classmethod
    def of(
        cls,
        graph: "nx.Graph[Any]",
        program: Program[Output],
        *,
        inputs: Mapping[Any, Any] | None = None,
        seed: int = 0,
        weight: str | None = "weight",
        bandwidth: int | None = None,
        max_value: int = 0,
        max_rounds: int | None = None,
        stop_when_silent: bool = False,
        faults: Faults | None = None,
        observers: "Sequence[Observer]" = (),
    ) -> "Job[Output]":
        """Check the arguments of `run`, and number the graph."""
        max_value = require_whole("max_value", max_value, at_least=0)
        if bandwidth is not None:
            bandwidth = require_whole("bandwidth", bandwidth, at_least=1)
        if max_rounds is not None:
            max_rounds = require_whole("max_rounds", max_rounds, at_least=0)
        if inputs is not None:
            require_mapping("inputs", inputs)
        if faults is not None and not isinstance(faults, Faults):
            raise InputError(f"faults must be a Faults, not a {type(faults).__name__}")
        loaded = clean_graph(graph, weight)
        topology = Topology.of(loaded.graph, seed, max_value)
        for name in inputs or ():
            if name not in topology.index:
                raise InputError(f"inputs has the key {name!r}, which is not a node of the graph")
        return cls(
            loaded,
            topology,
            program,
            inputs or {},
            seed,
            bandwidth or DEFAULT_BANDWIDTH_WORDS * topology.word_bits,
            max_rounds,
            stop_when_silent,
            FaultPlan(faults, topology, seed) if faults else None,
            observers,
        )


def clean_graph(graph: "nx.Graph[Any]", weight: str | None) -> Loaded:
    """Apply the graph policy. The default `weight` need not be present; any other name must."""
    return clean(graph, weight=None if weight == "weight" else weight)


def require_whole(name: str, value: object, *, at_least: int) -> int:
    """The value as a plain int, also if it came as NumPy's."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < at_least:
        raise InputError(f"{name} must be a whole number, at least {at_least}, not {value!r}")
    return int(value)


def require_mapping(name: str, value: object) -> None:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be a mapping by node, not a {type(value).__name__}")
