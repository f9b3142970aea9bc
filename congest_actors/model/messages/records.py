"""Records as messages: frozen attrs instances, frozen dataclasses and named tuples."""

import dataclasses
from collections.abc import Iterable
from functools import cache
from types import MemberDescriptorType
from typing import Any

import attrs

ATTRS_HASH_CACHE = "_attrs_cached_hash"


@attrs.frozen
class _FrozenSample:
    pass


_fields: dict[type, tuple[str, ...] | None] = {}


def record_fields(kind: type) -> tuple[str, ...] | None:
    """The names of a record type's fields. None for any other type."""
    if kind not in _fields:
        _fields[kind] = _find_fields(kind)
    return _fields[kind]


@cache
def field_names(kind: type) -> tuple[str, ...] | None:
    """Of any attrs class, dataclass or named tuple, frozen or not."""
    if attrs.has(kind):
        return tuple(field.name for field in attrs.fields(kind))
    if dataclasses.is_dataclass(kind):
        return tuple(field.name for field in dataclasses.fields(kind))
    return getattr(kind, "_fields", None) if issubclass(kind, tuple) else None


def is_frozen_attrs(kind: type) -> bool:
    return attrs.has(kind) and kind.__setattr__ is _FrozenSample.__setattr__


def is_frozen_dataclass(kind: type) -> bool:
    return dataclasses.is_dataclass(kind) and kind.__dataclass_params__.frozen  # type: ignore[attr-defined]


def _find_fields(kind: Any) -> tuple[str, ...] | None:
    if issubclass(kind, tuple):
        return None if kind.__dictoffset__ else getattr(kind, "_fields", None)
    if not (is_frozen_attrs(kind) or is_frozen_dataclass(kind)):
        return None
    try:
        object.__new__(kind)
    except TypeError:  # It derives from a built-in type, such as list, with contents of its own.
        return None
    return field_names(kind)


def holds_only_its_fields(kind: type) -> bool:
    """Whether a record of this type has no room for anything else."""
    if kind.__dictoffset__ or issubclass(kind, tuple):
        return not kind.__dictoffset__
    slots = [
        slot
        for base in kind.__mro__
        for slot in vars(base).values()
        if isinstance(slot, MemberDescriptorType)
    ]
    fields = [getattr(kind, name, None) for name in record_fields(kind) or ()]
    return all(slot in fields for slot in slots)


def field_values(record: Any) -> tuple[Any, ...]:
    if isinstance(record, tuple):
        return tuple(tuple.__iter__(record))
    return tuple(getattr(record, name) for name in record_fields(record.__class__) or ())


def build_record(kind: type, values: Iterable[object]) -> Any:
    """A record with just these fields. Its `__init__` ran at the sender, and does not run again."""
    if issubclass(kind, tuple):
        return tuple.__new__(kind, values)
    record: object = object.__new__(kind)
    for name, value in zip(record_fields(kind) or (), values, strict=True):
        object.__setattr__(record, name, value)
    if _caches_its_hash(kind):
        object.__setattr__(record, ATTRS_HASH_CACHE, None)
    return record


def _caches_its_hash(kind: type) -> bool:
    code = getattr(kind.__hash__, "__code__", None)
    return code is not None and ATTRS_HASH_CACHE in code.co_names
