"""The public names. Each is imported when it is first used, so that commands start quickly."""

from . import errors as errors, graphs as graphs
from .engines.links.engine import LinkEngine as LinkEngine
from .errors import (
    BandwidthExceeded as BandwidthExceeded,
    ChannelFull as ChannelFull,
    Deadlock as Deadlock,
    InputError as InputError,
    InvalidMessage as InvalidMessage,
    InvariantBroken as InvariantBroken,
    ModelViolation as ModelViolation,
    OutOfStep as OutOfStep,
    RoundLimit as RoundLimit,
)
from .hosting.halting import Round as Round
from .hosting.live import LiveNetwork as LiveNetwork, open_network as open_network
from .hosting.rank_zero import on_rank_zero as on_rank_zero
from .hosting.runner import run as run, run_async as run_async
from .hosting.stepped import SteppedNetwork as SteppedNetwork
from .meter import Meter as Meter
from .model.cost import Cost as Cost, PhaseCost as PhaseCost
from .model.faults.given import Faults as Faults
from .model.messages.encoding import message_bits as message_bits
from .model.messages.long_values import exchange as exchange
from .model.news import NewWeight as NewWeight
from .model.node import Inbox as Inbox, Node as Node
from .model.ports import Ports as Ports
from .model.result import Result as Result

__version__: str
