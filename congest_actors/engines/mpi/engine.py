"""One rank's run, from agreeing on the job to sharing the result."""

from collections.abc import Generator
from contextlib import closing
from functools import partial
from typing import Any

import attrs

from congest_actors.engines.direct import Programs
from congest_actors.engines.event_loop import in_event_loop
from congest_actors.engines.mpi.ranks import WORLD, Ranks
from congest_actors.engines.mpi.shard import Shard
from congest_actors.engines.mpi.split import split
from congest_actors.engines.threads import in_turns, run_trio
from congest_actors.errors import InputError
from congest_actors.model.job import Job, conclude
from congest_actors.model.node import Output
from congest_actors.model.result import Result


@attrs.frozen
class MpiEngine:
    """Every rank runs the same job and gets the whole result. Only rank 0's observers are told."""

    ranks: Ranks = WORLD

    def run(self, job: Job[Output]) -> Result[Output]:
        if in_event_loop():
            return run_trio(partial(self.run_async, job))
        with self.ranks.together():
            job = self._agreed(job)
            shard = self._shard(job)
            for _ in _steps(shard):
                pass
            return conclude(job, self.ranks.share(shard.outcome))

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        with self.ranks.together():
            job = self._agreed(job)
            shard = self._shard(job)
            await in_turns(_steps(shard))
            return conclude(job, self.ranks.share(shard.outcome))

    def _agreed(self, job: Job[Output]) -> Job[Output]:
        """The job as this rank runs it, once it is known that all ranks have the same."""
        topology = job.topology
        network = hash((*topology.links, *topology.weights, *topology.ids))
        options = job.bandwidth, job.model, job.max_rounds, job.stop_when_silent
        if len(set(self.ranks.share((network, options)))) > 1:
            raise InputError("the ranks differ in their graph, seed or options; all need the same")
        return attrs.evolve(job, observers=()) if self.ranks.rank else job

    def _shard(self, job: Job[Any]) -> Shard:
        ranks = self.ranks
        # Rank 0 splits for all: METIS draws from the C library, which may differ between machines.
        owners = [] if ranks.rank else split(job.topology.links, ranks.size)
        detailed = any(observer.wants_detail for observer in job.observers)
        owners, detailed = ranks.share((owners, detailed))[0]
        for observer in job.observers:
            observer.started(job)
        return Shard(job, ranks, owners, detailed)


def _steps(shard: Shard) -> Generator[None, None, None]:
    with closing(Programs(shard)) as programs:
        for inboxes in shard.rounds():
            programs.resume(sorted(inboxes), inboxes)
            yield
