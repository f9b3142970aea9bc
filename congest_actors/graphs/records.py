"""A network on its way in: a `Draft` as a reader found it, and notes on what was changed."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple, TypeAlias

import attrs

from congest_actors.model.loaded import Note, Number

Attributes: TypeAlias = Mapping[Any, Any]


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
