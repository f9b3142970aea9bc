"""All that a node program can see and do."""

from collections.abc import Awaitable, Callable, Coroutine, Mapping, Sequence
from contextlib import AbstractContextManager
from random import Random
from typing import Any, NoReturn, Protocol, TypeVar, runtime_checkable

from congest_actors.errors import ModelViolation

Inbox = Mapping[int, Any]
"""One round's mail, from port to message, in port order."""


class _Absent:
    """Hides an inherited member, so that the instance's own or its `__getattr__` is found."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> NoReturn:
        raise AttributeError(f"{owner.__name__} stands in for a Node, but has no {self._name!r}")


@runtime_checkable
class Node(Protocol):
    """One node's view of the network. A program is given the emulator's, or a stand-in for it."""

    __slots__ = ()

    def __init_subclass__(cls, **options: Any) -> None:
        """The members below are empty. A subclass must not inherit a `send` that does nothing."""
        super().__init_subclass__(**options)
        for name, member in vars(Node).items():
            if not name.startswith("_") and getattr(cls, name, None) is member:
                setattr(cls, name, _Absent(name))

    @property
    def id(self) -> int:
        """A unique integer of at most one word."""

    @property
    def input(self) -> Any:
        """This node's entry in `inputs`, or None."""

    @property
    def edge_inputs(self) -> Sequence[Any]:
        """Each port's entry in `edge_inputs`, or None."""

    @property
    def weights(self) -> tuple[int, ...]:
        """The non-negative integer weight of each port's edge."""

    @property
    def n(self) -> int:
        """The number of nodes in the whole graph, over all its components."""

    @property
    def ports(self) -> range:
        """0 … degree − 1."""

    @property
    def round(self) -> int:
        """The current round, from 0."""

    @property
    def word_bits(self) -> int:
        """Enough bits for an id, or for the length of any path."""

    @property
    def bandwidth(self) -> float:
        """The most bits that one message may have: an int, or `math.inf` in the LOCAL model."""

    @property
    def model(self) -> str:
        """Either "congest", or "broadcast", where all ports must get the same message."""

    @property
    def rng(self) -> Random:
        """This node's private randomness."""

    def random(self) -> float:
        """A private uniform number in [0, 1), apart from `rng` and without its 3 kB of state."""

    def send(self, port: int, message: object) -> None:
        """Send a message, for the neighbour to read in the next round."""

    def broadcast(self, message: object) -> None:
        """Send one message on every port."""

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        """Sleep until mail comes, or until the round `until`, and return that round's inbox.

        The inbox is empty at a deadline without mail, and when `stop_when_silent` ends the run.
        """

    def next_round(self) -> Awaitable[Inbox]:
        """Wait for the next round, and return its inbox, which may be empty."""

    def phase(self, name: str) -> AbstractContextManager[None]:
        """Charge the cost of a `with` block to `name`. This has no effect on the run."""

    def show(self, **state: object) -> None:
        """Publish state to traces and replays. This has no effect on the run."""

    def require_in_step(self, protocol: str) -> None:
        """Demand that the whole component calls this in this round, with nothing in flight.

        Otherwise the run ends with `OutOfStep`. It costs nothing, and tells the node nothing.
        """

    def refuse(self, kind: type[ModelViolation], problem: str, port: int | None = None) -> NoReturn:
        """End the run with a violation at this node, which no `except` can hide."""


Output = TypeVar("Output")
Program = Callable[[Node], Coroutine[Any, Any, Output]]
