"""Errors that say whose fault it is: the input's, or the node program's."""

from collections.abc import Hashable
from typing import Any


class InputError(ValueError):
    """A graph, file or option that cannot be used. The message is one line and names the cause."""


class ModelViolation(Exception):
    """A node program broke a rule of the CONGEST model. `port` is None if no port is involved."""

    def __init__(self, problem: str, node: Hashable, round: int, port: int | None = None) -> None:
        on_port = "" if port is None else f", port {port}"
        super().__init__(f"node {node!r}{on_port}, round {round}: {problem}")
        self.problem = problem
        self.node = node
        self.round = round
        self.port = port

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problem, self.node, self.round, self.port), self.__dict__


class BandwidthExceeded(ModelViolation):
    """A message has more bits than an edge carries in one round."""


class ChannelFull(ModelViolation):
    """A second message was sent on one port in one round."""

    SECOND = "a channel holds one message a round; this is the second"


class InvalidMessage(ModelViolation):
    """A message has no encoding, or its port does not exist."""


class Deadlock(ModelViolation):
    """Nodes wait for mail in a silent network."""


class OutOfStep(ModelViolation):
    """A protocol needs the nodes together, and they entered it apart or with mail in flight."""

    REMEDY = "Run the step before it in protocols.in_step, or let all sleep_until one later round"

    @classmethod
    def in_flight(cls, protocol: str) -> str:
        return f"entered {protocol} with an earlier message still in flight. {cls.REMEDY}"


class RoundLimit(ModelViolation):
    """The run would go past `max_rounds`."""


_BLAME = "raised by the program of node"


def blame_node(error: Exception, node: Hashable, round: int) -> None:
    """Note on a program's own exception where it was raised."""
    error.add_note(f"{_BLAME} {node!r} in round {round}")


def blame_of(error: BaseException) -> str | None:
    """The note that `blame_node` left, if the error came from a node program."""
    return next((note for note in getattr(error, "__notes__", ()) if note.startswith(_BLAME)), None)
