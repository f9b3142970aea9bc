"""A network of tasks in the host's event loop, which advances only when the host says so."""

from collections.abc import AsyncIterator, Callable, Collection, Hashable, Iterator
from contextlib import asynccontextmanager
from functools import partial
from math import ceil, inf
from typing import Generic, Unpack

import attrs

from congest_actors.engines import event_loop
from congest_actors.engines.actors import Actors, actors_for_host
from congest_actors.engines.threads import in_thread
from congest_actors.errors import InputError
from congest_actors.hosting.halting import Round, halting_job
from congest_actors.hosting.jobs import JobOptions
from congest_actors.hosting.steering import SteeredNetwork
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.network import Inboxes
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result


@asynccontextmanager
async def open_network(
    graph: Graph,
    program: Program[Output],
    *,
    hosted: Collection[Hashable] = (),
    **options: Unpack[JobOptions],
) -> AsyncIterator["LiveNetwork[Output]"]:
    """A network before its round 0, in trio or asyncio. Leaving the block ends its programs.

    Each node is a task of the host's event loop. The `hosted` nodes do not run `program`:
    round 0 waits until the host has called `act_as` for them. The `options` are those of `run`.
    """
    job = await in_thread(partial(halting_job, graph, program, options))
    for name in hosted:
        if name not in job.topology.index:
            raise InputError(f"hosted has {name!r}, which is not a node of the graph")
    indexes = {name: job.topology.index[name] for name in hosted}
    async with event_loop.open_tasks() as spawn:
        cast = partial(actors_for_host(), job, spawn, hosted={*indexes.values()})
        network = LiveNetwork[Output](await in_thread(cast), indexes)
        try:
            yield network
        finally:
            network._left, struck = True, network._actors.interrupted
            network._close()
    # A program that has caught a timeout must not hide it. A host may well cancel its own tasks.
    network._raise_untold_error(even_a_violation=struck and not network._actors.cancelled)


class LiveNetwork(SteeredNetwork[Output]):
    """What `open_network` gives. One task at a time advances it, by `step`, `rounds` or `run`.

    All three can be cancelled and taken up again. An error of the run is raised by them. A
    `round_time` is the least that a round lasts, in seconds on the host's clock. A call that
    changes the network takes effect from the first round that has not begun, and returns it.
    """

    def __init__(self, actors: Actors, hosted: dict[Hashable, int]) -> None:
        super().__init__(actors.network)
        self._actors = actors
        self._hosted = hosted
        self._taken: set[Hashable] = set()
        self._playing: Iterator[Inboxes] | None = None
        self._due = -inf
        """When `_round` may begin, on the host's clock."""
        self._round_by_clock: Callable[[], int] | None = None
        self._replanned = event_loop.new_event()
        actors.on_interrupt = lambda: self._replanned.set()
        # A hosted node may start before the first step.
        actors.begin(dict.fromkeys(actors.network.running))

    @property
    def round(self) -> int:
        """The round that comes next, which is also the number of rounds that have passed."""
        return self._round_by_clock() if self._round_by_clock else self._round

    async def step(self, rounds: int = 1) -> None:
        """Let so many `rounds` pass at once, idle ones included, or fewer if the run ends."""
        rounds = require_whole("rounds", rounds, at_least=0)
        with self._advance():
            await event_loop.checkpoint()
            end = self._round + rounds
            while not self._result and self._busy_round < end:
                await self._play_through()
            if not self._result:
                self._round = end

    def rounds(self, round_time: float = 0) -> AsyncIterator[Round[Output]]:
        """Run the network as a stream of its busy rounds. It waits while the reader is busy.

        Every round, idle or not, lasts at least `round_time` seconds on the host's clock. An
        idle network waits for news, and the rounds go on passing.
        """
        return _Stream(self, _checked(round_time))

    async def run(self, round_time: float = 0) -> Result[Output]:
        """Run to the end, at the pace of `rounds`."""
        _checked(round_time)
        while await self._next_round(round_time):
            pass
        assert self._result
        return self._result

    async def run_until_idle(self, round_time: float = 0) -> None:
        """Run until the network is idle, or the run ends, at the pace of `rounds`."""
        await self._next_round(_checked(round_time), until_idle=True)

    async def act_as(self, name: Hashable, program: Program[Output]) -> None:
        """Be the hosted node `name`: await `program(node)` in this task, while another advances.

        Returns when the program or the run ends. Its output and errors are the run's.
        """
        if name not in self._hosted or name in self._taken:
            raise InputError(f"{name!r} is not among the hosted nodes, or is taken already")
        self._taken.add(name)
        await self._actors.act(self._hosted[name], program)

    @property
    def _busy_round(self) -> float:
        """An interruption is reported at once."""
        return self._round if self._actors.interrupted else super()._busy_round

    def _switch(self, name: Hashable, round: int, down: bool) -> int:
        index = self._topology.index_of(name, "a fault")
        # For a hosted node, round 0 begins with `act_as`.
        round = super()._switch(name, max(round, int(name in self._taken)), down)
        if round == 0 and down:
            self._actors.arrive(index)
        return round

    def _replan(self, round: int, may_postpone: bool = False) -> int:
        self._replanned.set()
        return super()._replan(round, may_postpone)

    async def _next_round(
        self, round_time: float, until_idle: bool = False
    ) -> Round[Output] | None:
        """The next in which nodes run, or None at the end. `until_idle` goes on past them all."""
        with self._advance():
            while not self._result:
                if until_idle and self.idle and not self._actors.interrupted:
                    await event_loop.checkpoint()
                    break
                if (round_time or self.idle) and not await self._await_turn(round_time, until_idle):
                    continue
                await self._play_through()
                self._due += round_time
                if self._played and not until_idle:
                    return self._played
        return None

    async def _await_turn(self, round_time: float, until_idle: bool) -> bool:
        """Let the idle rounds pass. False if that was given up, because the network became idle."""
        clock = event_loop.clock()
        # Time that a slow reader or program has lost is not made up by rushing.
        first, began = self._round, max(self._due, clock())

        def round_by_clock() -> int:
            passed = max(0, ceil((clock() - began) / round_time)) if round_time else 0
            return int(min(self._busy_round, first + passed))

        self._round_by_clock = round_by_clock
        try:
            while not (until_idle and self.idle):  # News or a fault may move the next busy round.
                self._replanned = event_loop.new_event()
                busy_round = self._busy_round
                due = inf if busy_round == inf else began + (busy_round - first) * round_time
                if not await event_loop.wait(self._replanned, until=due):
                    self._round = int(busy_round)
                    return True
            return False
        finally:
            self._round = max(self._round, round_by_clock())
            self._round_by_clock, self._due = None, began + (self._round - first) * round_time

    async def _play_through(self) -> None:
        self._require_open()
        if self._playing is None:
            self._playing = self._play()
            self._begin(self._playing)
        while self._playing:
            await self._actors.settle()
            self._require_open()
            self._begin(self._playing)

    def _begin(self, playing: Iterator[Inboxes]) -> None:
        if (inboxes := next(playing, None)) is None:
            self._playing = None
        elif self._upcoming != 0:  # The actors have had round 0 from the start.
            self._actors.begin(inboxes)

    def _close(self) -> None:
        super()._close()
        self._actors.dismiss()
        self._replanned.set()


def _checked(round_time: float) -> float:
    if not isinstance(round_time, int | float) or not 0 <= round_time < inf:
        raise InputError(f"round_time must be a finite number from 0, not {round_time!r}")
    return round_time


@attrs.frozen
class _Stream(Generic[Output]):
    """Unlike an async generator, it needs no closing when its reader breaks off."""

    _network: LiveNetwork[Output]
    _round_time: float

    def __aiter__(self) -> "_Stream[Output]":
        return self

    async def __anext__(self) -> Round[Output]:
        try:
            played = await self._network._next_round(self._round_time)
        except StopAsyncIteration as error:  # It would pass for the end of the stream.
            raise RuntimeError("a node program raised StopAsyncIteration") from error
        if played is None:
            raise StopAsyncIteration
        return played
