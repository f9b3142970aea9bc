"""One policy for every source: simple, undirected, weighted, and each change said aloud."""

from collections.abc import Callable, Iterable
from functools import wraps
from itertools import chain, compress
from operator import ne
from typing import Any, ParamSpec

import attrs
import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs.arcs import add_arcs, arcs_of
from congest_actors.graphs.limits import MAX_MAGNITUDE, check_size
from congest_actors.graphs.places import add_nodes
from congest_actors.graphs.records import Draft, Edge, Edges, note
from congest_actors.graphs.weights import weigh
from congest_actors.model.graph import Graph, Loaded, Number

_Arguments = ParamSpec("_Arguments")


def _noting_none(function: Callable[_Arguments, Loaded]) -> Callable[_Arguments, Loaded]:
    """To networkx `weight=None` means hops. Here it is the default, so only the call shows it."""

    @wraps(function)
    def noting(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> Loaded:
        loaded = function(*arguments, **options)
        kinds = {note.kind for note in loaded.notes}
        if options.get("weight", "") is not None or "unit-weights" in kinds:
            return loaded
        sentence = 'Used the weights of {} despite weight=None; weight="unit" counts hops.'
        said = note("weights-used", loaded.graph.number_of_edges(), "edge", sentence)
        return attrs.evolve(loaded, notes=(*loaded.notes, *said))

    return noting


@_noting_none
def clean(
    graph: Graph, *, weight: str | None = None, fill: float | None = None, directed: bool = False
) -> Loaded:
    """Apply the policy to a networkx graph, which is never changed.

    `weight`, `fill` and `directed` are as for `load`; a graph that has arcs from there keeps them.
    Without `directed`, a graph that already meets the policy is returned itself, not a copy.

    >>> loaded = clean(nx.MultiDiGraph([(0, 1, {"length": "2.5"}), (1, 0, {"length": 2.0})]))
    >>> list(loaded.graph.edges(data="weight")), [note.kind for note in loaded.notes]
    ([(0, 1, 2)], ['weight-attribute', 'directed', 'parallel'])
    """
    if not isinstance(graph, nx.Graph):
        raise InputError(f"expected a networkx graph, got {type(graph).__name__}")
    is_clean = weight in (None, "weight") and _meets_policy(graph)
    if is_clean and not directed:
        return Loaded(graph)
    is_directed = graph.is_directed()
    links = (Edge(*edge, directed=is_directed) for edge in graph.edges(data=True))
    draft = Draft(
        dict(graph.nodes), Edges.of(arcs_of(graph) if directed else links), dict(graph.graph)
    )
    if is_clean:
        copy = _without_arcs(graph)
        weights, _ = weigh(draft, copy, None, fill)
        return Loaded(copy, tuple(add_arcs(copy, draft, weights, "graph")))
    if not directed and draft.attributes.get("directed") and any(draft.edges.values("arcs")):
        del draft.attributes["directed"]
    return settle(draft, weight, fill, directed=directed, source="graph")


def settle(
    draft: Draft, weight: str | None, fill: float | None, *, directed: bool, source: str = "file"
) -> Loaded:
    """Apply the policy to what a reader found in a `source`."""
    edges = draft.edges
    graph: Graph = nx.Graph()
    graph.graph.update(draft.attributes)
    place_notes = add_nodes(graph, draft)
    ends = chain.from_iterable(zip(edges.tails, edges.heads, strict=True))
    graph.add_nodes_from(edges.ends or dict.fromkeys(ends).keys())
    if not graph:
        raise InputError("the graph is empty: it has no nodes")
    check_size(len(graph), len(edges))

    weights, weight_notes = weigh(draft, graph, weight, fill)
    is_kept = list(map(ne, edges.tails, edges.heads))
    _add_lightest(graph, compress(zip(edges.tails, edges.heads, weights, strict=True), is_kept))
    loops = is_kept.count(False)
    if directed:
        merging_notes = add_arcs(graph, draft, weights, source)
    else:
        arcs = list(compress(edges.directed, is_kept)).count(True)
        parallel = len(edges) - loops - graph.number_of_edges()
        merging_notes = note("directed", arcs, "directed edge", "Made {} undirected.")
        merging_notes += note(
            "parallel", parallel, "parallel edge", "Dropped {}, keeping the lightest."
        )

    undeclared = len(graph) - len(draft.nodes) if draft.nodes else 0
    notes = (
        *draft.notes,
        *note("undeclared", undeclared, "node", "Added {} that only the edges mention."),
        *weight_notes,
        *note("self-loops", loops, "self-loop", "Dropped {}."),
        *merging_notes,
        *place_notes,
    )
    return Loaded(graph, notes, draft.demands)


def _add_lightest(graph: Graph, edges: Iterable[tuple[Any, Any, Number]]) -> None:
    """Straight into the graph's dicts of neighbours, in half the time of `add_edges_from`."""
    neighbours = dict(graph.adjacency())
    for tail, head, weight in edges:
        around = neighbours[tail]
        if head not in around or weight < around[head]["weight"]:
            around[head] = neighbours[head][tail] = {"weight": weight}


def _without_arcs(graph: Graph) -> Graph:
    """A copy. networkx's own would change the order of a node's neighbours."""
    copy: Graph = nx.Graph()
    copy.graph.update(graph.graph)
    copy.add_nodes_from(graph.nodes.items())
    neighbours = dict(copy.adjacency())
    for node, around in graph.adjacency():
        for other, attributes in around.items():
            own = {name: value for name, value in attributes.items() if name != "arcs"}
            neighbours[node][other] = neighbours[other].get(node, own)
    return copy


def _meets_policy(graph: Graph) -> bool:
    if not graph or graph.is_directed() or graph.is_multigraph():
        return False
    for node, neighbours in graph.adjacency():
        if node in neighbours:
            return False
        for attributes in neighbours.values():
            weight = attributes.get("weight", -1)
            is_plain = type(weight) is int or (type(weight) is float and not weight.is_integer())
            if not (is_plain and 0 <= weight <= MAX_MAGNITUDE):
                return False
    return True
