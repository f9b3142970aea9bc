"""Resuming a long sub-program directly, instead of through every `await` above it.

An engine resumes whatever is the node's `_coroutine`. So a relay takes that place while the
sub-program runs, and in the end gives the place back, and resumes the caller with the outcome.
"""

import types
from collections.abc import Awaitable, Generator
from typing import Any, Protocol, TypeVar

T = TypeVar("T")


class Resumed(Protocol):
    _coroutine: Any
    _callers: tuple[Any, ...]
    """The coroutines that wait for a relay, the outermost first."""


@types.coroutine
def delegate(node: Resumed, work: Awaitable[T]) -> Generator[object, Any, T]:
    if not node._coroutine.cr_running:  # This is another task of the program's.
        return (yield from _awaited(work).__await__())
    node._callers += (node._coroutine,)
    node._coroutine = _relay(node, work)
    try:
        request = node._coroutine.send(None)
    except StopIteration as stop:
        value: T = stop.value
        return value
    value = yield request
    return value


async def _relay(node: Resumed, work: Awaitable[Any]) -> Any:
    value, error = None, None
    try:
        value = await work
    except GeneratorExit:
        raise
    except BaseException as raised:
        error = raised
    caller = node._coroutine = node._callers[-1]
    node._callers = node._callers[:-1]
    if caller.cr_running:  # The work has not waited even once.
        if error is not None:
            raise error
        return value
    try:
        request = caller.send(value) if error is None else caller.throw(error)
    except StopIteration as stop:
        return stop.value
    return await _hand_on(request)


async def _awaited(work: Awaitable[T]) -> T:
    return await work


@types.coroutine
def _hand_on(request: object) -> Generator[object, Any, Any]:
    return (yield request)
