"""Node programs as tasks of the caller's event loop, and the barrier between their rounds."""

import asyncio
import types
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from typing import Any

import outcome
import trio
from trio.lowlevel import Abort, current_task, enable_ki_protection, wait_task_rescheduled

from congest_actors.engines.base import start
from congest_actors.engines.event_loop import Spawn, checkpoint, in_trio
from congest_actors.errors import ModelViolation
from congest_actors.model.job import Job
from congest_actors.model.network import Inboxes, Network, in_port_order
from congest_actors.model.node import Inbox, Program

BATCH = 128
"""How many tasks are started or woken before the host's own get a turn."""
_WOKEN = outcome.Value(None)
"""What a sleeper is sent when its inbox is ready. One for all, since outcomes are slow to make."""


class _Dismissed(BaseException):
    """Unwinds a program that still waits when the run is over, even if it is shielded."""


class Actors(ABC):
    """`begin` a round, then await `settle`. In the end, `dismiss`.

    The host calls `act` for the `hosted` nodes; the others get a task from `spawn`.
    """

    _new_event: Callable[[], trio.Event | asyncio.Event]
    _wake: Callable[[Any, outcome.Outcome[Any]], None]

    def __init__(
        self,
        job: Job[Any],
        spawn: Spawn,
        members: Iterable[int] | None = None,
        hosted: Collection[int] = (),
    ) -> None:
        self.network = Network(job, self._park, members)
        self.dismissed = False
        self._spawn = spawn
        self._hosted = hosted
        self._tasks: dict[int, object] = {}
        self._parked: dict[int, Any] = {}
        self._busy: set[int] = set()
        self._inboxes: Inboxes = {}
        self._unwoken: Iterator[int] = iter(())
        self._interrupted = False
        self._barrier = self._new_event()

    def begin(self, inboxes: Inboxes) -> None:
        self._busy = set(inboxes)
        self._inboxes = inboxes
        self._unwoken = iter(sorted(inboxes))  # The order in which the tasks lie in memory.
        self._barrier = self._new_event()

    @enable_ki_protection
    async def settle(self) -> None:
        """Run the round's nodes until all wait again. If cancelled, it can be called again."""
        inboxes, parked, wake = self._inboxes, self._parked, self._wake
        while batch := list(islice(self._unwoken, BATCH)):
            for index in batch:
                if inboxes[index] is None:
                    if index not in self._hosted:
                        self._spawn(partial(self.act, index, self.network.job.program))
                elif sleeper := parked.pop(index, None):
                    wake(sleeper, _WOKEN)
            if len(batch) == BATCH:
                await checkpoint()
        if self._busy and not self._interrupted:
            await self._barrier.wait()
        if self._interrupted or not (self.network.mail or self.network.alarms):
            # Before a node is blamed, let the host's cancellation or a stray task show itself.
            await checkpoint()

    async def act(self, index: int, program: Program[Any]) -> None:
        """Run a node's program in the calling task."""
        network = self.network
        if self.dismissed or index not in network.running:
            return
        self._tasks[index] = self._enlist(index)
        try:
            network.finish(index, await start(program, network.running[index]))
        except Exception as error:
            network.fail(index, error)
        except BaseException as error:
            self._interrupt(index, "its task was cancelled")
            # A nursery of the program's own puts the dismissal in a group.
            if BaseExceptionGroup("", [error]).split((_Dismissed, Exception))[1]:
                raise
        self._tasks.pop(index, None)
        self.arrive(index)

    @enable_ki_protection
    def dismiss(self) -> None:
        self.dismissed = self._interrupted = True
        self._unwoken = iter(())
        self._tasks.clear()
        self._barrier.set()
        while self._parked:
            self._wake(self._parked.popitem()[1], outcome.Error(_Dismissed()))

    def arrive(self, index: int) -> None:
        """The round need not wait for this node any longer."""
        self._busy.discard(index)
        if not self._busy:
            self._barrier.set()

    def _refusal(self, index: int) -> BaseException:
        if self.dismissed:
            return _Dismissed()
        problem = "only the task that runs a node's program may wait for its mail"
        return self.network.violate(ModelViolation, problem, index)

    def _abandon_wait(self, index: int) -> None:
        self._parked.pop(index, None)
        self._interrupt(index, "a wait for mail was cancelled; use receive(until=round) instead")

    def _interrupt(self, index: int, problem: str) -> None:
        """The round in which a cancellation strikes is a matter of chance, so the run ends."""
        if not self._interrupted:
            self._interrupted = True
            self.network.violate(ModelViolation, problem, index)
            self._barrier.set()

    @abstractmethod
    def _enlist(self, index: int) -> object:
        """The calling task, which is about to run this node."""

    @abstractmethod
    async def _park(self, index: int) -> Inbox: ...


@types.coroutine
def _ask_trio(request: object) -> Generator[object, outcome.Outcome[Any], outcome.Outcome[Any]]:
    return (yield request)


class TrioActors(Actors):
    _new_event = staticmethod(trio.Event)
    _wake = staticmethod(trio.lowlevel.reschedule)

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self._sleep_requests: dict[int, object] = {}
        """What `wait_task_rescheduled` hands to trio, made once for each node."""

    def _enlist(self, index: int) -> object:
        with closing(wait_task_rescheduled(partial(self._abort, index))) as wait:
            self._sleep_requests[index] = wait.send(None)
        return current_task()

    @enable_ki_protection
    async def _park(self, index: int) -> Inbox:
        if (task := current_task()) is not self._tasks.get(index):
            raise self._refusal(index)
        self._parked[index] = task
        self.arrive(index)
        if (news := await _ask_trio(self._sleep_requests[index])) is not _WOKEN:
            news.unwrap()
        inbox: dict[int, Any] = self._inboxes[index]
        return inbox if len(inbox) < 2 else in_port_order(inbox)

    def _abort(self, index: int, _: object) -> Abort:
        self._abandon_wait(index)
        return Abort.SUCCEEDED


def _resolve(future: asyncio.Future[outcome.Outcome[Any]], news: outcome.Outcome[Any]) -> None:
    if not future.cancelled():
        future.set_result(news)


class AsyncioActors(Actors):
    _new_event = staticmethod(asyncio.Event)
    _wake = staticmethod(_resolve)

    def _enlist(self, index: int) -> object:
        return asyncio.current_task()

    async def _park(self, index: int) -> Inbox:
        if asyncio.current_task() is not self._tasks.get(index):
            raise self._refusal(index)
        self._parked[index] = future = asyncio.Future[outcome.Outcome[Any]]()
        self.arrive(index)
        try:
            news = await future
        except asyncio.CancelledError:
            self._abandon_wait(index)
            raise
        if news is not _WOKEN:
            news.unwrap()
        return in_port_order(self._inboxes[index])


def actors_for_host() -> type[TrioActors | AsyncioActors]:
    return TrioActors if in_trio() else AsyncioActors
