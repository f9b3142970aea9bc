"""The `direct` engine: node programs stepped in a plain loop."""

import sys
from collections.abc import AsyncGenerator, Generator
from contextlib import closing, suppress
from contextvars import copy_context
from functools import partial
from random import Random
from types import CoroutineType
from typing import Any

import attrs

from congest_actors.engines.coroutines import (
    MOST_DISMISSALS,
    PARKED,
    Dismissed,
    abandon,
    explained,
    foreign_await,
    park,
    start,
)
from congest_actors.engines.event_loop import in_event_loop
from congest_actors.engines.threads import in_thread, in_turns, run_loop
from congest_actors.model.job import Job, conclude
from congest_actors.model.network import Inboxes, Network, in_port_order_each
from congest_actors.model.node import Output
from congest_actors.model.result import Result

_SEND = CoroutineType.send
_BATCH = 8
"""How many programs are resumed between looks at the time, under `run_async`."""


class Programs:
    """The coroutines of a network's nodes, each with its own context variables."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._nodes: list[Any] = [None] * len(network.job.topology.ids)
        """By index, the node whose program has started and not ended. It may have crashed."""
        self._contexts: list[Any] = self._nodes.copy()
        self._finalising = False
        network.is_stray = lambda index: self._finalising

    def resume(self, order: list[int], inboxes: Inboxes) -> None:
        """Run each of these nodes until it waits again."""
        network, nodes, contexts = self._network, self._nodes, self._contexts
        hooks = sys.get_asyncgen_hooks()
        sys.set_asyncgen_hooks(None, self._finalise)
        try:
            for index in order:
                inbox = inboxes[index]
                try:
                    if inbox is None:
                        self._start(index)
                    request = contexts[index].run(_SEND, nodes[index]._coroutine, inbox)
                    if request is not PARKED:
                        network.fail(index, foreign_await(request))
                except StopIteration as stop:
                    nodes[index] = contexts[index] = None
                    network.finish(index, stop.value)
                except Exception as error:
                    network.fail(index, explained(error, None))
        finally:
            sys.set_asyncgen_hooks(*hooks)

    def close(self) -> None:
        for index, node in enumerate(self._nodes):
            if node:
                self._unwind(index)

    def _start(self, index: int) -> None:
        if self._nodes[index]:
            self._unwind(index)
        node, context = self._network.running[index], copy_context()
        context.run(start, self._network.job.program, node)
        self._nodes[index], self._contexts[index] = node, context

    def _unwind(self, index: int) -> None:
        node, self._nodes[index] = self._nodes[index], None
        try:
            for _ in range(MOST_DISMISSALS):
                if node._coroutine.cr_frame is None:
                    return
                self._contexts[index].run(node._coroutine.throw, Dismissed())
            abandon(node)
        except (Dismissed, StopIteration):
            pass
        except Exception as error:  # Only recorded, since it must not hide why the run ended.
            self._network.fail(index, error)

    def _finalise(self, generator: AsyncGenerator[Any, Any]) -> None:
        """Close a generator that a program has dropped, and keep it from the host's event loop."""
        self._finalising = True
        try:
            with suppress(StopIteration):
                generator.aclose().send(None)
        finally:
            self._finalising = False


@attrs.frozen
class DirectEngine:
    """`shuffle` seeds a new order of the nodes in every round, to test that order is irrelevant."""

    shuffle: int | None = None

    def run(self, job: Job[Output]) -> Result[Output]:
        if in_event_loop():
            return run_loop(partial(self.run_async, job))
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
                    inboxes = in_port_order_each(inboxes)
                for first in range(0, len(order), batch):
                    programs.resume(order[first : first + batch], inboxes)
                    yield
