"""An emulator of the CONGEST model: write one async function, and run it on every node."""

from congest_actors.engines.links.engine import LinkEngine
from congest_actors.errors import (
    BandwidthExceeded,
    ChannelFull,
    Deadlock,
    InputError,
    InvalidMessage,
    InvariantBroken,
    ModelViolation,
    OutOfStep,
    RoundLimit,
)
from congest_actors.hosting.halting import Round
from congest_actors.hosting.live import LiveNetwork, open_network
from congest_actors.hosting.rank_zero import on_rank_zero
from congest_actors.hosting.runner import run, run_async
from congest_actors.hosting.stepped import SteppedNetwork
from congest_actors.meter import Meter
from congest_actors.model.cost import Cost, PhaseCost
from congest_actors.model.faults.given import Faults
from congest_actors.model.messages.encoding import message_bits
from congest_actors.model.messages.long_values import exchange
from congest_actors.model.news import NewWeight
from congest_actors.model.node import Inbox, Node
from congest_actors.model.ports import Ports
from congest_actors.model.result import Result

__version__ = "0.3.0"

__all__ = [
    "BandwidthExceeded",
    "ChannelFull",
    "Cost",
    "Deadlock",
    "Faults",
    "Inbox",
    "InputError",
    "InvalidMessage",
    "InvariantBroken",
    "LinkEngine",
    "LiveNetwork",
    "Meter",
    "ModelViolation",
    "NewWeight",
    "Node",
    "OutOfStep",
    "PhaseCost",
    "Ports",
    "Result",
    "Round",
    "RoundLimit",
    "SteppedNetwork",
    "exchange",
    "message_bits",
    "on_rank_zero",
    "open_network",
    "run",
    "run_async",
]
