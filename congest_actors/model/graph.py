"""A graph as the model takes it, with what was done to it on the way in."""

from typing import TYPE_CHECKING, Any, TypeAlias

import attrs
import networkx as nx

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

Number: TypeAlias = int | float


@attrs.frozen
class Note:
    """One `kind` of change to the user's data. `text` is a sentence that includes `count`."""

    kind: str
    count: int
    text: str


@attrs.frozen
class Loaded:
    """A network, and what was done to get it.

    Attributes:
        graph: Simple and undirected, with a "weight" on every edge. Nodes may have a "label" and a
            "pos", which is (longitude, latitude) if `graph.graph["geographic"]` is set.
        notes: A `Note` for each kind of change.
        demands: Those of a file that has some, or else None. A positive demand receives.
    """

    graph: Graph
    notes: tuple[Note, ...] = ()
    demands: dict[Any, Number] | None = None


def digraph_of(graph: Graph) -> Graph:
    """The arcs of a graph that was loaded with its directions, each with its edge's attributes."""
    arcs: Graph = nx.DiGraph()
    arcs.graph.update(graph.graph)
    arcs.add_nodes_from(graph.nodes.items())
    for one, other, edge in graph.edges(data=True):
        rest = {key: value for key, value in edge.items() if key != "arcs"}
        for tail, weight in edge["arcs"].items():
            arcs.add_edge(tail, other if tail == one else one, **rest | {"weight": weight})
    return arcs
