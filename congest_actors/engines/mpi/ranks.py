"""The processes of an MPI launch, which fail together or not at all.

Ranks only ever meet in one kind of collective call. So a rank that has failed can join whichever
meeting the others hold next, and hand them its error in place of what they expected.
"""

import pickle
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from types import TracebackType
from typing import NamedTuple, NoReturn, TypeVar

from mpi4py import MPI

from congest_actors.engines.mpi.interrupts import InterruptShield
from congest_actors.engines.packing import pack, pack_error, unpack_error

T = TypeVar("T")


class _Failure(NamedTuple):
    """Of several at one meeting, the least is raised."""

    precedence: int
    rank: int
    depth: int
    error: bytes


class Ranks:
    """Every rank must make the same calls in the same order, inside `together`."""

    def __init__(self, communicator: MPI.Comm) -> None:
        self.rank = communicator.rank
        self.size = communicator.size
        self._communicator = communicator
        self._depth = 0
        """The open `together` blocks that the other ranks are not known to be leaving."""
        # A rank that Ctrl-C tore out of a meeting would not know who still waits for it.
        self._undisturbed = InterruptShield()
        self._shared_error: BaseException | None = None
        self._usual_excepthook, sys.excepthook = sys.excepthook, self._print_uncaught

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

    def exchange(self, parcels: Sequence[T]) -> list[T]:
        """Send each rank its parcel, and return the parcel from each rank."""
        packed = [b"" if to == self.rank else pack(parcel) for to, parcel in enumerate(parcels)]
        return [pickle.loads(data) if data else parcels[self.rank] for data in self._meet(packed)]

    def share(self, value: T) -> list[T]:
        """Each rank's value."""
        return self.exchange([value] * self.size)

    def fail(self, error: BaseException, precedence: int = -1) -> NoReturn:
        """Raise this error on all ranks, unless another rank has one of lower precedence."""
        with self._undisturbed:
            portable, packed = pack_error(error)
            own = _Failure(precedence, self.rank, self._depth, packed)
            first = self._first_failure(self._communicator.alltoall([own] * self.size))
            # An interrupt, an exit or a cancellation has to go on as itself.
            if not isinstance(error, Exception):
                self._raise(error)
            self._raise(portable if first == own else unpack_error(first.error))

    def _meet(self, packed: list[bytes], leaving: bool = False) -> list[bytes]:
        with self._undisturbed:
            received = self._communicator.alltoall(packed)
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

    def _print_uncaught(
        self, kind: type[BaseException], error: BaseException, traceback: TracebackType | None
    ) -> None:
        if self.rank == 0 or error is not self._shared_error:
            self._usual_excepthook(kind, error, traceback)


WORLD = Ranks(MPI.COMM_WORLD)
