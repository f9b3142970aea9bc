"""One rank's run, from getting its share of the job to handing in the outcome."""

from collections.abc import Generator, Iterator
from contextlib import AbstractContextManager, closing, contextmanager
from functools import partial
from typing import Any

import attrs

from congest_actors.engines.direct import Programs
from congest_actors.engines.event_loop import in_event_loop
from congest_actors.engines.mpi.agreement import require_same_job, require_same_program
from congest_actors.engines.mpi.ranks import WORLD, Ranks
from congest_actors.engines.mpi.shard import Shard
from congest_actors.engines.mpi.share import Share
from congest_actors.engines.mpi.split import split
from congest_actors.engines.threads import in_turns, run_loop
from congest_actors.model.job import Job, conclude
from congest_actors.model.node import Output
from congest_actors.model.result import Result


@attrs.frozen
class MpiEngine:
    """Every rank runs the same job and gets the whole result. Only rank 0's observers are told.

    While the ranks are `led`, only rank 0 has the job and gets the result, and the others `help`.
    """

    ranks: Ranks = WORLD

    def whole_call(self) -> AbstractContextManager[None]:
        return self.ranks.one_call()

    def run(self, job: Job[Output]) -> Result[Output]:
        if in_event_loop():
            return run_loop(partial(self.run_async, job))
        with self._begin(job) as shard:
            for _ in _steps(shard):
                pass
            return self._conclude(job, shard)

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        with self._begin(job) as shard:
            await in_turns(_steps(shard))
            return self._conclude(job, shard)

    def help(self) -> None:
        """Run this rank's share of the job that rank 0 has just called the others to."""
        ranks = self.ranks
        with ranks.together():
            share = ranks.deal([])
            require_same_program(ranks, share.job)
            shard = Shard(share, ranks)
            for _ in _steps(shard):
                pass
            ranks.hand_in(shard.outcome)

    @contextmanager
    def _begin(self, job: Job[Any]) -> Iterator[Shard]:
        ranks = self.ranks
        if ranks.led:
            ranks.call_helpers()
        with ranks.together():
            share = self._deal_shares(job) if ranks.led else self._take_share(job)
            for observer in share.job.observers:
                observer.started(job)
            yield Shard(share, ranks)

    def _deal_shares(self, job: Job[Any]) -> Share:
        ranks = self.ranks
        owners, detailed = self._plan(job)
        own, *others = (Share.of(job, owners, rank, detailed) for rank in range(ranks.size))
        ranks.deal([own, *(share.bare() for share in others)])
        require_same_program(ranks, job)
        return own

    def _take_share(self, job: Job[Any]) -> Share:
        ranks = self.ranks
        require_same_job(ranks, job)
        # Rank 0 splits for all: METIS draws from the C library, which may differ between machines.
        owners, detailed = ranks.deal([] if ranks.rank else [self._plan(job)] * ranks.size)
        return Share.of(job, owners, ranks.rank, detailed)

    def _plan(self, job: Job[Any]) -> tuple[list[int], bool]:
        detailed = any(observer.wants_detail for observer in job.observers)
        return split(job.topology.neighbours, self.ranks.size), detailed

    def _conclude(self, job: Job[Output], shard: Shard) -> Result[Output]:
        ranks = self.ranks
        outcomes = (ranks.hand_in if ranks.led else ranks.share)(shard.outcome)
        return conclude(attrs.evolve(job, observers=()) if ranks.rank else job, outcomes)


def _steps(shard: Shard) -> Generator[None, None, None]:
    with closing(Programs(shard)) as programs:
        for inboxes in shard.rounds():
            programs.resume(sorted(inboxes), inboxes)
            yield
