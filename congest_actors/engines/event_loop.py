"""The little that the emulator needs from the caller's event loop, be it trio or asyncio."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Iterator
from contextlib import asynccontextmanager, contextmanager, suppress
from functools import partial
from math import inf
from typing import Any

import sniffio
import trio

CANCELLED = (trio.Cancelled, asyncio.CancelledError)
Spawn = Callable[[Callable[[], Coroutine[Any, Any, None]]], None]


def in_event_loop() -> bool:
    try:
        sniffio.current_async_library()
    except sniffio.AsyncLibraryNotFoundError:
        return False
    return True


def in_trio() -> bool:
    return sniffio.current_async_library() == "trio"


def clock() -> Callable[[], float]:
    """The host's time, which other threads may read too."""
    return (
        trio.lowlevel.current_clock().current_time if in_trio() else asyncio.get_running_loop().time
    )


async def checkpoint() -> None:
    """Let the host's other tasks run, and notice a cancellation."""
    await (trio.lowlevel.checkpoint() if in_trio() else asyncio.sleep(0))


def new_event() -> trio.Event | asyncio.Event:
    return trio.Event() if in_trio() else asyncio.Event()


async def wait(event: trio.Event | asyncio.Event, until: float) -> bool:
    """Whether the event came before that time."""
    if in_trio():
        with trio.move_on_at(until):
            await event.wait()
    else:
        with suppress(TimeoutError):
            async with asyncio.timeout_at(None if until == inf else until):
                await event.wait()
    return event.is_set()


@contextmanager
def cancellable_from_afar() -> Iterator[Callable[[], object]]:
    """Gives a function with which any thread can cancel the block."""
    if in_trio():
        with trio.CancelScope() as scope:
            yield partial(trio.lowlevel.current_trio_token().run_sync_soon, scope.cancel)
    elif task := asyncio.current_task():
        with suppress(asyncio.CancelledError):
            yield partial(task.get_loop().call_soon_threadsafe, task.cancel)


def open_queue() -> tuple[Callable[[Any], None], Callable[[], Awaitable[Any]]]:
    """The `put` and `get` of a queue without a bound."""
    if in_trio():
        sender, receiver = trio.open_memory_channel[Any](inf)
        return sender.send_nowait, receiver.receive
    queue = asyncio.Queue[Any]()
    return queue.put_nowait, queue.get


@asynccontextmanager
async def open_tasks() -> AsyncIterator[Spawn]:
    """Background tasks that end with the block. An error is raised as itself, not in a group."""
    try:
        async with _trio_tasks() if in_trio() else _asyncio_tasks() as spawn:
            yield spawn
    except BaseExceptionGroup as group:
        error = min(group.exceptions, key=lambda error: isinstance(error, CANCELLED))
    else:
        return
    raise error


@asynccontextmanager
async def _trio_tasks() -> AsyncIterator[Spawn]:
    async with trio.open_nursery() as nursery:
        yield nursery.start_soon
        nursery.cancel_scope.cancel()


@asynccontextmanager
async def _asyncio_tasks() -> AsyncIterator[Spawn]:
    tasks: list[asyncio.Task[None]] = []
    async with asyncio.TaskGroup() as group:
        yield lambda function: tasks.append(group.create_task(function()))
        for task in tasks:
            task.cancel()
