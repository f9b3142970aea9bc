"""How many bits a message costs. The encoding is fixed: changing it would change users' results.

Every value is a prefix code, so a receiver could tell where it ends:

    int      0, a sign bit, gamma(b + 1) for its bit length b, its b - 1 bits after the leading one
    None     100
    bool     1010 or 1011
    tuple    110, gamma(length + 1), its items
    record   111, an 8-bit tag, its fields

gamma is Elias's gamma code, which takes 2·⌊log₂ k⌋ + 1 bits for k.
"""

from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Any

import attrs

from congest_actors.errors import InputError

NONE_BITS = 3
BOOL_BITS = 4
TUPLE_BITS = 3
RECORD_BITS = 11


class NoEncoding(InputError):
    """The value is not a message."""


def _gamma_bits(number: int) -> int:
    return 2 * number.bit_length() - 1


def _int_bits(length: int) -> int:
    return 2 + _gamma_bits(length + 1) + max(0, length - 1)


TABULATED = 256
INT_BITS = tuple(map(_int_bits, range(TABULATED)))
"""The cost of an int, by its bit length."""

_field_getters: dict[type, Callable[[Any], Iterable[object]]] = {}


def message_bits(message: Any) -> int:
    """The size of a message on the wire.

    >>> message_bits(5), message_bits(None), message_bits((5, True))
    (9, 3, 19)
    """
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
    else:
        _field_getters[kind] = _field_getter(kind)
        return message_bits(message)
    for item in items:
        if type(item) is int and (length := item.bit_length()) < TABULATED:
            bits += INT_BITS[length]
        else:
            bits += BOOL_BITS if type(item) is bool else message_bits(item)
    return bits


@attrs.frozen
class _FrozenSample:
    pass


def _field_getter(kind: type) -> Callable[[Any], Iterable[object]]:
    if attrs.has(kind) and kind.__setattr__ is _FrozenSample.__setattr__:
        names = [field.name for field in attrs.fields(kind)]
        if len(names) == 1:
            return lambda record: (getattr(record, names[0]),)
        return attrgetter(*names) if names else lambda record: ()
    if issubclass(kind, tuple) and hasattr(kind, "_fields") and not kind.__dictoffset__:
        return tuple.__iter__
    raise NoEncoding(
        f"cannot send a value of type {kind.__name__}: a message is an int, bool or None,"
        " a tuple of those, or a frozen attrs record of those"
    )
