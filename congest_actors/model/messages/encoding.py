"""How many bits a message costs. The encoding is fixed: changing it would change users' results.

Every value is a prefix code, so a receiver could tell where it ends:

    int        0, a sign bit, gamma(b + 1) for its bit length b, its b - 1 bits after the leading 1
    None       100
    bool       1010 or 1011
    tuple      110, gamma(length + 1), its items
    record     111, an 8-bit tag, its fields
    enum       111, an 8-bit tag, its place among k members in ⌈log₂ k⌉ bits; a Flag's int value
    float      01100, its 64 bits
    str        01101, gamma(length + 1), its bytes in UTF-8
    bytes      01110, gamma(length + 1), its bytes
    frozenset  01111, gamma(length + 1), its items

gamma is Elias's gamma code, which takes 2·⌊log₂ k⌋ + 1 bits for k. No int starts with 011, which
would be minus zero.
"""

import dataclasses
import sys
from collections.abc import Callable, Iterable
from enum import Enum, Flag
from operator import attrgetter
from typing import Any

import attrs

from congest_actors.errors import InputError
from congest_actors.model.messages.records import (
    ATTRS_HASH_CACHE,
    build_record,
    field_values,
    holds_only_its_fields,
    record_fields,
)

NONE_BITS = 3
BOOL_BITS = 4
TUPLE_BITS = 3
RECORD_BITS = 11
ESCAPE_BITS = 5
FLOAT_BITS = ESCAPE_BITS + 64
TOO_DEEP = "the message is nested too deeply"

_ATOMS = (int, bool, type(None), float, str, bytes)
_COUNTERPARTS = (
    (list, "a tuple"),
    (set, "a frozenset"),
    (dict, "a tuple of its items, or a frozen record"),
    (bytearray, "bytes"),
)


class NoEncoding(InputError):
    """The value is not a message."""


class NeedsCopy(Exception):
    """The value cannot travel as it is, but its `bare_copy` may."""


def _gamma_bits(number: int) -> int:
    return 2 * number.bit_length() - 1


def _int_bits(length: int) -> int:
    return 2 + _gamma_bits(length + 1) + max(0, length - 1)


TABULATED = 256
INT_BITS = tuple(map(_int_bits, range(TABULATED)))
"""The cost of an int, by its bit length."""

_field_getters: dict[type, Callable[[Any], Iterable[object]]] = {}
"""For the types of records that hold only their fields."""


def message_bits(message: Any) -> int:
    """The size of a `message` on the wire.

    >>> message_bits(5), message_bits(None), message_bits((5, True)), message_bits("ack")
    (9, 3, 19, 34)
    """
    try:
        try:
            return size(message)
        except NeedsCopy:
            return size(bare_copy(message), copied=True)
    except RecursionError:
        raise NoEncoding(TOO_DEEP) from None


def size(message: Any, copied: bool = False) -> int:
    """`message_bits`, for a value that holds nothing but what is counted. Raises `NeedsCopy`."""
    # Exact types only: a subclass could carry state that nobody pays for.
    kind = type(message)
    if kind in _field_getters:
        bits, items = RECORD_BITS, _field_getters[kind](message)
    elif kind is int:
        return _int_bits(message.bit_length())
    elif kind is tuple:
        bits, items = TUPLE_BITS + _gamma_bits(len(message) + 1), message
    elif kind is bool:
        return BOOL_BITS
    elif message is None:
        return NONE_BITS
    elif kind is float:
        return FLOAT_BITS
    elif kind is str or kind is bytes:
        length = len(utf8(message) if kind is str else message)
        return ESCAPE_BITS + _gamma_bits(length + 1) + 8 * length
    elif kind is frozenset:
        bits, items = ESCAPE_BITS + _gamma_bits(len(message) + 1), message
    elif issubclass(kind, Enum):
        return RECORD_BITS + _member_bits(message)
    elif (names := record_fields(kind)) is not None and holds_only_its_fields(kind):
        _field_getters[kind] = _field_getter(kind, names)
        return size(message, copied)
    elif copied:
        bits, items = RECORD_BITS, field_values(message)
    else:
        raise NeedsCopy
    for item in items:
        if type(item) is int and (length := item.bit_length()) < TABULATED:
            bits += INT_BITS[length]
        else:
            bits += BOOL_BITS if type(item) is bool else size(item, copied)
    return bits


def bare_copy(message: Any) -> Any:
    """Just what is counted: records with their fields alone, and NumPy's scalars as Python's."""
    kind = type(message)
    if kind in _ATOMS or issubclass(kind, Enum):
        return message
    if kind is tuple or kind is frozenset:
        return kind(map(bare_copy, message))
    if (names := record_fields(kind)) is not None:
        for name in getattr(message, "__dict__", ()):
            # What the class defines, such as a cached property, the receiver can work out.
            if name not in names and name != ATTRS_HASH_CACHE and not _is_computed(kind, name):
                raise NoEncoding(f"cannot send a {kind.__name__} whose {name!r} is not a field")
        try:
            return build_record(kind, map(bare_copy, field_values(message)))
        except AttributeError as error:
            raise NoEncoding(f"cannot send this {kind.__name__}: {error}") from None
    numpy = sys.modules.get("numpy")
    is_scalar = numpy and issubclass(kind, numpy.generic) and message.dtype.kind in "biufSU"
    if is_scalar and type(item := message.item()) in _ATOMS:
        return item
    raise NoEncoding(f"cannot send a value of type {kind.__name__}: {_advice(kind)}")


def utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def _is_computed(kind: type, name: str) -> bool:
    return hasattr(getattr(kind, name, None), "__get__")


def _member_bits(member: Enum) -> int:
    kind = type(member)
    if isinstance(member, Flag):
        return _int_bits(member.value.bit_length())
    if kind.__members__.get(getattr(member, "_name_", "")) is not member:
        raise NoEncoding(f"cannot send a {kind.__name__} that is not one of its listed members")
    return (len(kind) - 1).bit_length()


def _field_getter(kind: type, names: tuple[str, ...]) -> Callable[[Any], Iterable[object]]:
    if issubclass(kind, tuple):
        return tuple.__iter__
    if len(names) == 1:
        return lambda record: (getattr(record, names[0]),)
    return attrgetter(*names) if names else lambda record: ()


def _advice(kind: type) -> str:
    for mutable, counterpart in _COUNTERPARTS:
        if issubclass(kind, mutable):
            return f"it is mutable; send {counterpart}"
    if dataclasses.is_dataclass(kind):
        return "a record needs @dataclass(frozen=True), and no built-in type as a base"
    if attrs.has(kind):
        return "a record needs @attrs.frozen, and no built-in type as a base"
    if kind.__name__ in ("ndarray", "deque", "array"):
        return "it is mutable; send a tuple"
    return (
        "a message is None, a bool, int, float, str, bytes or enum member,"
        " or a tuple, frozenset or frozen record of those"
    )
