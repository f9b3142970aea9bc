"""Checks that many public functions make of their arguments."""

import re
from collections.abc import Mapping
from numbers import Integral
from typing import Any, SupportsInt, TypeGuard

from congest_actors.errors import InputError


def is_whole(value: object) -> TypeGuard[SupportsInt]:
    """NumPy's integers too, but no booleans."""
    return isinstance(value, Integral) and not isinstance(value, bool)


def require_whole(name: str, value: object, *, at_least: int) -> int:
    """The value as a plain int, also if it came as NumPy's."""
    if not is_whole(value) or int(value) < at_least:
        raise InputError(f"{name} must be a whole number, at least {at_least}, not {value!r}")
    return int(value)


def checked_seed(seed: Any) -> Any:
    """A seed acts through its text, so that must tell it from all others, in every process."""
    if is_whole(seed):
        return int(seed)
    unordered = isinstance(seed, set | frozenset) and not all(map(is_whole, seed))
    if unordered or (not isinstance(seed, str | bytes) and re.search(r" at 0x|\.\.\.", repr(seed))):
        kind = type(seed).__name__
        raise InputError(f"a {kind} cannot be a seed: give a number or text, which decides the run")
    return seed


def require_mapping(name: str, value: object) -> None:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} must be a mapping by node, not a {type(value).__name__}")
