"""A graph as the emulator holds it: numbered nodes, their ids, ports and integer weights."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from itertools import chain, count
from random import Random
from typing import Any, NamedTuple

import attrs

from congest_actors.errors import InputError
from congest_actors.model.graph import Graph
from congest_actors.model.scaling import scale_for, scaled

MIN_WORD_BITS = 8

Link = tuple[int, int]
"""The far end of a port: the neighbour's index, and its port for the same edge."""


Arcs = tuple[int | None, ...]
"""By port: an arc's weight, or None if the edge has none that way."""


class Component(NamedTuple):
    least: int
    size: int


@attrs.frozen(eq=False, repr=False, slots=False)
class Topology:
    """Lists are by node index. Nodes never see an index.

    Indexes are a seeded shuffle of the names, independent of the ids. Unless ports are chosen, they
    follow the neighbours' indexes, so running nodes in index order fills inboxes in port order.
    """

    names: list[Hashable]
    index: dict[Hashable, int]
    ids: list[int]
    neighbours: list[tuple[int, ...]]
    far_ports: list[tuple[int, ...]]
    """By port, as `neighbours` and `weights` are: the neighbour's port for the same edge."""
    weights: list[tuple[int, ...]]
    scale: int
    word_bits: int
    arcs: Mapping[int, tuple[Arcs, Arcs]]
    """In a directed network, the weights of the arcs out of and into each node."""
    ports_chosen: bool

    @classmethod
    def of(
        cls,
        graph: Graph,
        seed: int,
        max_value: int,
        chosen_ids: Mapping[Any, int] | None = None,
        chosen_ports: Mapping[Any, Sequence[Any]] | None = None,
        directed: bool = False,
    ) -> "Topology":
        """Number a graph that has passed `graphs.clean`."""
        rng = Random(f"topology {seed}")
        names = canonical_order(graph)
        names.sort(key=lambda _: rng.random())
        index = dict(zip(names, count()))
        neighbours: list[tuple[int, ...]] = [()] * len(names)
        weights: list[tuple[int, ...]] = [()] * len(names)
        number = index.__getitem__
        # The graph's own order is its order in memory, and the fastest to read it in.
        for name, edges in graph.adjacency():
            others, lengths = [], []
            for other in sorted(edges, key=number):
                others.append(index[other])
                lengths.append(edges[other]["weight"])
            own = index[name]
            neighbours[own], weights[own] = tuple(others), tuple(lengths)
        for name, ordered in (chosen_ports or {}).items():
            neighbours[index[name]] = tuple(map(number, ordered))
            weights[index[name]] = tuple(graph[name][other]["weight"] for other in ordered)

        distinct = set(chain.from_iterable(weights))
        if directed:
            distinct.update(*(edge["arcs"].values() for _, _, edge in graph.edges(data=True)))
        scale = scale_for(distinct)
        whole = {weight: scaled(weight, scale) for weight in distinct}
        if scale > 1:
            weights = [tuple(map(whole.__getitem__, lengths)) for lengths in weights]

        n = len(names)
        heaviest = max(whole.values(), default=0)
        word_bits = max(MIN_WORD_BITS, (n * max(n, heaviest, max_value)).bit_length())
        if chosen_ids is None:
            ids = _unique_ids(n, word_bits, rng)
        else:
            ids = [chosen_ids[name] for name in names]
            word_bits = max(word_bits, max(ids, default=0).bit_length())
        far_ports = _any_far_ports(neighbours) if chosen_ports else _far_ports(neighbours)
        arcs = {
            own: _arcs(graph, name, [names[other] for other in neighbours[own]], whole)
            for own, name in enumerate(names if directed else ())
        }
        numbered = names, index, ids, neighbours, far_ports, weights
        return cls(*numbered, scale, word_bits, arcs, bool(chosen_ports))

    def index_of(self, name: Hashable, user: str) -> int:
        """`user` is what named the node, for the error."""
        if not isinstance(name, Hashable) or name not in self.index:
            raise InputError(f"{user} names {name!r}, which is not a node of the graph")
        return self.index[name]

    def link(self, one: Hashable, other: Hashable, user: str) -> Link:
        """Where that arrives which `one` sends to `other`."""
        sender, receiver = self.index_of(one, user), self.index_of(other, user)
        if sender not in self.neighbours[receiver]:
            raise InputError(f"{user} names {one!r} - {other!r}, which is not an edge")
        return receiver, self.neighbours[receiver].index(sender)

    def reverse(self, link: Link) -> Link:
        index, port = link
        return self.neighbours[index][port], self.far_ports[index][port]

    @cached_property
    def links(self) -> list[tuple[Link, ...]]:
        """`neighbours` and `far_ports` in pairs. A plain run does without their memory."""
        return list(map(tuple, map(zip, self.neighbours, self.far_ports)))

    @cached_property
    def components(self) -> list[Component]:
        """The component of each node."""
        found: list[Any] = [None] * len(self.neighbours)
        for least in range(len(found)):
            if found[least] is None:
                members, found[least] = [least], least
                for index in members:
                    for other in self.neighbours[index]:
                        if found[other] is None:
                            found[other] = least
                            members.append(other)
                component = Component(least, len(members))
                for index in members:
                    found[index] = component
        return found


def canonical_order(names: Iterable[Hashable]) -> list[Any]:
    """An order that does not depend on the one in which a graph was built."""
    return sorted(names, key=_canonical)


def _far_ports(neighbours: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    """Sparse graphs have few different rows. Equal ones are shared, and so stay in the cache."""
    rows = []
    known: dict[tuple[int, ...], tuple[int, ...]] = {}
    ports_taken = [0] * len(neighbours)
    for others in neighbours:
        ports = []
        for other in others:
            ports.append(ports_taken[other])
            ports_taken[other] += 1
        row = tuple(ports)
        rows.append(known.setdefault(row, row))
    return rows


def _any_far_ports(neighbours: list[tuple[int, ...]]) -> list[tuple[int, ...]]:
    ports = [dict(zip(others, count())) for others in neighbours]
    return [tuple(ports[other][own] for other in others) for own, others in enumerate(neighbours)]


def _arcs(graph: Graph, name: Any, others: list[Any], whole: dict[Any, int]) -> tuple[Arcs, Arcs]:
    edges = [graph[name][other]["arcs"] for other in others]
    outgoing = tuple(whole.get(edge.get(name)) for edge in edges)
    return outgoing, tuple(whole.get(edge.get(v)) for v, edge in zip(others, edges, strict=True))


def _unique_ids(wanted: int, bits: int, rng: Random) -> list[int]:
    ids: dict[int, None] = {}
    while len(ids) < wanted:
        ids[rng.getrandbits(bits)] = None
    return list(ids)


def _canonical(name: object) -> str:
    """A sort key that depends neither on memory addresses nor on `PYTHONHASHSEED`."""
    kind = type(name)
    if kind is int or kind is str:
        return f"{name}\0" if kind is str else str(name)
    if isinstance(name, tuple):
        return f"({','.join(map(_canonical, name))})"
    if isinstance(name, frozenset):
        return f"{{{','.join(sorted(map(_canonical, name)))}}}"
    if kind.__repr__ is object.__repr__ and kind.__str__ is object.__str__:
        return ""
    return str(name)
