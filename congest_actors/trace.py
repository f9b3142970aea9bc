"""A run as JSON Lines, written while it happens, for analysis with other tools."""

import json
from collections.abc import Mapping
from operator import itemgetter
from typing import IO, Any

from congest_actors.errors import ModelViolation
from congest_actors.model.cost import json_bandwidth
from congest_actors.model.messages.encoding import message_bits
from congest_actors.model.observer import Observer
from congest_actors.model.ports import by_name
from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup
from congest_actors.output.jsonable import jsonable

FORMAT = 1
ITEMS_PER_VALUE = 100_000


class TraceWriter(Observer):
    """Streams one JSON object a line to an open text `file`. All engines give the same lines."""

    def __init__(self, file: IO[str]) -> None:
        self._file = file
        self._shown: list[tuple[int, dict[str, Any]]] = []

    def started(self, setup: Setup[Any]) -> None:
        self._topology = topology = setup.topology
        self._links = topology.links
        self._names = [str(name) for name in topology.names]
        self._shown.clear()
        nodes = [
            {
                "name": self._names[node],
                "id": topology.ids[node],
                "ports": [self._names[neighbour] for neighbour, _ in topology.links[node]],
                "weights": topology.weights[node],
            }
            for node in map(topology.index.__getitem__, setup.loaded.graph)
        ]
        self._write(
            event="start",
            format=FORMAT,
            seed=jsonable(setup.seed),
            word_bits=topology.word_bits,
            bandwidth_bits=json_bandwidth(setup.bandwidth),
            scale=topology.scale,
            nodes=nodes,
        )

    def heard(self, round: int, node: int, news: tuple[Any, ...]) -> None:
        for value in news:
            self._write(
                event="news",
                round=round,
                node=self._names[node],
                type=type(value).__name__,
                fields=jsonable(value, room=ITEMS_PER_VALUE),
            )

    def reweighed(self, round: int, node: int, port: int, weight: int) -> None:
        ends = [self._names[node], self._names[self._links[node][port][0]]]
        self._write(event="weight", round=round, edge=ends, weight=weight)

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        named = {key: by_name(value, self._topology, node) for key, value in state.items()}
        copied = {key: jsonable(value, room=ITEMS_PER_VALUE) for key, value in named.items()}
        self._shown.append((node, copied))

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        names = self._names
        for node, state in sorted(self._shown, key=itemgetter(0)):
            self._write(event="show", round=round, node=names[node], state=state)
        self._shown.clear()
        for receiver, inbox in sorted(mail.items()):
            for far_port, message in sorted(inbox.items()):
                sender, port = self._links[receiver][far_port]
                self._write(
                    event="message",
                    round=round,
                    **{"from": names[sender], "to": names[receiver]},
                    from_port=port,
                    to_port=far_port,
                    bits=message_bits(message),
                    type=type(message).__name__,
                    fields=jsonable(message),
                )

    def finished(self, result: Result[Any]) -> None:
        limit = json_bandwidth(result.cost.bandwidth_bits)
        self._write(event="end", cost=jsonable(result.cost) | {"bandwidth_bits": limit})

    def failed(self, error: BaseException) -> None:
        """Write the last line of a run that raised `error`. Its unfinished round is left out."""
        place = {}
        if isinstance(error, ModelViolation):
            place = {"round": error.round, "node": str(error.node), "port": jsonable(error.port)}
        self._write(event="failed", error=type(error).__name__, text=jsonable(error), **place)

    def _write(self, **line: object) -> None:
        self._file.write(json.dumps(line) + "\n")
