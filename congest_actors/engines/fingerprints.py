"""Digests that are equal in processes that were given the same, and mostly differ otherwise.

A false alarm would stop a valid run. So nothing goes in that two processes may differ in for no
reason: addresses, paths, the order of a set or dict, or what a program changes as it runs. Where
a value cannot be looked into, its type stands for it.
"""

import dataclasses
import dis
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Set
from contextlib import suppress
from enum import Enum
from functools import partial
from hashlib import blake2b
from numbers import Number
from types import CodeType, FunctionType, MethodType
from typing import Any

import attrs

from congest_actors.model.messages.records import is_frozen_attrs, is_frozen_dataclass

MAX_DEPTH = 12
"""Deeper values are left out, which also ends cycles."""


def of_data(value: object) -> bytes:
    return _Reader(mutable=True).digest(value, MAX_DEPTH)


def of_program(program: object) -> bytes:
    """Its code, that of its helpers, and the immutable values bound to it. Not its globals."""
    return _Reader(mutable=False).digest(program, MAX_DEPTH)


class _Reader:
    def __init__(self, mutable: bool) -> None:
        self._mutable = mutable
        self._known: dict[tuple[int, int], tuple[object, bytes]] = {}
        """By id and depth. Holding on to the value keeps its id from being used again."""

    def digest(self, value: Any, depth: int) -> bytes:
        if type(value) is int:  # Its `repr` has a limit on the digits.
            return b"%x," % value
        if isinstance(value, str | bytes | float | bool | None):
            return ascii(value).encode()
        if (key := (id(value), depth)) not in self._known:
            parts = self._parts(value, depth - 1) if depth else ()
            text = b" ".join([type(value).__name__.encode(), *parts])
            self._known[key] = value, blake2b(text, digest_size=16).digest()
        return self._known[key][1]

    def _parts(self, value: Any, depth: int) -> Iterable[bytes]:
        digest = partial(self.digest, depth=depth)
        if isinstance(value, frozenset) or (self._mutable and isinstance(value, Set)):
            return sorted(map(digest, value))
        if self._mutable and isinstance(value, Mapping):
            return sorted(digest(key) + digest(item) for key, item in value.items())
        if self._mutable and (data := _plain_bytes(value)):
            return [data]
        return map(digest, self._contents(value))

    def _contents(self, value: Any) -> Iterable[object]:
        match value:
            case Enum():
                return [value.name]
            case Number() | range():
                return [str(value)]
            case tuple():
                return value
            case list() | deque() if self._mutable:
                return value
            case partial():
                return value.func, value.args, *sorted(value.keywords.items())
            case MethodType():
                return value.__func__, value.__self__
            case FunctionType():
                return _function_contents(value)
            case CodeType():
                return value.co_code, value.co_names, value.co_consts
            case type():
                return [value.__name__]
        return [*self._fields(value), *([type(value).__call__] if callable(value) else [])]

    def _fields(self, record: Any) -> list[object]:
        kind = type(record)
        fields: Iterable[Any] = ()
        if attrs.has(kind) and (self._mutable or is_frozen_attrs(kind)):
            fields = [field for field in attrs.fields(kind) if field.eq]
        elif dataclasses.is_dataclass(kind) and (self._mutable or is_frozen_dataclass(kind)):
            fields = [field for field in dataclasses.fields(kind) if field.compare]
        return [getattr(record, field.name, None) for field in fields]


def _plain_bytes(value: Any) -> bytes | None:
    """The contents of an array of numbers. Others may hold addresses, or padding."""
    with suppress(TypeError, ValueError):
        view = memoryview(value)
        if view.format.lstrip("@=<>!") in set("?bBhHiIlLqQefd"):
            return view.tobytes()
    return None


def _function_contents(function: FunctionType) -> Iterator[object]:
    code = function.__code__
    yield from (code, function.__defaults__, *sorted((function.__kwdefaults__ or {}).items()))
    steps = list(instructions(code))
    rebound = {step.argval for step in steps if step.opname == "STORE_DEREF"}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        if name not in rebound:
            with suppress(ValueError):  # The variable has no value yet.
                yield cell.cell_contents
    for name in globals_read(steps):
        helper = function.__globals__.get(name)
        if isinstance(helper, FunctionType) and helper.__module__ == function.__module__:
            yield helper


def instructions(code: CodeType) -> Iterator[dis.Instruction]:
    """Those of inner functions too."""
    yield from dis.get_instructions(code)
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions(constant)


def globals_read(steps: Iterable[dis.Instruction]) -> list[str]:
    return sorted({step.argval for step in steps if step.opname == "LOAD_GLOBAL"})
