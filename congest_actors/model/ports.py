"""Naming a node's edges, without the messages that it would take to learn the neighbours' ids."""

import copy
from collections.abc import Iterable
from typing import Any

from congest_actors.model.argument_checks import is_whole
from congest_actors.model.messages.records import field_names
from congest_actors.model.topology import Topology

DEEPEST = 8


class Ports(frozenset[int]):
    """A set of a node's own `ports`, as its output, a part of that, or a value that it shows.

    Scenarios, checks and files have the neighbours' names for it, and pictures and replays draw
    the edges.

    >>> Ports([2, 0])
    Ports({0, 2})
    """

    __slots__ = ()

    def __new__(cls, ports: Iterable[int] = ()) -> "Ports":
        return super().__new__(cls, ports)


class Neighbours(frozenset[Any]):
    """`Ports`, by the names of the nodes behind them."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"{{{', '.join(sorted(map(repr, self)))}}}" if self else "set()"


def by_name(value: Any, topology: Topology, index: int, depth: int = 1) -> Any:
    """The value with `Neighbours` for all `Ports`, down to this depth. If it has none, itself."""
    if isinstance(value, Ports):
        others = topology.neighbours[index]
        return Neighbours(
            topology.names[others[port]]
            if is_whole(port) and 0 <= port < len(others)
            else f"<no port {port!r}>"
            for port in value
        )
    if not (parts := _parts(value) if depth > 1 else {}):
        return value
    named = {key: by_name(part, topology, index, depth - 1) for key, part in parts.items()}
    if all(named[key] is parts[key] for key in parts):
        return value
    if isinstance(value, tuple):
        return tuple.__new__(type(value), named.values())
    value = copy.copy(value)
    for key, part in named.items():
        if isinstance(value, list | dict):
            value[key] = part
        else:
            object.__setattr__(value, key, part)
    return value


def edges_in(value: Any, depth: int = DEEPEST) -> list[Neighbours]:
    if isinstance(value, Neighbours):
        return [value]
    parts = _parts(value).values() if depth > 1 else ()
    return [found for part in parts for found in edges_in(part, depth - 1)]


def _parts(value: Any) -> dict[Any, Any]:
    if isinstance(value, tuple | list | dict):
        return value if isinstance(value, dict) else dict(enumerate(value))
    return {name: getattr(value, name, None) for name in field_names(value.__class__) or ()}
