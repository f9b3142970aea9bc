"""What every scenario returns, and its JSON form."""

from collections.abc import Mapping
from functools import cache
from importlib.metadata import version
from typing import TYPE_CHECKING, Any

import attrs
import networkx as nx

from congest_actors import Cost, InputError, Result
from congest_actors.graphs import Loaded, Note
from congest_actors.jsonable import jsonable

if TYPE_CHECKING:
    Graph = nx.Graph[Any]
else:
    Graph = nx.Graph

FORMAT = 1
NODE_VALUED = frozenset({"parent", "leader", "centre", "clusters", "tree_neighbours"})
"""The fields of an answer that hold nodes, which JSON has as strings."""


@attrs.frozen
class Check:
    """The answer against an exact one. `ok` says that it is valid, the stretch how good it is."""

    problem: str | None = None
    mean_stretch: float | None = None
    max_stretch: float | None = None

    @property
    def ok(self) -> bool:
        return self.problem is None


@attrs.frozen(eq=False)
class Report:
    """One scenario's answer, in the user's units and with the graph's own nodes.

    nodes: each node's part of the answer.
    figures: measurements of the whole, such as "bellman_ford_rounds" or "total_cost".
    flow: (from, to, amount) for each edge that carries some; None unless the command is `flow`.
    graph: the graph as it was run, after the changes that `notes` lists.
    result: the run itself, with the node programs' raw outputs.
    """

    command: str
    parameters: Mapping[str, Any]
    check: Check
    figures: Mapping[str, Any]
    nodes: Mapping[Any, Mapping[str, Any]] = attrs.field(repr=False)
    graph: Graph = attrs.field(repr=False)
    notes: tuple[Note, ...] = attrs.field(repr=False)
    result: Result[Any] = attrs.field(repr=False)
    flow: list[tuple[Any, Any, float]] | None = attrs.field(default=None, repr=False)

    @property
    def cost(self) -> Cost:
        return self.result.cost

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` writes."""
        if len({str(name) for name in self.nodes}) < len(self.nodes):
            raise InputError("two nodes have the same name as text, so JSON cannot tell them apart")
        flow = {} if self.flow is None else {"flow": [[str(u), str(v), x] for u, v, x in self.flow]}
        return {
            **describe(Loaded(self.graph, self.notes, None)),
            "command": self.command,
            "parameters": jsonable(self.parameters),
            "cost": attrs.asdict(self.cost, filter=lambda field, _: field.name != "timeline"),
            "check": {"ok": self.check.ok, **jsonable(self.check)},
            **jsonable(self.figures),
            **flow,
            "nodes": {
                str(name): {
                    key: _as_names(value) if key in NODE_VALUED else jsonable(value)
                    for key, value in answer.items()
                }
                for name, answer in self.nodes.items()
            },
        }

    def to_networkx(self) -> Graph:
        """A copy of the graph with the answer as node attributes, and "in_tree" or "flow" on edges.

        An edge's "flow" is (from, to, amount), or None.
        """
        graph = self.graph.copy()
        nx.set_node_attributes(graph, dict(self.nodes))
        for name, answer in self.nodes.items():
            if answer.keys() & {"parent", "tree_neighbours"}:
                linked = {answer.get("parent"), *answer.get("tree_neighbours", ())}
                for other, edge in graph[name].items():
                    edge["in_tree"] = other in linked or edge.get("in_tree", False)
        if self.flow is not None:
            arcs = dict.fromkeys(graph.edges) | {(u, v): (u, v, x) for u, v, x in self.flow}
            nx.set_edge_attributes(graph, arcs, "flow")
        return graph

    def _repr_html_(self) -> str:
        from congest_actors.scenarios.summary import as_html

        return as_html(self)


def describe(loaded: Loaded) -> dict[str, Any]:
    """The document that `congest info --json` writes."""
    graph = loaded.graph
    return {
        "format": FORMAT,
        "version": package_version(),
        "graph": {
            "nodes": len(graph),
            "edges": graph.number_of_edges(),
            "components": nx.number_connected_components(graph),
            "total_weight": total_weight(graph),
        },
        "notes": [attrs.asdict(note) for note in loaded.notes],
    }


def total_weight(graph: Graph) -> float:
    """Unlike `graph.size`, exact for whole weights."""
    total: float = sum(edge["weight"] for _, _, edge in graph.edges(data=True))
    return total


@cache
def package_version() -> str:
    return version("congest-actors")


def _as_names(value: Any) -> Any:
    if isinstance(value, list):
        return [str(name) for name in value]
    return None if value is None else str(value)
