"""The `trio` engine: one task per node, parked at a global round barrier."""

from functools import partial

import attrs

from congest_actors.engines.actors import TrioActors
from congest_actors.engines.event_loop import in_trio, open_tasks
from congest_actors.engines.threads import SideLoop, in_thread, run_trio
from congest_actors.model.job import Job, conclude
from congest_actors.model.node import Output
from congest_actors.model.result import Result


@attrs.frozen
class TrioEngine:
    def run(self, job: Job[Output]) -> Result[Output]:
        return run_trio(partial(_run, job, shares_loop=False))

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        if in_trio():
            return await _run(job, shares_loop=True)
        loop = SideLoop(partial(_run, job, shares_loop=False))
        return await in_thread(loop.run, loop.stop)


async def _run(job: Job[Output], shares_loop: bool) -> Result[Output]:
    async with open_tasks() as spawn:
        cast = partial(TrioActors, job, spawn)
        actors = await in_thread(cast) if shares_loop else cast()
        try:
            for inboxes in actors.network.rounds():
                actors.begin(inboxes)
                await actors.settle()
        finally:
            actors.dismiss()
    return conclude(job, [actors.network.outcome])
