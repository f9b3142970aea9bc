"""Node programs as tasks of the caller's event loop, and the barrier between their rounds."""

import asyncio
import types
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Generator, Iterable, Iterator
from contextlib import closing
from contextvars import copy_context
from functools import partial
from itertools import islice
from random import Random
from typing import Any

import outcome
import trio
from trio.lowlevel import Abort, current_task, enable_ki_protection, wait_task_rescheduled

from congest_actors.engines.coroutines import (
    MOST_DISMISSALS,
    PARKED,
    Dismissed,
    abandon,
    explained,
    start,
)
from congest_actors.engines.event_loop import Spawn, checkpoint, in_trio
from congest_actors.errors import ModelViolation
from congest_actors.model.job import Job
from congest_actors.model.network import Inboxes, Network, in_port_order
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.node import Inbox, Program

BATCH = 128
"""How many tasks are started or woken before the host's own get a turn."""
_WOKEN = outcome.Value(None)
"""What a sleeper is sent when its inbox is ready. One for all, since outcomes are slow to make."""


class _Park:
    """Yields `PARKED` without a frame of its own."""

    __await__: Any = staticmethod((PARKED,).__iter__)


_PARK = _Park()


class Actors(ABC):
    """`begin` a round, then await `settle`. In the end, `dismiss`.

    The host calls `act` for the `hosted` nodes; the others get a task from `spawn`.
    """

    library: str
    _current_task: Callable[[], object]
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
        self.network.is_stray = self._is_stray
        self.dismissed = False
        self.cancelled = False
        """Whether the host has cancelled a node's task."""
        self.on_interrupt: Callable[[], None] = lambda: None
        self._spawn = spawn
        self._hosted: dict[int, Program[Any] | None] = dict.fromkeys(hosted)
        """Their programs, once the host has given them."""
        self._tasks: dict[int, Any] = {}
        self._parked: dict[int, Any] = {}
        self._busy: set[int] = set()
        self._inboxes: Inboxes = {}
        self._unwoken: Iterator[int] = iter(())
        self.interrupted = False
        self._barrier = self._new_event()

    def begin(self, inboxes: Inboxes, shuffler: Random | None = None) -> None:
        order = sorted(inboxes)  # The order in which the tasks lie in memory.
        if shuffler:
            shuffler.shuffle(order)
        self._busy = set(inboxes)
        self._inboxes = inboxes
        self._unwoken = iter(order)
        self._barrier = self._new_event()

    @enable_ki_protection
    async def settle(self) -> None:
        """Run the round's nodes until all wait again. If cancelled, it can be called again."""
        inboxes, parked, wake = self._inboxes, self._parked, self._wake
        while batch := list(islice(self._unwoken, BATCH)):
            for index in batch:
                if inboxes[index] is None:
                    self._start(index)
                elif sleeper := parked.pop(index, None):
                    wake(sleeper, _WOKEN)
            if len(batch) == BATCH:
                await checkpoint()
        if self._busy and not self.interrupted:
            await self._barrier.wait()
        if self.interrupted or not (self.network.mail or self.network.alarms):
            # Before a node is blamed, let the host's cancellation or a stray task show itself.
            await checkpoint()

    async def act(self, index: int, program: Program[Any]) -> None:
        """Run a node's program in the calling task."""
        running = self.network.running
        if index in self._hosted:
            self._hosted[index] = program
        if self.dismissed or index not in running or index in self._tasks:
            return
        self._tasks[index] = self._current_task()
        node = running[index]
        while True:
            try:
                start(program, node)
                output = await self._drive(index, node)
                if running.get(index) is node:
                    self.network.finish(index, output)
            except BaseException as error:
                self._blame(index, error)
            restarted = not self.dismissed and running.get(index, node) is not node
            if not (restarted and index in self._hosted):
                break
            node = running[index]
        del self._tasks[index]
        if restarted:  # A new task, so that no context variable outlives the crash.
            self._context.run(self._spawn, partial(self.act, index, program))
        else:
            self.arrive(index)

    @enable_ki_protection
    def dismiss(self) -> None:
        self.dismissed = self.interrupted = True
        self._unwoken = iter(())
        self._barrier.set()
        while self._parked:
            self._wake(self._parked.popitem()[1], outcome.Error(Dismissed()))

    def arrive(self, index: int) -> None:
        """The round need not wait for this node any longer."""
        self._busy.discard(index)
        if not self._busy:
            self._barrier.set()

    def _blame(self, index: int, error: BaseException) -> None:
        if isinstance(error, Exception):
            self.network.fail(index, explained(error, self.library))
            return
        # A nursery of the program's own puts the dismissal in a group.
        if BaseExceptionGroup("", [error]).split((Dismissed, Exception))[1]:
            self.cancelled = True
            self._interrupt(index, "its task was cancelled")
            raise error

    def _start(self, index: int) -> None:
        if (node := self.network.running.get(index)) is None or node._coroutine:
            return  # The host was quicker.
        if sleeper := self._parked.pop(index, None):
            self._context = copy_context()
            self._wake(sleeper, outcome.Error(Dismissed()))
        elif program := self._hosted.get(index, self.network.job.program):
            self._spawn(partial(self.act, index, program))

    @types.coroutine
    def _drive(self, index: int, node: NetworkNode) -> Generator[object, Any, object]:
        """`await` the node's program, but so that the task can leave one that will not end."""
        answer: Any = None
        throws, dismissals = False, 0
        while dismissals <= MOST_DISMISSALS:
            try:
                request = node._coroutine.throw(answer) if throws else node._coroutine.send(answer)
            except StopIteration as stop:
                return stop.value
            try:
                throws = False
                if request is not PARKED:
                    answer = yield request
                elif dismissals or self.dismissed:
                    raise Dismissed
                else:
                    answer = None
                    if (woken := (yield self._sleep(index))) is not _WOKEN and woken:
                        woken.unwrap()
            except BaseException as error:
                if isinstance(error, Dismissed):
                    dismissals += 1
                elif request is PARKED:
                    self._abandon_wait(index)
                throws, answer = True, error
        abandon(node)
        raise Dismissed

    async def _park(self, index: int) -> Inbox:
        if self._current_task() is self._tasks.get(index):
            await _PARK
            inbox: dict[int, Any] = self._inboxes[index]
            return inbox if len(inbox) < 2 else in_port_order(inbox)
        if self.dismissed:
            raise Dismissed
        problem = "only the task that runs a node's program may wait for its mail"
        raise self.network.violate(ModelViolation, problem, index)

    def _is_stray(self, index: int) -> bool:
        try:
            return self._current_task() is not self._tasks.get(index)
        except RuntimeError:  # The event loop has ended.
            return True

    def _abandon_wait(self, index: int) -> None:
        self._parked.pop(index, None)
        self._interrupt(index, "a wait for mail was cancelled; use receive(until=round) instead")

    def _interrupt(self, index: int, problem: str) -> None:
        """The round in which a cancellation strikes is a matter of chance, so the run ends."""
        if not self.interrupted:
            self.interrupted = True
            self.network.violate(ModelViolation, problem, index)
            self._barrier.set()
            self.on_interrupt()

    @abstractmethod
    def _sleep(self, index: int) -> object:
        """Park the node's task. Returns what it must yield to its event loop."""


def _reschedule(task: trio.lowlevel.Task, news: outcome.Outcome[Any]) -> None:
    if task.custom_sleep_data:  # Or else a cancellation has woken it, and trio has cleared this.
        trio.lowlevel.reschedule(task, news)


class TrioActors(Actors):
    library = "trio"
    _current_task = staticmethod(current_task)
    _new_event = staticmethod(trio.Event)
    _wake = staticmethod(_reschedule)

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        with closing(wait_task_rescheduled(lambda _: Abort.SUCCEEDED)) as wait:
            self._request = wait.send(None)
            """What a sleeper hands to trio. One serves for all."""

    @enable_ki_protection
    def _sleep(self, index: int) -> object:
        task = self._parked[index] = self._tasks[index]
        task.custom_sleep_data = True
        self.arrive(index)
        return self._request


def _resolve(future: asyncio.Future[None], news: outcome.Outcome[Any]) -> None:
    if future.cancelled():
        return
    if isinstance(news, outcome.Error):
        future.set_exception(news.error)
    else:
        future.set_result(None)


class AsyncioActors(Actors):
    library = "asyncio"
    _current_task = staticmethod(asyncio.current_task)
    _new_event = staticmethod(asyncio.Event)
    _wake = staticmethod(_resolve)

    def _sleep(self, index: int) -> object:
        self._parked[index] = future = asyncio.Future[None]()
        self.arrive(index)
        return next(future.__await__())


def actors_for_host() -> type[Actors]:
    return TrioActors if in_trio() else AsyncioActors
