"""The `direct` engine: node programs stepped in a plain loop."""

import traceback
import types
from collections.abc import Generator
from contextlib import closing
from functools import partial
from random import Random
from typing import Any

import attrs

from congest_actors.engines.base import start
from congest_actors.engines.event_loop import in_event_loop
from congest_actors.engines.threads import in_thread, in_turns, run_trio
from congest_actors.errors import InputError
from congest_actors.model.job import Job, conclude
from congest_actors.model.network import Inboxes, Network, in_port_order
from congest_actors.model.node import Inbox, Output
from congest_actors.model.result import Result

_BATCH = 8
"""How many programs are resumed between looks at the time, under `run_async`."""
_PARKED = object()
_FOREIGN_AWAIT = 'a program that awaits anything but its node needs engine="trio"'


@types.coroutine
def park(index: int) -> Generator[object, Inbox, Inbox]:
    return (yield _PARKED)


class Programs:
    """The coroutines of a network's nodes, by index; None before the start and after the end."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._coroutines: list[Any] = [None] * len(network.job.topology.ids)

    def resume(self, order: list[int], inboxes: Inboxes) -> None:
        """Run each of these nodes until it waits again."""
        network, coroutines = self._network, self._coroutines
        for index in order:
            inbox = inboxes[index]
            try:
                if inbox is None:
                    coroutines[index] = start(network.job.program, network.running[index])
                if coroutines[index].send(inbox) is not _PARKED:
                    network.fail(index, InputError(_FOREIGN_AWAIT))
            except StopIteration as stop:
                coroutines[index] = None
                network.finish(index, stop.value)
            except Exception as error:
                network.fail(index, _explained(error))

    def close(self) -> None:
        for index, coroutine in enumerate(self._coroutines):
            try:
                if coroutine:
                    coroutine.close()
            except Exception as error:  # Only recorded, since it must not hide why the run ended.
                self._network.fail(index, error)


def _explained(error: Exception) -> Exception:
    """Outside their own loops, trio and asyncio mostly fail before they suspend."""
    *_, (frame, _) = traceback.walk_tb(error.__traceback__)
    if frame.f_globals.get("__name__", "").partition(".")[0] not in ("trio", "asyncio"):
        return error
    explained = InputError(_FOREIGN_AWAIT)
    explained.__cause__ = error
    return explained


@attrs.frozen
class DirectEngine:
    """`shuffle` seeds a new order of the nodes in every round, to test that order is irrelevant."""

    shuffle: int | None = None

    def run(self, job: Job[Output]) -> Result[Output]:
        if in_event_loop():
            return run_trio(partial(self.run_async, job))
        network = Network(job, park)
        for _ in self._steps(network, batch=len(network.running) or 1):
            pass
        return conclude(job, [network.outcome])

    async def run_async(self, job: Job[Output]) -> Result[Output]:
        network = await in_thread(partial(Network, job, park))
        # On the host's thread, a program's foreign await would act on the host's own task.
        await in_turns(self._steps(network, _BATCH))
        return conclude(job, [network.outcome])

    def _steps(self, network: Network, batch: int) -> Generator[None, None, None]:
        rng = None if self.shuffle is None else Random(self.shuffle)
        with closing(Programs(network)) as programs:
            for inboxes in network.rounds():
                order = sorted(inboxes)
                if rng:
                    rng.shuffle(order)
                    inboxes = {i: inbox and in_port_order(inbox) for i, inbox in inboxes.items()}
                for first in range(0, len(order), batch):
                    programs.resume(order[first : first + batch], inboxes)
                    yield
