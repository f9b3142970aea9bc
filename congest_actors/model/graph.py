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
    """One kind of change made to the user's data. `text` is a sentence that includes `count`."""

    kind: str
    count: int
    text: str


@attrs.frozen
class Loaded:
    """A simple undirected graph with a "weight" on every edge, and what was done to get it.

    Nodes may have a "label" and a "pos", which is (longitude, latitude) if
    `graph.graph["geographic"]` is set. A positive demand receives.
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
