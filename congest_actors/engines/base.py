"""What every engine does."""

from collections.abc import Coroutine
from contextlib import AbstractContextManager
from types import CoroutineType
from typing import Any, Protocol, runtime_checkable

from congest_actors.errors import InputError
from congest_actors.model.job import Job
from congest_actors.model.node import Node, Output, Program
from congest_actors.model.result import Result


@runtime_checkable
class Engine(Protocol):
    def run(self, job: Job[Output]) -> Result[Output]: ...

    async def run_async(self, job: Job[Output]) -> Result[Output]: ...


@runtime_checkable
class SpreadEngine(Engine, Protocol):
    """An engine of several processes, which must all hear of an error in a call's arguments."""

    def whole_call(self) -> AbstractContextManager[None]: ...


def start(program: Program[Output], node: Node) -> Coroutine[Any, Any, Output]:
    try:
        coroutine = program(node)
    except StopIteration as error:  # It would pass for the program's return.
        raise RuntimeError("a node program raised StopIteration") from error
    if type(coroutine) is not CoroutineType:
        raise InputError("a node program must be an `async def` function that takes the node")
    return coroutine
