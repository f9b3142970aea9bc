"""Checks that many public functions make of their arguments."""

from collections.abc import Mapping
from numbers import Integral

from congest_actors.errors import InputError


def require_whole(name: str, value: object, *, at_least: int) -> int:
    """The value as a plain int, also if it came as NumPy's."""
    if not isinstance(value, Integral) or isinstance(value, bool) or int(value) < at_least:
        raise InputError(f"{name} must be a whole number, at least {at_least}, not {value!r}")
    return int(value)


def require_mapping(name: str, value: object) -> None:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be a mapping by node, not a {type(value).__name__}")
