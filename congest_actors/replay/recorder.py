"""The observer that keeps what a replay needs."""

import os
from collections import Counter
from collections.abc import Collection, Mapping
from itertools import accumulate
from typing import Any

from congest_actors.errors import InputError
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.cost import Cost
from congest_actors.model.messages.encoding import message_bits
from congest_actors.model.observer import Failure, Observer
from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup
from congest_actors.output.files import atomic_write
from congest_actors.replay.bundling import in_frame, page_around
from congest_actors.replay.facts import (
    answers_of,
    demand_scale_of,
    error_of,
    failure_of,
    network_of,
    summary_of,
)
from congest_actors.replay.faults import FaultLog, Mail
from congest_actors.replay.frames import Frame, Reel, compact
from congest_actors.replay.states import States, for_browser

DEFAULT_BUDGET = 48_000_000
NEWS_PER_ROUND = 20
ITEMS_PER_NEWS = 200


class Recorder(Observer):
    """Records the latest run that it observes, in at most about `budget` bytes of JSON.

    A quarter of the budget holds single messages, from the start of the run. After that the
    recorder keeps snapshots of the nodes' states, and each edge's totals between them. A run that
    fails, or that its host closes, is recorded up to that point.

    >>> import networkx as nx
    >>> from congest_actors import run
    >>> async def greet(node):
    ...     node.broadcast(node.id)
    ...     node.show(greetings=len(await node.next_round()))
    >>> recorder = Recorder()
    >>> result = run(nx.petersen_graph(), greet, observers=[recorder])
    >>> recorder.page()[:15]
    '<!doctype html>'
    """

    def __init__(self, budget: int = DEFAULT_BUDGET) -> None:
        require_whole("budget", budget, at_least=1)
        self._budget = budget
        self._setup: Setup[Any] | None = None
        self._failure: dict[str, Any] | None = None

    def started(self, setup: Setup[Any]) -> None:
        self._setup, self._failure = setup, None
        self._result: Result[Any] | None = None
        self._cost: Cost | None = None
        self._round = 0
        self._faults = setup.faults and FaultLog(setup.faults)
        self._extras: dict[str, dict[int, Any]] = {}
        self._first_arcs = [0, *accumulate(map(len, setup.topology.links))]
        self._opening: list[str] = []
        self._opening_room = self._budget // 4
        self._rest = Reel(self._budget - self._opening_room)
        self._states = States(self._budget // 8)

    def woke(self, round: int, nodes: Collection[int]) -> None:
        if self._faults:
            for node in self._faults.restarted(round, nodes):
                self._states.forget(node)

    def returned(self, round: int, node: int) -> None:
        if self._faults:
            self._faults.returned_in[node] = round

    def heard(self, round: int, node: int, news: tuple[Any, ...]) -> None:
        kept = news[-NEWS_PER_ROUND:]
        copies = [(type(each).__name__, for_browser(each, ITEMS_PER_NEWS)) for each in kept]
        self._extras.setdefault("news", {})[node] = round, len(news), copies

    def reweighed(self, round: int, node: int, port: int, weight: int) -> None:
        assert self._setup
        node, port = min((node, port), self._setup.topology.reverse((node, port)))
        arc = self._first_arcs[node] + port
        self._extras.setdefault("weights", {})[arc] = round, for_browser(weight)

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        for key, value in state.items():
            self._states.add(node, key, value)

    def round_ended(self, round: int, mail: Mail) -> None:
        self._round = round
        first_arcs, shown = self._first_arcs, self._states.take()
        arcs = [first_arcs[receiver] + port for receiver, inbox in mail.items() for port in inbox]
        if not (arcs or shown or self._extras):
            return
        extras, self._extras = self._extras, {}
        landmark = 2 * max(map(len, shown.values()), default=0) >= len(first_arcs) or bool(extras)
        frame = Frame(round, round, 1, Counter(arcs), shown, landmark, None, extras)
        if self._faults:
            lost, late = self._faults.fates(round, mail)
            frame.lost.update(first_arcs[receiver] + port for receiver, port in lost)
            if late:
                extras["late"] = {first_arcs[to] + port: late[to, port] for to, port in late}
        if not self._keep_in_full(frame, mail):
            extras.pop("late", None)
            self._rest.add(frame)

    def finished(self, result: Result[Any]) -> None:
        self._result, self._cost = result, result.cost

    def stopped(self, cost: Cost, failure: Failure | None) -> None:
        self._cost, self._failure = cost, failure_of(failure) if failure else None
        if failure and self._setup:  # What was shown in the unfinished round may explain it.
            self.round_ended(failure.round, {})

    def failed(self, error: BaseException) -> None:
        """Have the page say that the run raised `error`. It knows a program's errors by itself."""
        self._failure = (self._failure or {"nodes": []}) | error_of(error)

    def page(self, document: Mapping[str, Any] | None = None) -> str:
        """A self-contained HTML page. `document`, a report's `to_json()`, adds its findings.

        A notebook shows the page, as it does the recorder itself.
        """
        if self._setup is None:
            raise InputError("nothing is recorded yet: pass the recorder in a run's observers")
        document = document or {}
        topology = self._setup.topology
        end = max(self._round, self._cost.rounds if self._cost else 0)
        facts = {
            "network": network_of(self._setup),
            "summary": summary_of(self._setup, self._cost, document),
            "answers": answers_of(self._setup, self._result, document, self._budget // 8),
            "flow": [for_browser(arc) for arc in document.get("flow", ())],
            "demandScale": demand_scale_of(self._setup, document),
            "faults": self._faults and self._faults.facts(topology, self._result, end),
            "failure": self._failure,
            "isFinished": self._result is not None,
            "end": end,
            "budget": self._budget,
            "keysWithPorts": sorted(self._states.keys_with_ports),
            "leftOut": self._states.left_out,
        }
        frames = ",".join([*self._opening, *self._rest.texts()])
        return page_around(f"[{compact(facts)},[{frames}]]")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the `page` to `path`, whole or not at all."""
        page = self.page()
        with atomic_write(path) as file:
            file.write(page)

    def _repr_html_(self) -> str | None:
        return in_frame(self.page()) if self._setup else None

    def _keep_in_full(self, frame: Frame, mail: Mail) -> bool:
        if self._opening_room <= 0:
            return False
        frame.mail = _contents(
            [inbox[port] for _, inbox in sorted(mail.items()) for port in sorted(inbox)]
        )
        text, frame.mail = frame.to_text(), None
        self._opening_room -= len(text)
        if self._opening_room >= 0:
            self._opening.append(text)
        return self._opening_room >= 0


def _contents(messages: list[Any]) -> list[Any]:
    """Most messages of a round are copies of a few, broadcast or passed on, so list those once."""
    distinct = {id(message): message for message in messages}
    places = {key: place for place, key in enumerate(distinct)}
    return [
        [
            (message_bits(each), type(each).__name__, for_browser(each))
            for each in distinct.values()
        ],
        [places[id(message)] for message in messages],
    ]
