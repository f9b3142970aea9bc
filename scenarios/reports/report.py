"""What every scenario returns, and its JSON form."""

import json
import os
from itertools import product
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs
import networkx as nx

from congest_actors import InputError
from congest_actors.graphs import Loaded
from congest_actors.model.cost import json_bandwidth
from congest_actors.model.graph import Graph
from congest_actors.output.jsonable import jsonable
from congest_actors.scenarios.reports import graph_files
from congest_actors.scenarios.reports.description import describe
from congest_actors.scenarios.reports.figure_files import require_matplotlib, require_plotting
from congest_actors.scenarios.reports.findings import Findings
from congest_actors.scenarios.reports.summary import as_html

if TYPE_CHECKING:
    from matplotlib.axes import Axes

MARKS = "answer_attributes"
"""Names the attributes that `to_networkx` has set, so that a later answer replaces them all."""
NODE_VALUED = frozenset(
    {"parent", "leader", "centre", "clusters", "tree_neighbours", "shortcut_neighbours"}
)
"""The fields of an answer that hold nodes, which JSON has as strings."""


@attrs.frozen(eq=False)
class Report(Findings):
    """A scenario's answer, in your units and with the graph's own nodes. A notebook shows a table.

    Attributes:
        command, parameters: What was run.
        check: A `Check`.
        nodes: Each node's part of the answer, with the fields that the command's JSON has.
        figures: Measurements of the whole, such as "bellman_ford_rounds" or "total_cost".
        flow: (from, to, amount) for each edge that carries some; None unless the command is `flow`.
        graph, notes: The graph as it was run, and the changes that made it so.
        result: The run itself, with the node programs' raw outputs.
    """

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` writes."""
        if len({str(name) for name in self.nodes}) < len(self.nodes):
            raise InputError("two nodes have the same name as text, so JSON cannot tell them apart")
        cost = attrs.asdict(self.cost, filter=lambda field, _: field.name != "timeline")
        flow = {} if self.flow is None else {"flow": [[str(u), str(v), x] for u, v, x in self.flow]}
        return {
            **describe(Loaded(self.graph, self.notes, None)),
            "command": self.command,
            "parameters": jsonable(self.parameters),
            "cost": cost | {"bandwidth_bits": json_bandwidth(self.cost.bandwidth_bits)},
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

        An edge's "flow" is (from, to, amount), or None. After such faults, nodes have "crashed" and
        edges "failed".
        """
        graph = self.graph.copy()
        earlier = json.loads(graph.graph.get(MARKS, "[[], []]"))
        for table, keys in zip((graph.nodes.values(), graph.edges.values()), earlier, strict=True):
            for attributes, key in product(table, keys):
                attributes.pop(key, None)
        nx.set_node_attributes(graph, dict(self.nodes))
        node_keys, edge_keys = {key for answer in self.nodes.values() for key in answer}, set()
        if (tree := self.named_edges) is not None:
            edge_keys.add("in_tree")
            nx.set_edge_attributes(graph, False, "in_tree")
            nx.set_edge_attributes(graph, dict.fromkeys(tree, True), "in_tree")
        if self.flow is not None:
            arcs = dict.fromkeys(graph.edges) | {(u, v): (u, v, x) for u, v, x in self.flow}
            edge_keys.add("flow")
            nx.set_edge_attributes(graph, arcs, "flow")
        if crashed := self.result.crashed:
            node_keys.add("crashed")
            nx.set_node_attributes(graph, {name: name in crashed for name in graph}, "crashed")
        if failed := self.failed_links:
            edge_keys.add("failed")
            nx.set_edge_attributes(graph, False, "failed")
            nx.set_edge_attributes(graph, dict.fromkeys(failed, True), "failed")
        graph.graph[MARKS] = json.dumps([sorted(node_keys), sorted(edge_keys)])
        return graph

    def save_graph(self, path: str | os.PathLike[str]) -> None:
        """Write the network with the answer to `path`, as .graphml, .gexf, .gml or .json."""
        graph_files.save_graph(self.to_networkx(), self.to_json(), Path(path))

    def draw(self, ax: "Axes | None" = None) -> "Axes":
        """Draw the answer on the network, with a legend, on `ax` or in a new pyplot figure."""
        require_matplotlib()
        from congest_actors.scenarios.reports.pictures.picture import draw

        return draw(self, ax)

    def save_picture(self, path: str | os.PathLike[str]) -> None:
        """Write what `draw` draws to `path`, as .svg, .png or .pdf."""
        require_plotting(Path(path))
        from congest_actors.scenarios.reports.pictures.picture import save_picture

        save_picture(self, Path(path))

    def _repr_html_(self) -> str:
        return as_html(self)


def _as_names(value: Any) -> Any:
    if isinstance(value, list):
        return [str(name) for name in value]
    return None if value is None else str(value)
