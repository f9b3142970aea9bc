"""Attributes by name, however a file spells them and wherever it nests them."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import Attributes

WEIGHT_NAMES = ("weight", "length", "dist", "distance", "cost")

_UNIT = re.compile(r"[(\[].*", re.DOTALL)
# A weight in one of these is that of a line or of type.
_DRAWING = re.compile("style|font|graphics|viz|label|stroke|arrow", re.IGNORECASE)
# Every inner name repeats the outer ones, so this keeps flattening linear.
_LONGEST_PREFIX = 60


def flattened(record: Attributes, prefix: str = "") -> Attributes:
    """`{"road": {"length": 7}}` as `{"road.length": 7}`."""
    flat: dict[str, Any] = {}
    for name, value in record.items():
        if isinstance(value, dict) and len(prefix) + len(name) < _LONGEST_PREFIX:
            flat |= flattened(value, f"{prefix}{name}.")
        else:
            flat[prefix + name] = value
    return flat


def lowered(record: Attributes) -> dict[str, Any]:
    """By names in lower case. Of `Label` and `label`, the one that is spelled so wins."""
    pairs = sorted(record.items(), key=lambda pair: str(pair[0]).islower())
    return {str(name).lower(): value for name, value in pairs}


def find_attribute(present: Sequence[Any], wanted: Iterable[Any]) -> Any:
    """The first of `wanted` that is present; else with a unit in brackets; else nested."""
    readings: list[Callable[[str], str]] = [str.lower, without_unit, _innermost]
    for reading in readings:
        for name in wanted:
            matches = [other for other in present if reading(str(other)) == str(name).lower()]
            if len(matches) > 1 and reading is not str.lower:
                raise InputError(f"the weight may be any of {listed(matches)}; --weight picks one")
            if matches:
                return name if name in matches else matches[0]
    return None


def without_unit(heading: str) -> str:
    """`Length (km)` as `length`."""
    return _UNIT.sub("", heading).strip().lower()


def _innermost(name: str) -> str:
    outer, _, inner = name.rpartition(".")
    return "" if _DRAWING.search(outer) else inner.lower()
