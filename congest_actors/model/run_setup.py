"""What a run is given: all that its result depends on."""

from collections.abc import Mapping
from typing import Any, Generic

import attrs

from congest_actors.model.faults.plan import FaultPlan
from congest_actors.model.graph import Loaded
from congest_actors.model.node import Output, Program
from congest_actors.model.topology import Topology


@attrs.frozen(eq=False, repr=False)
class Setup(Generic[Output]):
    loaded: Loaded
    topology: Topology
    program: Program[Output]
    inputs: Mapping[Any, Any]
    edge_inputs: Mapping[int, tuple[Any, ...]]
    """By node index and port, for the nodes that have any."""
    seed: int
    bandwidth: float
    model: str
    anonymous: bool
    max_rounds: int | None
    stop_when_silent: bool
    faults: FaultPlan | None
