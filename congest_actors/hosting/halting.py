"""What live and stepped networks share: a run that halts between rounds, and takes new faults.

A round is not begun before the host asks for it. So a fault that the host adds is simply a planned
one that became known late, and the run equals the one with that plan from the start.
"""

from collections.abc import Generator, Hashable, Iterator
from contextlib import contextmanager
from typing import Any, Generic

import attrs

from congest_actors.errors import InputError, ModelViolation
from congest_actors.hosting.jobs import JobOptions, prepare_job
from congest_actors.model.faults import Faults
from congest_actors.model.graph import Graph
from congest_actors.model.job import Job, conclude
from congest_actors.model.network import Inboxes, Network
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result


@attrs.frozen
class Round(Generic[Output]):
    """A round in which nodes ran: how many messages they sent, and who returned what."""

    number: int
    messages: int
    outputs: dict[Any, Output]


def job_open_to_faults(graph: Graph, program: Program[Output], options: JobOptions) -> Job[Output]:
    if options.get("faults") is None:
        options = {**options, "faults": Faults()}
    return prepare_job(graph, program, **options)


class HaltingNetwork(Generic[Output]):
    """The books of such a run. A subclass resumes the programs that `_play` names."""

    def __init__(self, network: Network) -> None:
        assert network.job.faults
        self._network = network
        self._faults = network.job.faults
        self._round = 0
        self._upcoming: int | None = 0
        """The next round in which nodes run, or None if only the end of the run is left."""
        self._under_way = False
        self._played: Round[Output] | None = None
        self._advancing = False
        self._closed = False
        self._error: Exception | None = None
        self._result: Result[Output] | None = None
        network.halts = True
        self._course = network.rounds()
        self._starters = next(self._course)

    @property
    def round(self) -> int:
        """The round that comes next, which is also the number of rounds that have passed."""
        return self._round

    @property
    def result(self) -> Result[Output] | None:
        """What `run` would return, once all nodes have returned. None until then."""
        return self._result

    def crash(self, name: Hashable) -> int:
        """Stop a node from the first round that has not begun, and return that round."""
        return self._crash(name, self._first_open_round())

    def fail_link(self, one: Hashable, other: Hashable) -> int:
        """Cut an edge from the first round that has not begun, and return that round."""
        round = self._first_open_round()
        self._faults.fail_link(self._network.job.topology, one, other, round)
        return round

    def _first_open_round(self) -> int:
        self._require_open()
        self._round = self.round
        return self._round + self._under_way

    def _crash(self, name: Hashable, round: int) -> int:
        self._network.plan_crash(round, self._faults.crash(self._network.job.topology, name, round))
        if self._round and not self._under_way and not self._result:
            self._upcoming = self._look_ahead()
        return round

    @property
    def _busy_round(self) -> int:
        """When `_play` is due."""
        return self._round if self._upcoming is None else self._upcoming

    def _play(self) -> Generator[Inboxes, None, None]:
        """The upcoming round, and the end of the run if nothing follows it. Sets `_played`."""
        network, number = self._network, self._upcoming
        messages, outputs = 0, dict[Any, Output]()
        inboxes: Inboxes | None = {}
        self._round, self._under_way = self._busy_round, True
        try:
            if number is not None:
                outputs |= yield from self._wake(self._pass_halts() if number else self._spared())
                messages = sum(map(len, network.mail.values()))
                inboxes = next(self._course, None)  # A halt, the silence, or the end.
                self._upcoming = self._look_ahead() if inboxes == {} else None
            if self._upcoming is None:
                # The waking at silence is no round of its own, and goes with the last.
                while inboxes := inboxes or self._pass_halts():
                    outputs |= yield from self._wake(inboxes)
                    inboxes = None
                self._result = conclude(network.job, [network.outcome])
                self._close()
        except Exception as error:
            self._error = error
            self._close()
            raise
        self._under_way = False
        if number is not None:
            self._round, self._played = number + 1, Round(number, messages, outputs)
        else:  # A crash took away the last round.
            self._played = Round(network.round, 0, outputs) if outputs else None

    def _spared(self) -> Inboxes:
        crashed = set(self._network.outcome.crashed)
        return {index: None for index in self._starters if index not in crashed}

    def _pass_halts(self) -> Inboxes:
        return next(filter(None, self._course), {})

    def _wake(self, inboxes: Inboxes) -> Generator[Inboxes, None, dict[Any, Output]]:
        woken = sorted(inboxes)
        yield inboxes
        names, outputs = self._network.job.topology.names, self._network.outcome.outputs
        return {names[index]: outputs[index] for index in woken if index in outputs}

    def _look_ahead(self) -> int | None:
        round, limit = self._network.next_round_that_runs(), self._network.job.max_rounds
        return None if round and limit is not None and round > limit else round

    def _close(self) -> None:
        self._closed = True

    def _raise_untold_error(self) -> None:
        """One that a program raised in an unfinished round, or while it was being ended."""
        if self._network.failure and self._error is None and self._result is None:
            self._error = self._network.failure[1]
            if not isinstance(self._error, ModelViolation):
                raise self._error

    def _require_open(self) -> None:
        if self._error is not None:
            raise self._error
        if self._closed and not self._result:
            raise InputError("the network is closed: its `with` block has ended")

    @contextmanager
    def _advance(self) -> Iterator[None]:
        self._require_open()
        if self._advancing:
            raise InputError("another task or call is advancing this network already")
        self._advancing = True
        try:
            yield
        finally:
            self._advancing = False
