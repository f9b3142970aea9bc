"""A network on its way in: a `Draft` as a reader found it, then `Loaded` under the policy."""

from collections.abc import Hashable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import attrs
import networkx as nx

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

Number: TypeAlias = int | float
Attributes: TypeAlias = Mapping[Any, Any]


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


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    attributes: Attributes
    line: int | None = None
    directed: bool = False


@attrs.define
class Draft:
    """What a source says, before any weight is chosen or any edge is dropped."""

    nodes: dict[Hashable, Attributes] = attrs.Factory(dict)
    edges: list[Edge] = attrs.Factory(list)
    attributes: dict[Any, Any] = attrs.Factory(dict)
    notes: list[Note] = attrs.Factory(list)
    demands: dict[Any, Number] | None = None
    semicolons: bool = False


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def note(kind: str, count: int, noun: str, sentence: str) -> list[Note]:
    """A note with the counted noun in place of the first `{}`, or none if the count is zero."""
    return [Note(kind, count, sentence.replace("{}", counted(count, noun), 1))] if count else []
