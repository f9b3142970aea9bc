"""What live and stepped networks share: a run that halts between rounds.

A round is not begun before the host asks for it. So what the host adds, be it news or a fault, is
simply a planned event that became known late.
"""

from collections.abc import Generator, Hashable, Iterator
from contextlib import contextmanager
from math import inf
from typing import Any, Generic

import attrs

from congest_actors.errors import InputError, ModelViolation
from congest_actors.hosting.jobs import JobOptions, prepare_job
from congest_actors.model.argument_checks import is_whole
from congest_actors.model.cost import Cost, total_cost
from congest_actors.model.faults.given import Faults
from congest_actors.model.graph import Graph
from congest_actors.model.job import Job, conclude
from congest_actors.model.network import Inboxes, Network
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result
from congest_actors.model.states import ByName, States

MOVES_BETWEEN_FOLDS = 1000
CLOSED = "the network is closed: its `with` block has ended"


@attrs.frozen
class Round(Generic[Output]):
    """A round in which nodes ran.

    Attributes:
        number: Its number, from 0.
        messages: How many were sent in it.
        outputs: Of the nodes that returned in it.
        shown: What each node showed in it, for those that showed something.
    """

    number: int
    messages: int
    outputs: dict[Any, Output]
    shown: ByName = attrs.field(factory=dict, eq=False)


def halting_job(graph: Graph, program: Program[Output], options: JobOptions) -> Job[Output]:
    """It has a plan of faults to add to, and `States` as its first observer."""
    if unknown := sorted(options.keys() - JobOptions.__optional_keys__):
        raise TypeError(f"a live or stepped network has no option {unknown[0]!r}")
    options = {**options, "observers": [States(), *options.get("observers", ())]}
    if options.get("faults") is None:
        options["faults"] = Faults()
    return prepare_job(graph, program, **options)


class HaltingNetwork(Generic[Output]):
    """The books of such a run. A subclass resumes the programs that `_play` names."""

    def __init__(self, network: Network) -> None:
        states, *self._observers = network.job.observers
        assert isinstance(states, States)
        self._network = network
        self._states = states
        self._round = 0
        self._upcoming: int | None = 0
        """The next round in which nodes run. None if it is idle, or only its end is left."""
        self._under_way = False
        self._played: Round[Output] | None = None
        self._advancing = False
        self._final_cost: Cost | None = None
        self._error: Exception | None = None
        self._result: Result[Output] | None = None
        network.halts = True
        self._course = network.rounds()
        next(self._course)
        network.crash_and_restart(0)

    @property
    def round(self) -> int:
        """The round that comes next, which is also the number of rounds that have passed."""
        return self._round

    @property
    def result(self) -> Result[Output] | None:
        """What `run` would return, once all nodes have returned. None until then."""
        return self._result

    @property
    def idle(self) -> bool:
        """Whether some node listens, and only news would wake any."""
        return self._upcoming is None and not self._under_way and self._awaits_news

    @property
    def states(self) -> ByName:
        """For each node, a dict of all that it has shown, up to the last round that has ended."""
        return self._states.by_name

    @property
    def cost(self) -> Cost:
        """The cost so far, also once the network is closed."""
        return self._final_cost or total_cost([self._network.ledger], self._network.job.bandwidth)

    @property
    def in_transit(self) -> list[tuple[Any, Any, Any]]:
        """The mail under way, as (sender, receiver, message), the first to arrive first."""
        network, topology = self._network, self._network.job.topology
        late = network.mishaps.late if network.mishaps else {}
        return [
            (topology.names[topology.neighbours[receiver][port]], topology.names[receiver], message)
            for mail in ([] if self._closed else [*map(late.get, sorted(late)), network.mail])
            for receiver, inbox in sorted((mail or {}).items())
            for port, message in sorted(inbox.items())
        ]

    @property
    def crashed(self) -> frozenset[Any]:
        """The nodes that are down. Their `states` stay as they last showed them."""
        return frozenset(self._network.job.topology.names[index] for index in self._network.down)

    @property
    def scale(self) -> int:
        """The factor by which weights are multiplied to make them whole."""
        return self._network.job.topology.scale

    def neighbour(self, node: Hashable, port: int) -> Any:
        """The node at the far end of a `port` of `node`, such as one that it has shown."""
        topology = self._network.job.topology
        others = topology.neighbours[topology.index_of(node, "neighbour")]
        if not is_whole(port) or not 0 <= int(port) < len(others):
            raise InputError(f"node {node!r} has no port {port!r}")
        return topology.names[others[int(port)]]

    @property
    def _closed(self) -> bool:
        return self._final_cost is not None

    @property
    def _awaits_news(self) -> bool:
        return bool(self._network.news.listeners) and not self._closed

    @property
    def _busy_round(self) -> float:
        """When `_play` is due."""
        if self._upcoming is None:
            return inf if self.idle else self._round
        return self._upcoming

    def _play(self) -> Generator[Inboxes, None, None]:
        """The upcoming round, and the end of the run if nothing follows it. Sets `_played`."""
        network, number = self._network, self._upcoming
        messages, outputs, ran = 0, dict[Any, Output](), False
        self._round, self._under_way = self._round if number is None else number, True
        self._states.latest = shown = ByName()
        try:
            self._raise_interruption()
            if number is not None:
                if ran := bool(inboxes := self._reach(number)) or number == 0:
                    outputs |= yield from self._wake(inboxes)
                    messages = sum(map(len, network.mail.values()))
                    next(self._course)
                    shown = self._states.latest
                self._upcoming = self._look_ahead()
            if self._upcoming is None and (number is None or not self._awaits_news):
                # The waking at silence is no round of its own, and goes with the last.
                for inboxes in filter(None, self._course):
                    outputs |= yield from self._wake(inboxes)
                latest = self._states.latest
                shown = shown | {name: shown.get(name, {}) | latest[name] for name in latest}
                self._result = conclude(network.job, [network.outcome])
                self._close()
        except Exception as error:
            self._error = error
            self._close()
            raise
        self._under_way = False
        self._round += number is not None
        if len(network.ledger.moves) > MOVES_BETWEEN_FOLDS:
            network.ledger.fold()
        last = number if ran and number is not None else network.round
        self._played = Round(last, messages, outputs, shown) if ran or outputs else None

    def _reach(self, number: int) -> Inboxes:
        """Begin that round. It is empty if all that it would have woken are down."""
        inboxes = next(self._course)
        if number == 0:  # A hosted node may have returned already.
            inboxes |= dict.fromkeys(self._network.outcome.outputs.keys() - self._network.down)
        while not inboxes and self._network.round < number:
            inboxes = next(self._course)
        return inboxes

    def _wake(self, inboxes: Inboxes) -> Generator[Inboxes, None, dict[Any, Output]]:
        woken = sorted(inboxes)
        yield inboxes
        names, outputs = self._network.job.topology.names, self._network.outcome.outputs
        return {names[index]: outputs[index] for index in woken if index in outputs}

    def _look_ahead(self) -> int | None:
        round, limit = self._network.next_round_that_runs(), self._network.job.max_rounds
        doomed = round and limit is not None and round > limit and not self._awaits_news
        return None if doomed else round

    def _raise_interruption(self) -> None:
        """A timeout of the host's may strike a wait for mail between two rounds."""
        if self._network.failure and self._round:
            raise self._network.failure[1]

    def _close(self) -> None:
        if not self._closed:
            self._final_cost = self.cost
            for observer in self._observers if not (self._result or self._network.examined) else ():
                observer.stopped(self._final_cost, None)

    def _raise_untold_error(self, even_a_violation: bool = False) -> None:
        """One that a program raised in an unfinished round, or while it was being ended."""
        if self._network.failure and self._error is None and self._result is None:
            self._error = self._network.failure[1]
            if even_a_violation or not isinstance(self._error, ModelViolation):
                raise self._error

    def _require_open(self) -> None:
        if self._error is not None:
            raise self._error
        if self._closed and not self._result:
            raise InputError(CLOSED)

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
