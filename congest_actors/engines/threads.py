"""Work that cannot be done on the thread of the caller's event loop.

Each call has a thread of its own, which has ended when the call returns or is cancelled. The
thread pools of trio and asyncio would keep theirs.
"""

import asyncio
from collections.abc import Awaitable, Callable, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import copy_context
from time import monotonic
from typing import Any, Generic, TypeVar

import outcome
import trio

from congest_actors.engines.event_loop import CANCELLED, checkpoint, in_event_loop, in_trio

T = TypeVar("T")
TURN_SECONDS = 0.002
"""How long the host's other tasks wait for their turn."""
_SIGNAL_SECONDS = 0.1
"""A wait without a limit can sleep through Ctrl-C."""

_Submit = Callable[[Callable[[], Any]], "Future[outcome.Outcome[Any]]"]


@contextmanager
def _worker(stop: Callable[[], None] = lambda: None) -> Iterator[_Submit]:
    context = copy_context()
    with ThreadPoolExecutor(1, "congest-actors") as pool:
        # The pool loses track of a thread if Ctrl-C strikes as it starts, so start it idle.
        pool.submit(lambda: None)
        try:
            yield lambda work: pool.submit(lambda: outcome.capture(context.run, work))
        finally:
            stop()


async def in_thread(work: Callable[[], T], stop: Callable[[], None] = lambda: None) -> T:
    """Compute beside the host. A cancellation calls `stop`, and waits for `work` to end."""
    await checkpoint()
    with _worker(stop) as submit:
        future = submit(work)
        try:
            await _completion(future)
        except CANCELLED:
            stop()
            while not future.done():
                with suppress(*CANCELLED):
                    await _completion(future)
            raise
    value: T = future.result().unwrap()
    return value


async def _completion(future: "Future[Any]") -> None:
    if in_trio():
        # This task stays runnable, or a MockClock would jump ahead while the thread computes.
        while wait([future], TURN_SECONDS).not_done:
            await checkpoint()
    else:
        await asyncio.wait([asyncio.wrap_future(future)])


async def in_turns(steps: Generator[None, None, None]) -> None:
    """Exhaust `steps`, in turns with the host and out of reach of its event loop."""

    def take_turn() -> bool:
        end = monotonic() + TURN_SECONDS
        return any(monotonic() > end for _ in steps)

    with _worker() as submit:
        try:
            while submit(take_turn).result().unwrap():
                await checkpoint()
        finally:
            submit(steps.close)


def run_trio(main: Callable[[], Awaitable[T]]) -> T:
    """`trio.run`, also where an event loop is running already."""
    if not in_event_loop():
        return trio.run(main)
    loop = SideLoop(main)
    with _worker(loop.stop) as submit:
        future = submit(loop.run)
        while not future.done():
            wait([future], _SIGNAL_SECONDS)
    value: T = future.result().unwrap()
    return value


class SideLoop(Generic[T]):
    """A trio run that another thread can stop at any moment."""

    def __init__(self, main: Callable[[], Awaitable[T]]) -> None:
        self._main = main
        self._scope = trio.CancelScope()
        self._token: trio.lowlevel.TrioToken | None = None
        self._stopped = False

    def run(self) -> T:
        return trio.run(self._until_stopped)

    def stop(self) -> None:
        self._stopped = True
        if self._token:
            with suppress(trio.RunFinishedError):
                self._token.run_sync_soon(self._scope.cancel)

    async def _until_stopped(self) -> T:
        self._token = trio.lowlevel.current_trio_token()
        with self._scope:
            if not self._stopped:
                return await self._main()
        raise trio.RunFinishedError("the run was stopped")
