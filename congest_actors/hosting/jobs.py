"""From a caller's graph and options to a checked `Job`."""

from collections.abc import Mapping, Sequence
from math import inf
from typing import Any, TypedDict

from congest_actors.errors import InputError
from congest_actors.graphs import clean
from congest_actors.hosting.checks import Invariant, InvariantJudge
from congest_actors.hosting.node_options import by_port, checked_ids, checked_ports
from congest_actors.model.argument_checks import checked_seed, require_mapping, require_whole
from congest_actors.model.faults.given import Faults
from congest_actors.model.faults.plan import FaultPlan
from congest_actors.model.graph import Graph, Loaded
from congest_actors.model.job import Job
from congest_actors.model.node import Output, Program
from congest_actors.model.observer import Observer, as_observer
from congest_actors.model.topology import Topology

DEFAULT_BANDWIDTH_WORDS = 8
MODELS = ("congest", "broadcast")


class JobOptions(TypedDict, total=False):
    """The keywords of `prepare_job`; `run` describes them."""

    inputs: Mapping[Any, Any] | None
    edge_inputs: Mapping[tuple[Any, Any], Any] | None
    ids: Mapping[Any, int] | None
    ports: Mapping[Any, Sequence[Any]] | None
    anonymous: bool
    directed: bool
    seed: int
    weight: str | None
    bandwidth: float | None
    model: str
    max_value: int
    max_rounds: int | None
    stop_when_silent: bool
    faults: Faults | None
    invariant: Invariant | None
    observers: Sequence[Observer]


def prepare_job(
    graph: Graph,
    program: Program[Output],
    *,
    inputs: Mapping[Any, Any] | None = None,
    edge_inputs: Mapping[tuple[Any, Any], Any] | None = None,
    ids: Mapping[Any, int] | None = None,
    ports: Mapping[Any, Sequence[Any]] | None = None,
    anonymous: bool = False,
    directed: bool = False,
    seed: int = 0,
    weight: str | None = "weight",
    bandwidth: float | None = None,
    model: str = "congest",
    max_value: int = 0,
    max_rounds: int | None = None,
    stop_when_silent: bool = False,
    faults: Faults | None = None,
    invariant: Invariant | None = None,
    observers: Sequence[Observer] = (),
) -> Job[Output]:
    """Check the arguments of `run`, and number the graph."""
    seed, observers = checked_seed(seed), list(map(as_observer, observers))
    if anonymous and ids is not None:
        raise InputError(
            "the nodes of an anonymous network have no ids, so give only one of the two"
        )
    max_value = require_whole("max_value", max_value, at_least=0)
    if model not in MODELS:
        choices = f"choose from {', '.join(MODELS)}. LOCAL is a bandwidth of inf"
        raise InputError(f"unknown model {model!r}; {choices}")
    if bandwidth is not None and bandwidth != inf:
        bandwidth = require_whole("bandwidth", bandwidth, at_least=1)
    if max_rounds is not None:
        max_rounds = require_whole("max_rounds", max_rounds, at_least=0)
    if inputs is not None:
        require_mapping("inputs", inputs)
    if faults is not None and not isinstance(faults, Faults):
        raise InputError(f"faults must be a Faults, not a {type(faults).__name__}")
    loaded = clean_graph(graph, weight, directed)
    chosen_ids = None if ids is None else checked_ids(ids, loaded.graph)
    chosen_ports = None if ports is None else checked_ports(ports, loaded.graph)
    topology = Topology.of(loaded.graph, seed, max_value, chosen_ids, chosen_ports, directed)
    for name in inputs or ():
        if name not in topology.index:
            raise InputError(f"inputs has the key {name!r}, which is not a node of the graph")
    return Job(
        loaded,
        topology,
        program,
        inputs or {},
        {} if edge_inputs is None else by_port(edge_inputs, topology),
        seed,
        bandwidth or DEFAULT_BANDWIDTH_WORDS * topology.word_bits,
        model,
        bool(anonymous),
        max_rounds,
        stop_when_silent,
        FaultPlan(faults, topology, seed) if faults else None,
        observers if invariant is None else [*observers, InvariantJudge(invariant)],
    )


def clean_graph(graph: Graph, weight: str | None, directed: bool = False) -> Loaded:
    """Apply the graph policy. The default `weight` need not be present; any other name must."""
    if weight == "weight":
        return clean(graph, directed=directed)
    return clean(graph, weight=weight, directed=directed)
