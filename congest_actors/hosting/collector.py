"""Keeping Python's cycle collector out of a blocking run's way.

A run holds many long-lived objects and makes hardly any cycles, so at its usual pace the collector
would spend a third of the run looking at live nodes. But a user's program may drop large cycles,
and the collector counts objects, not bytes. So a thread watches the memory: when that has grown a
lot since the last collection, the objects made meanwhile become the collector's new pace.

A callback of the collector could do without the thread, but would swallow a Ctrl-C.
Async runs leave the host's settings alone.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Event, Thread

import psutil

MOST_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000
TOLERATED_BYTES = 48_000_000
TOLERATED_SHARE = 1 / 4
SECONDS_BETWEEN_LOOKS = 0.02


@contextmanager
def rare_collections() -> Iterator[None]:
    usual, *older = gc.get_threshold()
    if not 0 < usual < MOST_OBJECTS_BETWEEN_COLLECTIONS:
        yield
        return
    ended = Event()
    watcher = Thread(target=_watch_memory, args=(usual, ended), name="congest-actors", daemon=True)
    try:
        gc.set_threshold(MOST_OBJECTS_BETWEEN_COLLECTIONS, *older)
        watcher.start()
        yield
    finally:
        ended.set()
        try:
            if watcher.is_alive():
                watcher.join()
        finally:
            gc.set_threshold(usual, *older)


def _watch_memory(least_pace: int, ended: Event) -> None:
    process, collections, baseline = psutil.Process(), None, 0
    while not ended.wait(SECONDS_BETWEEN_LOOKS):
        (new_objects, *passes), memory = gc.get_count(), process.memory_info().rss
        if passes != collections:
            collections, baseline = passes, memory
        elif memory - baseline > max(TOLERATED_BYTES, TOLERATED_SHARE * baseline):
            gc.set_threshold(max(least_pace, new_objects))
            baseline = memory
