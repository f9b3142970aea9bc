"""A node's program as a coroutine: how every engine starts it, parks it and gets rid of it."""

import asyncio
import sys
import traceback
import types
from collections.abc import Generator
from typing import Any

from congest_actors.errors import InputError
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.node import Inbox, Program

PARKED = object()
"""What a program yields to its engine when it waits for mail."""
MOST_DISMISSALS = 100
"""A program that still waits after so many has a bare `except` in a loop."""


class Dismissed(BaseException):
    """Unwinds a program that still waits when the run or its life is over, even if shielded."""


@types.coroutine
def park(index: int) -> Generator[object, Inbox, Inbox]:
    return (yield PARKED)


def start(program: Program[Any], node: NetworkNode) -> None:
    try:
        coroutine = program(node)
    except StopIteration as error:  # It would pass for the program's return.
        raise RuntimeError("a node program raised StopIteration") from error
    if type(coroutine) is not types.CoroutineType:
        raise InputError("a node program must be an `async def` function that takes the node")
    node._coroutine = coroutine


def abandon(node: NetworkNode) -> None:
    """Drop a program that will not end, without Python's complaint about each."""
    usual, sys.unraisablehook = sys.unraisablehook, lambda _: None
    try:
        node._coroutine, node._callers = None, ()
    finally:
        sys.unraisablehook = usual


def foreign_await(request: object) -> InputError:
    """For a program that has yielded this to an engine without an event loop."""
    return _needs("asyncio" if request is None or asyncio.isfuture(request) else "trio")


def explained(error: Exception, loop: str | None) -> Exception:
    """Outside their own loops, trio and asyncio mostly fail before they suspend."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    library = frame.f_globals.get("__name__", "").partition(".")[0]
    if type(error) not in (RuntimeError, AttributeError, TypeError):
        return error
    if "no running event loop" in str(error) or "unrecognized yield message" in str(error):
        library = "asyncio"
    if library not in ("trio", "asyncio") or library == loop:
        return error
    better = _needs(library)
    better.__cause__ = error
    return better


def _needs(library: str) -> InputError:
    return InputError(
        "a program that awaits anything but its node needs that library's event loop:"
        f' use engine="{library}", or open_network in {library}'
    )
