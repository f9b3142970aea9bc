"""The processes of an MPI launch, which fail together or not at all.

Ranks only ever meet in one kind of collective call. So a rank that has failed can join whichever
meeting the others hold next, and hand them its error in place of what they expected.
"""

import atexit
import pickle
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from threading import Lock
from types import TracebackType
from typing import Any, NamedTuple, NoReturn, TypeVar

from mpi4py import MPI

from congest_actors.engines.mpi.interrupts import InterruptShield
from congest_actors.engines.mpi.meetings import meet
from congest_actors.engines.packing import pack, pack_error, unpack_error
from congest_actors.errors import InputError

T = TypeVar("T")
_ONE_AT_A_TIME = 'only one run with engine="mpi" may go on at a time; finish one before the next'
_ENDED = sys.maxsize
"""The precedence of a process that has ended."""


class _Failure(NamedTuple):
    """Of several at one meeting, the least is raised."""

    precedence: int
    rank: int
    depth: int
    error: bytes


def _has_ended(parcel: object) -> bool:
    return isinstance(parcel, _Failure) and parcel.precedence == _ENDED


class Ranks:
    """Every rank must make the same calls in the same order, inside `together`."""

    def __init__(self, communicator: MPI.Comm) -> None:
        self.rank = communicator.rank
        self.size = communicator.size
        self.led = False
        self._communicator = communicator
        self._in_call = Lock()
        self._clash: InputError | None = None
        self._depth = 0
        """The open `together` blocks that the other ranks are not known to be leaving."""
        # A rank that Ctrl-C tore out of a meeting would not know who still waits for it.
        self._undisturbed = InterruptShield()
        self._shared_error: BaseException | None = None
        self._usual_excepthook, sys.excepthook = sys.excepthook, self._print_uncaught
        # `python -m mpi4py` has its own way, an abort, which this would hold up.
        if self.size > 1 and "mpi4py.run" not in sys.modules:
            atexit.register(self._take_leave)

    @contextmanager
    def together(self) -> Iterator[None]:
        """An error or Ctrl-C inside this block, on any rank, is raised on all. Blocks may nest."""
        with self._undisturbed.installed():
            depth = self._depth = self._depth + 1
            try:
                yield
                self._meet([b""] * self.size, leaving=True)
            except BaseException as error:
                if self._depth == depth:
                    self.fail(error)
                raise

    @contextmanager
    def one_call(self) -> Iterator[None]:
        """Around all of a `run` or a scenario, from the check of its arguments on.

        Calls that overlap may have begun in another order on each rank, so both are ended.
        """
        if not self._in_call.acquire(blocking=False):
            self._clash = InputError(_ONE_AT_A_TIME)
            raise InputError(_ONE_AT_A_TIME)
        try:
            with nullcontext() if self.led else self.together():
                yield
        finally:
            self._clash = None
            self._in_call.release()

    @contextmanager
    def led_by_rank_zero(self) -> Iterator[None]:
        """`together`, where rank 0 will `call_helpers` and the others ask if one `is_called`."""
        if self.led:
            raise InputError("on_rank_zero cannot be called inside itself")
        try:
            self.led = True
            with self.together():
                yield
                if self.rank == 0:
                    self.share(False)
        finally:
            self.led = False

    def call_helpers(self) -> None:
        self.share(True)

    def is_called(self) -> bool:
        return self.share(False)[0]

    def exchange(self, parcels: Sequence[T]) -> list[T]:
        """Send each rank its parcel, and return the parcel from each rank."""
        packed = [b"" if to == self.rank else pack(parcel) for to, parcel in enumerate(parcels)]
        return [pickle.loads(data) if data else parcels[self.rank] for data in self._meet(packed)]

    def share(self, value: T) -> list[T]:
        """Each rank's value."""
        packed = [pack(value) if self.size > 1 else b""] * self.size
        packed[self.rank] = b""
        return [pickle.loads(data) if data else value for data in self._meet(packed)]

    def deal(self, parcels: Sequence[Any]) -> Any:
        """This rank's one of rank 0's parcels."""
        return self.exchange([None] * self.size if self.rank else parcels)[0]

    def hand_in(self, value: Any) -> list[Any]:
        """On rank 0, each rank's value."""
        return self.exchange([value] + [None] * (self.size - 1))

    def fail(self, error: BaseException, precedence: int = -1) -> NoReturn:
        """Raise this error on all ranks, unless another rank has one of lower precedence."""
        with self._undisturbed:
            portable, packed = pack_error(self._clash or error)
            own = _Failure(precedence, self.rank, self._depth, packed)
            first = self._first_failure(meet(self._communicator, [own] * self.size))
            # An interrupt, an exit or a cancellation has to go on as itself.
            if not isinstance(error, Exception):
                self._raise(error)
            self._raise(portable if first == own else unpack_error(first.error))

    def _meet(self, packed: list[bytes], leaving: bool = False) -> list[bytes]:
        if self._clash:
            raise self._clash
        with self._undisturbed:
            received = meet(self._communicator, packed)
            if _Failure in map(type, received):
                self._raise(unpack_error(self._first_failure(received).error))
            self._depth -= leaving
        return received

    def _first_failure(self, received: list[bytes | _Failure]) -> _Failure:
        failures = [item for item in received if isinstance(item, _Failure)]
        self._depth = min(failure.depth for failure in failures) - 1
        return min(failures)

    def _raise(self, error: BaseException) -> NoReturn:
        self._shared_error = error
        raise error

    def _take_leave(self) -> None:
        """At the process's end, answer each meeting with an error, until all ranks have ended."""
        if MPI.Is_finalized():
            return
        early = InputError(f"rank {self.rank} has ended, but the others still need it")
        last = _Failure(_ENDED, self.rank, 1, pack_error(getattr(sys, "last_value", early))[1])
        with suppress(KeyboardInterrupt), self._undisturbed.installed(), self._undisturbed:
            while not all(map(_has_ended, meet(self._communicator, [last] * self.size))):
                pass

    def _print_uncaught(
        self, kind: type[BaseException], error: BaseException, traceback: TracebackType | None
    ) -> None:
        if self.rank == 0 or error is not self._shared_error:
            self._usual_excepthook(kind, error, traceback)


WORLD = Ranks(MPI.COMM_WORLD)
