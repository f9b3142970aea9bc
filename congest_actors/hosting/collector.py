"""Keeping Python's cycle collector out of a blocking run's way.

A run holds many long-lived objects and makes hardly any cycles, so at its usual pace the collector
would spend a third of the run looking at live nodes. Async runs leave the host's settings alone.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

NEW_OBJECTS_BETWEEN_COLLECTIONS = 1_000_000


@contextmanager
def rare_collections() -> Iterator[None]:
    usual, *older = gc.get_threshold()
    if not 0 < usual < NEW_OBJECTS_BETWEEN_COLLECTIONS:
        yield
        return
    gc.set_threshold(NEW_OBJECTS_BETWEEN_COLLECTIONS, *older)
    try:
        yield
    finally:
        gc.set_threshold(usual, *older)
