"""A network on its way in: a `Draft` as a reader found it, and notes on what was changed."""

from collections.abc import Hashable, Iterable, Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeAlias

import attrs

from congest_actors.model.graph import Note, Number

Attributes: TypeAlias = Mapping[Any, Any]
Way: TypeAlias = Literal["forward", "back", "both"]

# How R, SQL, Python and spreadsheets write that there is no value.
_MISSING = {"", "na", "n/a", "#n/a", "<na>", "null", "none", "\\n"}


class Edge(NamedTuple):
    tail: Hashable
    head: Hashable
    attributes: Attributes
    line: int | None = None
    directed: bool | None = False
    """None where only the order of the ends says so, which counts if directions are asked for."""


@attrs.define
class Edges:
    """Edges column by column, since an object for each would outweigh the graph itself.

    A table gives its attributes as `columns`. Other sources give `records`, one for each edge.
    """

    tails: list[Any] = attrs.Factory(list)
    heads: list[Any] = attrs.Factory(list)
    lines: list[Any] = attrs.Factory(list)
    directed: list[bool | None] = attrs.Factory(list)
    columns: Mapping[str, list[str]] = attrs.Factory(dict)
    records: list[Attributes] = attrs.Factory(list)
    ends: list[str] = attrs.Factory(list)
    """The nodes in the order of their first mention, if the reader has that at hand."""

    @classmethod
    def of(cls, edges: Iterable[Edge]) -> "Edges":
        gathered = cls()
        for edge in edges:
            gathered.append(edge)
        return gathered

    def __len__(self) -> int:
        return len(self.tails)

    def append(self, edge: Edge) -> None:
        self.tails.append(edge.tail)
        self.heads.append(edge.head)
        self.lines.append(edge.line)
        self.directed.append(edge.directed)
        self.records.append(edge.attributes)

    @cached_property
    def attribute_names(self) -> list[Any]:
        """Those that some edge has a value for, once all edges are in."""
        names = [name for name, cells in self.columns.items() if not all(map(is_missing, cells))]
        # Many edges may share one long record.
        records = {id(record): record for record in self.records}.values()
        names += {
            name: None
            for record in records
            for name, value in record.items()
            if not is_missing(value)
        }
        return names

    def values(self, name: Any) -> list[Any]:
        return self.columns.get(name) or [record.get(name) for record in self.records]


@attrs.define
class Draft:
    """What a source says, before any weight is chosen or any edge is dropped."""

    nodes: dict[Hashable, Attributes] = attrs.Factory(dict)
    edges: Edges = attrs.Factory(Edges)
    attributes: dict[Any, Any] = attrs.Factory(dict)
    notes: list[Note] = attrs.Factory(list)
    demands: dict[Any, Number] | None = None
    semicolons: bool = False
    weight: str | None = None
    """The attribute to weigh by, where the user chose it as a column."""
    implies_one: bool = False
    """Whether the format means 1 by a missing "weight"."""
    unweighable: str | None = None
    """Why the edges' values cannot serve as weights."""
    ways: Mapping[str, Mapping[str, Way]] = attrs.Factory(dict)
    """The attributes by which an edge states a direction of its own, and what their values mean."""
    backwards: bool = False
    """Whether each edge's head came before its tail."""


def is_missing(value: object) -> bool:
    return value is None or (isinstance(value, str) and value.strip().lower() in _MISSING)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def note(kind: str, count: int, noun: str, sentence: str) -> list[Note]:
    """A note with the counted noun in place of the first `{}`, or none if the count is zero."""
    return [Note(kind, count, sentence.replace("{}", counted(count, noun), 1))] if count else []
