"""The `trio` and `asyncio` engines: one task per node, parked at a global round barrier."""

from functools import partial
from random import Random

import attrs

from congest_actors.engines.actors import actors_for_host
from congest_actors.engines.event_loop import in_trio, open_tasks
from congest_actors.engines.threads import SideLoop, in_thread, run_loop
from congest_actors.model.job import Job, conclude
from congest_actors.model.node import Output
from congest_actors.model.result import Result


@attrs.frozen
class TaskEngine:
    library: str
    shuffle: int | None = None
    """Seeds the order in which the tasks are woken, to test that order is irrelevant."""

    def run(self, job: Job[Output]) -> Result[Output]:
        return run_loop(partial(_run, job, self.shuffle, shares_loop=False), self.library)

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        if in_trio() == (self.library == "trio"):
            return await _run(job, self.shuffle, shares_loop=True)
        loop = SideLoop(partial(_run, job, self.shuffle, shares_loop=False), self.library)
        return await in_thread(loop.run, loop.stop)


async def _run(job: Job[Output], shuffle: int | None, shares_loop: bool) -> Result[Output]:
    rng = None if shuffle is None else Random(shuffle)
    async with open_tasks() as spawn:
        cast = partial(actors_for_host(), job, spawn)
        actors = await in_thread(cast) if shares_loop else cast()
        try:
            for inboxes in actors.network.rounds():
                actors.begin(inboxes, rng)
                await actors.settle()
        finally:
            actors.dismiss()
    return conclude(job, [actors.network.outcome])
