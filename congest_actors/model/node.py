"""All that a node program can see and do.

Users wrap their node in stand-ins of their own, and those must outlive every release. So the
members of `Node` are of two kinds. Those of `_Required` make a stand-in, for `isinstance` and for
type checkers, and never change. All others, and every future one, are in `_Optional`.
"""

from collections.abc import Awaitable, Callable, Coroutine, Mapping, Sequence
from contextlib import AbstractContextManager
from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any, NoReturn, Protocol, TypeVar, runtime_checkable

from congest_actors.errors import ModelViolation

Inbox = Mapping[int, Any]
"""One round's mail, from port to message, in port order."""
Member = TypeVar("Member")

# Type checkers demand only the members of a protocol's bases that are protocols themselves.
if TYPE_CHECKING:
    _NotDemanded = object
else:
    _NotDemanded = Protocol


def _or_own(member: Member) -> Member | Any:
    """A subclass that is older than this member may have its own of that name and any type."""
    return member


# A subclass may assign what is a `cached_property`, and need not define what raises.
@runtime_checkable
class _Required(Protocol):
    __slots__ = ()

    @cached_property
    def id(self) -> int:
        """A unique integer of at most one word. In an anonymous network, a `ModelViolation`."""
        raise AttributeError

    @cached_property
    def input(self) -> Any:
        """This node's entry in `inputs`, or None."""
        raise AttributeError

    @cached_property
    def weights(self) -> tuple[int, ...]:
        """The non-negative integer weight of each port's edge."""
        raise AttributeError

    @property
    def n(self) -> int:
        """The number of nodes in the whole graph, over all its components."""
        raise AttributeError

    @property
    def ports(self) -> range:
        """0 … degree − 1."""
        raise AttributeError

    @property
    def round(self) -> int:
        """The current round, from 0."""
        raise AttributeError

    @property
    def word_bits(self) -> int:
        """Enough bits for an id, or for the length of any path."""
        raise AttributeError

    @property
    def bandwidth(self) -> float:
        """The most bits that one message may have: an int, or `math.inf` in the LOCAL model."""
        raise AttributeError

    @property
    def rng(self) -> Random:
        """This node's private randomness."""
        raise AttributeError

    def send(self, port: int, message: object) -> None:
        """Send `message`, for the neighbour behind `port` to read in the next round."""
        raise AttributeError

    def broadcast(self, message: object) -> None:
        """Send one `message` on every port."""
        raise AttributeError

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        """Sleep until mail comes, or until the round `until`, and return that round's inbox.

        The inbox is empty at a deadline without mail, and when `stop_when_silent` ends the run.
        """
        raise AttributeError

    def next_round(self) -> Awaitable[Inbox]:
        """Wait for the next round, and return its inbox, which may be empty."""
        raise AttributeError

    def phase(self, name: str) -> AbstractContextManager[None]:
        """Charge the cost of a `with` block to `name`. This has no effect on the run."""
        raise AttributeError

    def show(self, **state: object) -> None:
        """Publish `state` to the host, traces and replays. This has no effect on the run."""
        raise AttributeError


class _Optional(_NotDemanded):
    __slots__ = ()

    def __init_subclass__(cls, **options: Any) -> None:
        """The members are only declared here, so a subclass of `Node` inherits none."""
        super().__init_subclass__(**options)
        if _Optional not in cls.__bases__:
            for name, member in (vars(_Required) | vars(_Optional)).items():
                if not name.startswith("_") and getattr(cls, name, None) is member:
                    setattr(cls, name, _Absent(name))

    @cached_property
    def edge_inputs(self) -> Sequence[Any] | Any:
        """Each port's entry in `edge_inputs`, or None."""
        raise AttributeError

    @cached_property
    def model(self) -> str | Any:
        """Either "congest", or "broadcast", where all ports must get the same message."""
        raise AttributeError

    @cached_property
    def outgoing(self) -> Sequence[int | None] | Any:
        """By port, the weight of the arc that leaves, or None. An undirected edge is two arcs."""
        raise AttributeError

    @cached_property
    def incoming(self) -> Sequence[int | None] | Any:
        """By port, the weight of the arc that enters, or None. Messages go both ways regardless."""
        raise AttributeError

    @cached_property
    def storage(self) -> dict[Any, Any] | Any:
        """A dict, empty at first, that outlives a crash."""
        raise AttributeError

    @_or_own
    def listen(self, until: int | None = None) -> Awaitable[tuple[Inbox, tuple[Any, ...]]]:
        """As `receive(until)`, but the host's news also wakes it. Returns the inbox and the news.

        That is all that has come since the last `listen`, in order. News waits while the program
        is elsewhere. If some is waiting at the call, this returns in the next round.
        """
        raise AttributeError

    @_or_own
    def delegate(self, work: Awaitable[Member]) -> Awaitable[Member]:
        """`await node.delegate(work)` does what `await work` does, and may save time.

        Python passes each wake-up down through all the `await`s in a program. The emulator resumes
        delegated work directly, which pays for a long sub-program that lies many calls deep.
        """
        raise AttributeError

    @_or_own
    def random(self) -> float:
        """A private uniform number in [0, 1), apart from `rng` and without its 3 kB of state."""
        raise AttributeError

    @_or_own
    def require_in_step(self, protocol: str) -> None:
        """Demand that the whole component calls this in this round, with nothing in flight.

        Otherwise the run ends with `OutOfStep`, which names the `protocol`. It costs nothing, and
        tells the node nothing.
        """
        raise AttributeError

    def refuse(self, kind: type[ModelViolation], problem: str, port: int | None = None) -> NoReturn:
        """End the run with a violation of this `kind` at this node, which no `except` can hide.

        Its message has the `problem`, and the `port` if one is involved.
        """
        raise AttributeError


class _Absent:
    """Hides an inherited member, so that the instance's own or its `__getattr__` is found."""

    def __init__(self, name: str) -> None:
        self._name = name

    def __get__(self, instance: object, owner: type) -> NoReturn:
        raise AttributeError(f"{owner.__name__} stands in for a Node, but has no {self._name!r}")


class _ByRequiredMembers(type(Protocol)):  # type: ignore[misc]
    def __instancecheck__(cls, instance: object) -> bool:
        if cls is not Node:
            return bool(super().__instancecheck__(instance))
        return Node in type(instance).__mro__ or isinstance(instance, _Required)


@runtime_checkable
class Node(_Optional, _Required, Protocol, metaclass=_ByRequiredMembers):  # type: ignore[misc]
    """One node's view of the network. A program is given the emulator's, or a stand-in for it.

    A stand-in needs `id`, `input`, `weights`, `n`, `ports`, `round`, `word_bits`, `bandwidth`,
    `rng`, `send`, `broadcast`, `receive`, `next_round`, `phase` and `show`. No release needs more.
    """

    __slots__ = ()


Output = TypeVar("Output")
Program = Callable[[Node], Coroutine[Any, Any, Output]]
