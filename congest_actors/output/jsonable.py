"""Any Python value as JSON values, copied, whatever a node program put in it."""

import re
import sys
from array import array
from collections import deque
from collections.abc import Iterable, Mapping, MappingView
from math import inf, isfinite
from numbers import Integral
from typing import Any, cast

from congest_actors.model.faults.given import Faults
from congest_actors.model.messages.records import field_names
from congest_actors.model.ports import Neighbours

DEEPEST = 40
CHARACTERS_PER_ITEM = 10
PRINTABLE_BITS = 14_000
"""Python refuses to write a much longer integer in decimal."""

_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


def jsonable(value: Any, *, room: float = inf, exact_bits: int = PRINTABLE_BITS) -> Any:
    """Records and mappings as objects, collections as arrays, and the rest as text. Never raises.

    A value of more than `room` items is replaced by a remark, and an integer of more than
    `exact_bits` bits becomes text.

    >>> jsonable({1: {3, 2}, "far": float("inf")}), jsonable(range(99), room=10)
    ({'1': [2, 3], 'far': 'inf'}, '<range: too large>')
    """
    try:
        return _Copier(room, exact_bits).copy(value)
    except (_NoRoom, OverflowError):
        return f"<{type(value).__name__}: too large>"
    except Exception:  # The value's own methods ran, and may raise anything.
        return f"<{type(value).__name__}: unreadable>"


class _NoRoom(Exception):
    pass


class _Copier:
    __slots__ = ("_around", "_exact_bits", "_room")

    def __init__(self, room: float, exact_bits: int) -> None:
        self._room = room
        self._exact_bits = exact_bits
        self._around: list[int] = []

    def copy(self, value: Any) -> Any:
        kind = type(value)
        if kind is int:
            bits = value.bit_length()
            if bits <= self._exact_bits:
                return value
            return self._text(value if bits <= PRINTABLE_BITS else hex(value))
        if value is None or kind is bool:
            return value
        if isinstance(value, float):
            return float(value) if isfinite(value) else str(value)
        if id(value) in self._around:
            return "<cycle>"
        if len(self._around) == DEEPEST:
            return "<nested too deeply>"
        self._around.append(id(value))
        copied = self._compound(value)
        self._around.pop()
        return copied

    def _compound(self, value: Any) -> Any:
        if isinstance(value, Faults):
            value = value._as_data()
        if (names := field_names(value.__class__)) is not None:
            self._take(len(names))
            return {name: self.copy(getattr(value, name)) for name in names}
        if isinstance(value, Neighbours):  # Files name nodes by their text.
            value = set(map(str, value))
        if (numpy := sys.modules.get("numpy")) and isinstance(value, numpy.ndarray | numpy.generic):
            if value.size > self._room:
                raise _NoRoom
            if value.dtype.kind in "biufOUV":
                return self.copy(
                    value.astype(float).tolist() if value.dtype.kind == "f" else value.tolist()
                )
            if value.ndim:
                value = list(value)
        if isinstance(value, list | tuple | range | deque | array | MappingView):
            self._take(len(value))
            return [self.copy(item) for item in cast(Iterable[Any], value)]
        if isinstance(value, set | frozenset):
            self._take(len(value))
            return sorted(map(self.copy, value), key=lambda item: (len(repr(item)), repr(item)))
        if isinstance(value, Mapping):
            self._take(len(value))
            return {self._text(key): self.copy(item) for key, item in value.items()}
        return self.copy(int(value)) if isinstance(value, Integral) else self._text(value)

    def _text(self, value: object) -> str:
        # An address would differ from run to run.
        text = str(value) if isinstance(value, str | int) else _ADDRESS.sub("", str(value))
        self._take(len(text) // CHARACTERS_PER_ITEM)
        return text

    def _take(self, items: int) -> None:
        self._room -= items
        if self._room < 0:
            raise _NoRoom
