"""Work that cannot be done on the thread of the caller's event loop.

Each call has a thread of its own, which has ended when the call returns or is cancelled. The
thread pools of trio and asyncio would keep theirs.
"""

import asyncio
from collections.abc import Callable, Coroutine, Generator, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager, suppress
from contextvars import copy_context
from time import monotonic
from typing import Any, Generic, TypeVar

import outcome
import trio

from congest_actors.engines.event_loop import (
    CANCELLED,
    cancellable_from_afar,
    checkpoint,
    in_event_loop,
    in_trio,
)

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


def run_loop(main: Callable[[], Coroutine[Any, Any, T]], library: str = "trio") -> T:
    """`trio.run` or `asyncio.run`, also where an event loop is running already."""
    if not in_event_loop():
        return _run_here(main, library)
    loop = SideLoop(main, library)
    with _worker(loop.stop) as submit:
        future = submit(loop.run)
        while not future.done():
            wait([future], _SIGNAL_SECONDS)
    value: T = future.result().unwrap()
    return value


def _run_here(main: Callable[[], Coroutine[Any, Any, T]], library: str) -> T:
    if library == "trio":
        return trio.run(main)
    # With a factory, the runner leaves the thread's own event loop alone.
    with asyncio.Runner(loop_factory=asyncio.new_event_loop) as runner:
        return runner.run(main())


class SideLoop(Generic[T]):
    """A run of an event loop that another thread can stop at any moment."""

    def __init__(self, main: Callable[[], Coroutine[Any, Any, T]], library: str) -> None:
        self._main = main
        self._library = library
        self._cancel: Callable[[], object] = lambda: None
        self._stopped = False

    def run(self) -> T:
        return _run_here(self._until_stopped, self._library)

    def stop(self) -> None:
        self._stopped = True
        with suppress(RuntimeError):  # The loop has ended.
            self._cancel()

    async def _until_stopped(self) -> T:
        with cancellable_from_afar() as self._cancel:
            if not self._stopped:
                return await self._main()
        raise RuntimeError("the run was stopped")
