"""Errors that say whose fault it is: the input's, or the node program's."""

import os
import traceback
from collections.abc import Hashable
from typing import Any, NamedTuple


class InputError(ValueError):
    """A graph, file or option that cannot be used. The message is one line and names the cause."""


class ModelViolation(Exception):
    """A node program broke a rule of the CONGEST model.

    It has the `problem`, the `node`, the `round` and the `port`, which is None if none is involved.
    """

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


class Waiting(NamedTuple):
    """The nodes that wait at one line of the user's code, in one phase."""

    file: str
    line: int
    phase: str
    nodes: tuple[Any, ...]


class Stuck(ModelViolation):
    waiting: tuple[Waiting, ...] = ()
    """Where the programs that have not returned are, the largest group first."""


class Deadlock(Stuck):
    """Nodes wait for mail in a silent network.

    `waiting` groups them, each group with its `file`, `line`, `phase` and `nodes`.
    """


class OutOfStep(ModelViolation):
    """A protocol needs the nodes together, and they entered it apart or with mail in flight."""

    REMEDY = "Run the step before it in protocols.in_step, or let all sleep_until one later round"

    @classmethod
    def in_flight(cls, protocol: str) -> str:
        return f"entered {protocol} with an earlier message still in flight. {cls.REMEDY}"


class RoundLimit(Stuck):
    """The run would go past `max_rounds`. It has `waiting`, as a `Deadlock` does."""


class InvariantBroken(ModelViolation):
    """The run's `invariant` failed after this `round`. Its `node` is None."""

    def __str__(self) -> str:
        return f"round {self.round}: {self.problem}"


_PACKAGE = os.path.dirname(__file__) + os.sep
_EXAMPLES = tuple(os.path.join(_PACKAGE, "scenarios", name) for name in ("cookbook", "scripts"))


def is_ours(file: str) -> bool:
    """Whether a frame in this file is the emulator's or a shipped protocol's, not the user's."""
    return file.startswith(_PACKAGE) and not file.startswith(_EXAMPLES)


def users_line(error: BaseException) -> str:
    """Where the user's own code was, in brackets, if a program has any on the error's stack."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if not is_ours(frame.filename)]
    return f" ({os.path.basename(own[-1].filename)}, line {own[-1].lineno})" if own else ""


_BLAME = "raised by the program of node"


def blame_node(error: Exception, node: Hashable, round: int) -> None:
    """Note on a program's own exception where it was raised."""
    error.add_note(f"{_BLAME} {node!r} in round {round}")


def blame_of(error: BaseException) -> str | None:
    """The note that `blame_node` left, if the error came from a node program."""
    return next((note for note in getattr(error, "__notes__", ()) if note.startswith(_BLAME)), None)
