"""What every engine does."""

from contextlib import AbstractContextManager
from typing import Protocol, runtime_checkable

from congest_actors.model.job import Job
from congest_actors.model.node import Output
from congest_actors.model.result import Result


@runtime_checkable
class Engine(Protocol):
    def run(self, job: Job[Output]) -> Result[Output]: ...

    async def run_async(self, job: Job[Output]) -> Result[Output]: ...


@runtime_checkable
class SpreadEngine(Engine, Protocol):
    """An engine of several processes, which must all hear of an error in a call's arguments."""

    def whole_call(self) -> AbstractContextManager[None]: ...
