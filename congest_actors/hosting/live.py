"""A network that advances only when its host says so."""

from collections.abc import AsyncIterator, Collection, Hashable, Iterator
from contextlib import asynccontextmanager, contextmanager
from functools import partial
from math import ceil, inf
from typing import TYPE_CHECKING, Any, Generic, Unpack

import attrs

from congest_actors.engines import event_loop
from congest_actors.engines.actors import Actors, actors_for_host
from congest_actors.engines.threads import in_thread
from congest_actors.errors import InputError
from congest_actors.hosting.jobs import JobOptions, prepare_job
from congest_actors.model.arguments import require_whole
from congest_actors.model.job import conclude
from congest_actors.model.network import Inboxes
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result

if TYPE_CHECKING:
    import networkx as nx


@attrs.frozen
class Round(Generic[Output]):
    """A round in which nodes ran: how many messages they sent, and who returned what."""

    number: int
    messages: int
    outputs: dict[Any, Output]


@asynccontextmanager
async def open_network(
    graph: "nx.Graph[Any]",
    program: Program[Output],
    *,
    hosted: Collection[Hashable] = (),
    **options: Unpack[JobOptions],
) -> AsyncIterator["LiveNetwork[Output]"]:
    """A network before its round 0, in trio or asyncio. Leaving the block ends its programs.

    Each node is a task of the host's event loop. The `hosted` nodes do not run `program`:
    round 0 waits until the host has called `act_as` for them. The options are those of `run`.
    """
    job = await in_thread(partial(prepare_job, graph, program, **options))
    for name in hosted:
        if name not in job.topology.index:
            raise InputError(f"hosted has {name!r}, which is not a node of the graph")
    vacant = {name: job.topology.index[name] for name in hosted}
    async with event_loop.open_tasks() as spawn:
        actors = await in_thread(partial(actors_for_host(), job, spawn, hosted={*vacant.values()}))
        try:
            yield LiveNetwork(actors, vacant)
        finally:
            actors.dismiss()


class LiveNetwork(Generic[Output]):
    """What `open_network` gives. One task at a time advances it, by `step`, `rounds` or `run`.

    All three can be cancelled and taken up again. An error of the run is raised by them.
    """

    def __init__(self, actors: Actors, vacant: dict[Hashable, int]) -> None:
        self._actors = actors
        self._network = actors.network
        self._vacant = vacant
        self._busy_rounds = self._network.rounds()
        self._inboxes: Inboxes = {}
        self._round = 0
        self._due = -inf
        """When `_round` may begin, on the host's clock."""
        self._messages = 0
        self._outputs: dict[Any, Output] = {}
        self._advancing = False
        self._error: Exception | None = None
        self._result: Result[Output] | None = None
        self._prepare()

    @property
    def round(self) -> int:
        """The round that comes next, which is also the number of rounds that have passed."""
        return self._round

    @property
    def result(self) -> Result[Output] | None:
        """What `run` would return, once all nodes have returned. None until then."""
        return self._result

    async def step(self, rounds: int = 1) -> None:
        """Let this many rounds pass at once, idle ones included, or fewer if the run ends."""
        require_whole("rounds", rounds, at_least=0)
        with self._advance():
            await event_loop.checkpoint()
            end = self._round + rounds
            while not self._result and self._network.round < end:
                await self._play()
            if not self._result:
                self._round = end

    def rounds(self, round_time: float = 0) -> AsyncIterator[Round[Output]]:
        """Run the network as a stream of its busy rounds. It waits while the reader is busy.

        Every round, idle or not, lasts at least `round_time` seconds on the host's clock.
        """
        if not isinstance(round_time, int | float) or not 0 <= round_time < inf:
            raise InputError(f"round_time must be a finite number from 0, not {round_time!r}")
        return _Stream(self, round_time)

    async def run(self, round_time: float = 0) -> Result[Output]:
        """Run to the end, at the pace of `rounds`."""
        async for _ in self.rounds(round_time):
            pass
        assert self._result
        return self._result

    async def act_as(self, name: Hashable, program: Program[Output]) -> None:
        """Be the hosted node `name`: await `program(node)` in this task, while another advances.

        Returns when the program or the run ends. Its output and errors are the run's.
        """
        if name not in self._vacant:
            raise InputError(f"{name!r} is not among the hosted nodes, or is taken already")
        await self._actors.act(self._vacant.pop(name), program)

    async def _next_round(self, round_time: float) -> Round[Output]:
        with self._advance():
            if self._result:
                raise StopAsyncIteration
            if round_time:
                await self._pass_idle_rounds(round_time)
            played = await self._play()
            self._due += round_time
            return played

    async def _pass_idle_rounds(self, round_time: float) -> None:
        # Time that a slow reader or program has lost is not made up by rushing.
        self._due = max(self._due, event_loop.now())
        passed = idle = self._network.round - self._round
        try:
            await event_loop.sleep_until(self._due + idle * round_time)
        except event_loop.CANCELLED:
            passed = min(idle, max(0, ceil((event_loop.now() - self._due) / round_time)))
            raise
        finally:
            self._round += passed
            self._due += passed * round_time

    async def _play(self) -> Round[Output]:
        network, names = self._network, self._network.job.topology.names
        number = self._round = network.round
        # The waking at silence is no round of its own, and goes with the last.
        while network.round == number and not self._result:
            await self._actors.settle()
            self._require_open()
            self._messages += sum(map(len, network.mail.values()))
            outputs = network.outcome.outputs
            self._outputs |= {names[i]: outputs[i] for i in sorted(self._inboxes.keys() & outputs)}
            self._prepare()
        played = Round(number, self._messages, self._outputs)
        self._round, self._messages, self._outputs = number + 1, 0, {}
        return played

    def _prepare(self) -> None:
        """End the round and deliver the next one's mail, but wake nobody yet."""
        try:
            self._inboxes = next(self._busy_rounds)
        except StopIteration:
            self._actors.dismiss()
            self._result = conclude(self._network.job, [self._network.outcome])
        except Exception as error:
            self._actors.dismiss()
            self._error = error
            raise
        else:
            self._actors.begin(self._inboxes)

    def _require_open(self) -> None:
        if self._actors.dismissed and not self._result:
            raise self._error or InputError("the network is closed: its `async with` has ended")

    @contextmanager
    def _advance(self) -> Iterator[None]:
        self._require_open()
        if self._advancing:
            raise InputError("another task is advancing this network already")
        self._advancing = True
        try:
            yield
        finally:
            self._advancing = False


@attrs.frozen
class _Stream(Generic[Output]):
    """Unlike an async generator, it needs no closing when its reader breaks off."""

    _network: LiveNetwork[Output]
    _round_time: float

    def __aiter__(self) -> "_Stream[Output]":
        return self

    async def __anext__(self) -> Round[Output]:
        return await self._network._next_round(self._round_time)
