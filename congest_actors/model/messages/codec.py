"""The prefix code of `encoding.py`, written out and read back as a string of 0 and 1."""

import struct
from enum import Enum, Flag
from typing import Any

from congest_actors.model.messages.encoding import NoEncoding, utf8
from congest_actors.model.messages.records import build_record, field_values, record_fields

TAG_BITS = 8


def encode(message: Any, types: list[type]) -> str:
    """The code of a `bare_copy`. A tag is a place in `types`, to which new types are added."""
    kind = type(message)
    if message is None:
        return "100"
    if kind is bool:
        return f"101{message:d}"
    if kind is int:
        return f"0{message < 0:d}{_gamma(message.bit_length() + 1)}{f'{abs(message):b}'[1:]}"
    if kind is float:
        return "01100" + _octets(struct.pack(">d", message))
    if kind is str or kind is bytes:
        prefix, data = ("01101", utf8(message)) if kind is str else ("01110", message)
        return prefix + _gamma(len(data) + 1) + _octets(data)
    if kind is tuple or kind is frozenset:
        prefix, items = ("110", message) if kind is tuple else ("01111", _in_order(message))
        return prefix + _gamma(len(items) + 1) + "".join(encode(item, types) for item in items)
    if kind not in types:
        types.append(kind)
    if len(types) > 2**TAG_BITS:
        raise NoEncoding(f"a value may have {2**TAG_BITS} types of records and enums, no more")
    tag = "111" + _binary(types.index(kind), TAG_BITS)
    if issubclass(kind, Flag):
        return tag + encode(message.value, types)
    if issubclass(kind, Enum):
        return tag + _binary(list(kind).index(message), (len(kind) - 1).bit_length())
    return tag + "".join(encode(value, types) for value in field_values(message))


def decode(code: str, types: list[type]) -> Any:
    """The inverse of `encode`, which ignores what follows the value. Other codes may raise."""
    return _Reader(code, types).value()


def _in_order(items: frozenset[Any]) -> list[Any]:
    """A set's own order would differ from one process to the next."""
    try:
        return sorted(items, key=repr)
    except ValueError:  # Python refuses to write a huge int in decimal.
        return sorted(items, key=lambda item: (type(item).__name__, encode(item, [])))


def _binary(number: int, width: int) -> str:
    return f"{number:0{width}b}" if width else ""


def _gamma(number: int) -> str:
    return _binary(number, 2 * number.bit_length() - 1)


def _octets(data: bytes) -> str:
    return _binary(int.from_bytes(data), 8 * len(data))


class _Reader:
    def __init__(self, code: str, types: list[type]) -> None:
        self._code = code
        self._types = types
        self._place = 0

    def value(self) -> Any:
        if self._skip("100"):
            return None
        if self._skip("101"):
            return bool(self._number(1))
        if self._skip("110"):
            return tuple(self._values(self._count()))
        if self._skip("111"):
            return self._tagged(self._types[self._number(TAG_BITS)])
        if self._skip("01100"):
            return struct.unpack(">d", self._bytes(8))[0]
        if self._skip("01101"):
            return self._bytes(self._count()).decode("utf-8", "surrogatepass")
        if self._skip("01110"):
            return self._bytes(self._count())
        if self._skip("01111"):
            return frozenset(self._values(self._count()))
        sign, length = -1 if self._number(2) else 1, self._count()
        return length and sign * (1 << length - 1 | self._number(length - 1))

    def _tagged(self, kind: type) -> Any:
        if issubclass(kind, Flag):
            return kind(self.value())
        if issubclass(kind, Enum):
            return list(kind)[self._number((len(kind) - 1).bit_length())]
        return build_record(kind, self._values(len(record_fields(kind) or ())))

    def _values(self, count: int) -> list[Any]:
        return [self.value() for _ in range(count)]

    def _skip(self, prefix: str) -> bool:
        if found := self._code.startswith(prefix, self._place):
            self._place += len(prefix)
        return found

    def _number(self, width: int) -> int:
        self._place += self._within_the_code(width)
        return int(self._code[self._place - width : self._place] or "0", 2)

    def _count(self) -> int:
        zeros = self._code.index("1", self._place) - self._place
        return self._within_the_code(self._number(2 * zeros + 1) - 1, slack=1)

    def _within_the_code(self, bits: int, slack: int = 0) -> int:
        """So that a damaged length costs no time or memory. An int's leading 1 is not written."""
        if self._place + bits > len(self._code) + slack:
            raise ValueError("the code ends in the middle of a value")
        return bits

    def _bytes(self, count: int) -> bytes:
        return self._number(8 * count).to_bytes(count)
