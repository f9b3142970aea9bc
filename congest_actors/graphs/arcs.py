"""Directions, kept beside the links: an edge's "arcs" map each tail to that arc's weight."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.names import quoted
from congest_actors.graphs.records import Draft, Edge, Way, note
from congest_actors.model.graph import Graph, Note, Number


def add_arcs(graph: Graph, draft: Draft, weights: list[Number], source: str) -> list[Note]:
    """Give the graph's edges the draft's arcs. `source` is what a note calls their origin."""
    edges = draft.edges
    ends = (edges.heads, edges.tails) if draft.backwards else (edges.tails, edges.heads)
    neighbours = dict(graph.adjacency())
    one_way = two_way = parallel = 0
    for tail, head, weight, way in zip(*ends, weights, _ways(draft), strict=True):
        if tail == head:
            continue
        arcs = neighbours[tail][head].setdefault("arcs", {})
        tails = {"forward": [tail], "back": [head], "both": [tail, head]}[way]
        parallel += all(end in arcs for end in tails)
        for end in tails:
            arcs[end] = min(weight, arcs.get(end, weight))
        one_way, two_way = one_way + (way != "both"), two_way + (way == "both")
    graph.graph["directed"] = True
    reason = "" if one_way else f", since the {source} has no directions"
    return [
        *note("undirected", two_way, "undirected edge", f"Made two arcs of {{}}{reason}."),
        *note("parallel", parallel, "parallel arc", "Dropped {}, keeping the lightest."),
    ]


def arcs_of(graph: Graph) -> Iterator[Edge]:
    """The edges of a networkx graph, or the arcs that an earlier cleaning gave them."""
    if graph.is_directed():
        yield from (Edge(*edge, directed=True) for edge in graph.edges(data=True))
        return
    for tail, head, attributes in graph.edges(data=True):
        if graph.graph.get("directed") and "arcs" in attributes:
            for end, weight in _checked_arcs(tail, head, attributes).items():
                other = head if end == tail else tail
                yield Edge(end, other, {**attributes, "weight": weight}, None, True)
        elif _is_next(graph, head, tail):
            yield Edge(head, tail, attributes, None, True)
        else:
            yield Edge(tail, head, attributes, None, _is_next(graph, tail, head))


def _is_next(graph: Graph, node: Any, other: Any) -> bool:
    """The families `cycle` and `path` point from each node to the next."""
    family = graph.graph.get("family")
    if family not in ("cycle", "path") or type(node) is not int:
        return False
    return bool(other == ((node + 1) % len(graph) if family == "cycle" else node + 1))


def _ways(draft: Draft) -> list[Way]:
    edges = draft.edges
    ways: list[Way] = ["both" if directed is False else "forward" for directed in edges.directed]
    for name, meanings in draft.ways.items():
        for at, value in enumerate(edges.values(name)):
            if value is not None:
                ways[at] = meanings.get(str(value).lower(), ways[at])
    return ways


def _checked_arcs(tail: Any, head: Any, attributes: dict[str, Any]) -> dict[Any, Number]:
    arcs, edge = attributes["arcs"], f"the edge between {quoted(tail)} and {quoted(head)}"
    if not (isinstance(arcs, dict) and arcs and arcs.keys() <= {tail, head}):
        raise InputError(f"the 'arcs' of {edge} must map one or both of its ends to a weight")
    with suppress(TypeError):  # An arc's weight that is no number gets its own error later.
        if attributes.get("weight", lightest := min(arcs.values())) != lightest:
            raise InputError(
                f"the 'weight' of {edge} is not its lightest arc's; change its 'arcs' too"
            )
    return arcs
