"""A failing run, and how to show it."""

from collections.abc import Mapping
from typing import Any

import attrs

from congest_actors.hosting.checks import name_of
from congest_actors.model.faults.given import Faults
from congest_actors.model.graph import Graph, digraph_of
from congest_actors.model.observer import Observer
from congest_actors.model.run_setup import Setup

ROUNDS_AT_EACH_END = 12
WIDEST_MESSAGE = 60


@attrs.frozen(eq=False, repr=False)
class Counterexample:
    """A run that fails. As text, it has the call to paste, and who sent what in each round.

    Attributes:
        graph: The network.
        options: `run(graph, program, **options)` fails in the same way.
        problem: What the check found, or the run's error.
    """

    graph: Graph
    options: dict[str, Any]
    problem: str
    _program: str
    _story: str
    _has_ports: bool

    def __repr__(self) -> str:
        graph = self.graph
        shown = (
            digraph_of(graph)
            if graph.graph.get("directed") and self.options.get("directed")
            else graph
        )
        edges = [(u, v, {"weight": edge["weight"]}) for u, v, edge in shown.edges(data=True)]
        lines = [f"graph = nx.{type(shown).__name__}({edges!r})"]
        if lone := [name for name in graph if not graph.degree(name)]:
            lines.append(f"graph.add_nodes_from({lone!r})")
        options = "".join(f", {name}={_as_code(value)}" for name, value in self.options.items())
        lines.append(f"result = run(graph, {self._program}{options})")
        if self._has_ports:
            lines.append("outputs = result.named_outputs  # Ports as names, as the check got them.")
        call = "".join(f"    {line}\n" for line in lines)
        return (
            f"{self._program} fails on {len(graph)} nodes: {self.problem}\n\n{call}\n{self._story}"
        )


class Story(Observer):
    """Keeps who sent what to whom."""

    def started(self, setup: Setup[Any]) -> None:
        self._setup, self.topology = setup, setup.topology
        self._rounds: dict[int, list[str]] = {}
        self.lost: set[tuple[Any, Any, int]] = set()

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        topology, faults, lines = self._setup.topology, self._setup.faults, []
        for receiver, inbox in mail.items():
            for port, message in inbox.items():
                ends = topology.names[topology.neighbours[receiver][port]], topology.names[receiver]
                takes = faults.fate(round, receiver, port) if faults else 1
                if takes is None:
                    self.lost.add((*ends, round))
                remark = {None: "  (lost)", 1: ""}.get(takes, f"  (takes {takes} rounds or more)")
                lines.append(f"{ends[0]!r} -> {ends[1]!r}  {message!r:.{WIDEST_MESSAGE}}{remark}")
        if lines:
            self._rounds.setdefault(round, []).extend(sorted(lines))

    def text(self, outputs: Mapping[Any, Any] | None) -> str:
        topology, faults = self._setup.topology, self._setup.faults
        rounds = {round: list(lines) for round, lines in self._rounds.items()}
        for index, outages in faults.crashes.items() if faults else ():
            for start, _ in outages.spans():
                rounds.setdefault(start, []).insert(0, f"{topology.names[index]!r} crashes")
        blocks = [
            "\n".join(
                f"{'' if place else round:>5}  {line}" for place, line in enumerate(rounds[round])
            )
            for round in sorted(rounds)
        ]
        if len(blocks) > 2 * ROUNDS_AT_EACH_END:
            blocks[ROUNDS_AT_EACH_END:-ROUNDS_AT_EACH_END] = ["    …"]
        table = ["round  from -> to  message", *blocks] if blocks else ["No message was sent."]
        facts: dict[str, object] = {"outputs": outputs} if outputs else {}
        if topology.scale > 1:
            facts["inside the network, weights are multiplied by"] = topology.scale
        if not self._setup.anonymous:
            ids = dict(zip(topology.names, topology.ids, strict=True))
            facts = {"ids": {name: ids[name] for name in self._setup.loaded.graph}, **facts}
        return "\n".join(
            [*table, "", *(f"{name}: {facts[name]!r:.1000}" for name in facts)]
        ).rstrip()


def _as_code(value: object) -> str:
    if isinstance(value, Faults):
        given = attrs.asdict(value, recurse=False).items()
        return f"Faults({', '.join(f'{name}={field!r}' for name, field in given if field)})"
    if isinstance(value, float):
        return repr(value).replace("inf", "float('inf')")
    return name_of(value) if callable(value) else repr(value)
