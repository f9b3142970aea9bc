import asyncio
import gc
import threading
from contextlib import asynccontextmanager

import pytest
import trio


class Trio:
    """What a test needs of its host, in the same words for both libraries."""

    Event = trio.Event
    sleep = staticmethod(trio.sleep)
    run = staticmethod(trio.run)

    @staticmethod
    def queue():
        sender, receiver = trio.open_memory_channel(0)
        return sender.send, receiver.receive

    @staticmethod
    async def gather(*coroutines):
        results = [None] * len(coroutines)

        async def keep(position):
            results[position] = await coroutines[position]

        async with trio.open_nursery() as nursery:
            for position in range(len(coroutines)):
                nursery.start_soon(keep, position)
        return results

    @staticmethod
    @asynccontextmanager
    async def cancellable():
        with trio.CancelScope() as scope:
            token = trio.lowlevel.current_trio_token()
            yield lambda: token.run_sync_soon(scope.cancel)

    @staticmethod
    def task_count():
        return trio.lowlevel.current_statistics().tasks_living


class Asyncio:
    Event = asyncio.Event
    sleep = staticmethod(asyncio.sleep)
    gather = staticmethod(asyncio.gather)

    @staticmethod
    def run(main):
        return asyncio.run(main(), debug=False)

    @staticmethod
    def queue():
        queue = asyncio.Queue(1)
        return queue.put, queue.get

    @staticmethod
    @asynccontextmanager
    async def cancellable():
        loop, task, inside = asyncio.get_running_loop(), asyncio.current_task(), True
        try:
            yield lambda: loop.call_soon_threadsafe(lambda: inside and task.cancel())
        except asyncio.CancelledError:
            task.uncancel()
        inside = False

    @staticmethod
    def task_count():
        return len(asyncio.all_tasks())


@pytest.fixture(params=[Trio, Asyncio], ids=["in-trio", "in-asyncio"])
def host(request, capfd, caplog):
    """An event loop, after which no thread is left and nothing was printed or logged."""
    threads = set(threading.enumerate())
    yield request.param
    gc.collect(1)  # So that a coroutine that was never awaited warns here.
    assert set(threading.enumerate()) <= threads
    assert (capfd.readouterr().err, caplog.get_records("call")) == ("", [])
