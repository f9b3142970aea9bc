"""An emulator of the CONGEST model: write one async function, and run it on every node."""

from congest_actors.cost import Cost, PhaseCost
from congest_actors.encoding import message_bits
from congest_actors.engines.links import LinkEngine
from congest_actors.errors import (
    BandwidthExceeded,
    ChannelFull,
    Deadlock,
    InputError,
    InvalidMessage,
    ModelViolation,
    RoundLimit,
)
from congest_actors.faults import Faults
from congest_actors.live import LiveNetwork, Round, open_network
from congest_actors.node import Inbox, Node
from congest_actors.result import Result
from congest_actors.runner import run, run_async

__all__ = [
    "BandwidthExceeded",
    "ChannelFull",
    "Cost",
    "Deadlock",
    "Faults",
    "Inbox",
    "InputError",
    "InvalidMessage",
    "LinkEngine",
    "LiveNetwork",
    "ModelViolation",
    "Node",
    "PhaseCost",
    "Result",
    "Round",
    "RoundLimit",
    "message_bits",
    "open_network",
    "run",
    "run_async",
]
