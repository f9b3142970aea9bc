"""A network for hosts that own the clock and cannot await, such as SimPy, Mesa or a GUI."""

from collections.abc import Iterator
from typing import Self, Unpack

from congest_actors.engines.coroutines import park
from congest_actors.engines.direct import Programs
from congest_actors.errors import InputError
from congest_actors.hosting.halting import Round, halting_job
from congest_actors.hosting.jobs import JobOptions
from congest_actors.hosting.steering import SteeredNetwork
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.network import Network
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result


class SteppedNetwork(SteeredNetwork[Output]):
    """A network before its round 0. Its programs run inside `step`, on the caller's thread.

    They may await their node and nothing else. `program` and the `options` are as for `run`, but
    there is no `engine`. It has the attributes of a `LiveNetwork`, and the same plain calls.

    >>> import networkx as nx
    >>> async def count_neighbours(node):
    ...     node.broadcast(None)
    ...     return len(await node.next_round())
    >>> with SteppedNetwork(nx.path_graph(3), count_neighbours) as network:
    ...     since = network.fail_link(0, 1)
    ...     network.step(2)
    >>> since, network.result.outputs
    (0, {0: 0, 1: 1, 2: 1})
    """

    def __init__(
        self, graph: Graph, program: Program[Output], **options: Unpack[JobOptions]
    ) -> None:
        super().__init__(Network(halting_job(graph, program, options), park))
        self._programs = Programs(self._network)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None:
            self.close()
        else:
            self._left = True
            self._close()

    def step(self, rounds: int = 1) -> None:
        """Let so many `rounds` pass at once, idle ones included, or fewer if the run ends."""
        end = self._round + require_whole("rounds", rounds, at_least=0)
        self._require_open()
        while not self._result and self._busy_round < end:
            self._next_round()
        if not self._result:
            self._round = end

    def rounds(self) -> Iterator[Round[Output]]:
        """Run the network as a stream of its busy rounds, until it ends or is idle."""
        self._require_open()
        while not self._result and not self.idle:
            if played := self._next_round():
                yield played

    def run_until_idle(self) -> None:
        """Run until the network is idle, or the run ends."""
        for _ in self.rounds():
            pass

    def run(self) -> Result[Output]:
        """Run to the end. No news can come meanwhile, so an idle network is a `Deadlock`."""
        while not self._result:
            self._next_round()
        return self._result

    def close(self) -> None:
        """End the programs, as leaving the `with` block does."""
        if self._advancing:
            raise InputError("a network cannot be closed while it advances")
        self._left = True
        self._close()
        self._raise_untold_error()

    def _next_round(self) -> Round[Output] | None:
        with self._advance():
            try:
                for inboxes in self._play():
                    self._programs.resume(sorted(inboxes), inboxes)
            except BaseException:
                self._close()  # After a Ctrl-C, half of a round has run.
                raise
        return self._played

    def _close(self) -> None:
        super()._close()
        self._programs.close()
