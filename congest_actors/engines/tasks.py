"""The `trio` engine: one task per node, parked at a global round barrier."""

from typing import Any

import attrs
import outcome
import trio
from trio.lowlevel import Abort, Task, current_task, reschedule, wait_task_rescheduled

from congest_actors.engines.base import start
from congest_actors.job import Job, Output
from congest_actors.network import Network, in_port_order
from congest_actors.node import Inbox
from congest_actors.result import Result, conclude


class Actors:
    """A network's node tasks, and the barrier between their rounds."""

    def __init__(self, job: Job[Any]) -> None:
        self.network = Network(job, self._park)
        self._parked: dict[int, Task] = {}
        self._busy = 0
        self._barrier = trio.lowlevel.ParkingLot()

    async def run(self) -> None:
        async with trio.open_nursery() as nursery:
            for inboxes in self.network.rounds():
                self._busy = len(inboxes)
                for index, inbox in inboxes.items():
                    if inbox is None:
                        nursery.start_soon(self._act, index)
                    else:
                        reschedule(self._parked.pop(index), outcome.Value(in_port_order(inbox)))
                while self._busy:
                    await self._barrier.park()
            nursery.cancel_scope.cancel()  # Crashed nodes are still parked.

    async def _act(self, index: int) -> None:
        network = self.network
        try:
            network.finish(index, await start(network.job.program, network.running[index]))
        except Exception as error:
            network.fail(index, error)
        self._arrive()

    async def _park(self, index: int) -> Inbox:
        def abort(_: object) -> Abort:
            del self._parked[index]
            self._busy += 1
            return Abort.SUCCEEDED

        self._parked[index] = current_task()
        self._arrive()
        inbox: Inbox = await wait_task_rescheduled(abort)
        return inbox

    def _arrive(self) -> None:
        self._busy -= 1
        if not self._busy:
            self._barrier.unpark()


@attrs.frozen
class TrioEngine:
    def run(self, job: Job[Output]) -> Result[Output]:
        return trio.run(self.run_async, job)

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        actors = Actors(job)
        try:
            await actors.run()
        except BaseExceptionGroup as group:
            error = group.exceptions[0]
        else:
            return conclude(job, [actors.network.outcome])
        raise error
