"""Values too large for one message, sent in pieces over several rounds.

A value that fits travels as a tuple of one. Any other starts with a specimen of each record or
enum type in it. Its code follows in ints, each with a leading 1 added, and the last one negative.
"""

from collections.abc import Mapping
from enum import Enum
from functools import cache
from typing import Any, ClassVar

import attrs

from congest_actors.errors import BandwidthExceeded, InvalidMessage
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.messages.codec import decode, encode
from congest_actors.model.messages.encoding import TOO_DEEP, NoEncoding, bare_copy, message_bits
from congest_actors.model.messages.records import build_record, record_fields
from congest_actors.model.node import Inbox, Node


async def exchange(node: Node, values: Mapping[int, object], rounds: int | None = None) -> Inbox:
    """Send `values` by port, however large, and return the values that the neighbours sent.

    All nodes enter in the same round. Each returns once its own values are through, or, with
    `rounds`, after exactly so many, so that all return together.

    >>> import networkx as nx
    >>> from congest_actors import run
    >>> async def recite(node):
    ...     return await exchange(node, {0: "a text of far more than 64 bits"})
    >>> result = run(nx.path_graph(2), recite)
    >>> result.outputs[1], result.cost.rounds
    ({0: 'a text of far more than 64 bits'}, 6)
    """
    node.require_in_step("exchange")
    start = node.round
    unsent = {port: _split(node, port, value)[::-1] for port, value in values.items()}
    if rounds is not None:
        rounds = require_whole("rounds", rounds, at_least=1)
        for port, pieces in unsent.items():
            if len(pieces) > rounds:
                problem = f"the value needs {len(pieces)} rounds, and exchange was given {rounds}"
                node.refuse(BandwidthExceeded, problem, port)
    heard: dict[int, list[Any]] = {}
    unfinished: list[int] = []
    while node.round == start or unsent or unfinished:
        for port, pieces in list(unsent.items()):
            node.send(port, pieces.pop())
            if not pieces:
                del unsent[port]
        inbox = await node.next_round()
        speakers = [port for port in inbox if node.round == start + 1 or port in unfinished]
        if len(speakers) < len(unfinished):
            node.refuse(InvalidMessage, "a piece of a long value is missing")
        for port in speakers:
            heard.setdefault(port, []).append(inbox[port])
        unfinished = [port for port in speakers if not _is_last(inbox[port])]
    while rounds and node.round < start + rounds:
        await node.receive(start + rounds)
    try:
        return {port: _join(pieces) for port, pieces in heard.items()}
    except RecursionError:
        node.refuse(InvalidMessage, TOO_DEEP)


def _split(node: Node, port: int, value: object) -> list[object]:
    types: list[type] = []
    try:
        if message_bits((value,)) <= node.bandwidth:
            return [(value,)]
        code = encode(bare_copy(value), types)
    except NoEncoding as error:
        node.refuse(InvalidMessage, str(error), port)
    except RecursionError:
        node.refuse(InvalidMessage, TOO_DEEP, port)
    width = int(node.bandwidth)
    while width > 1 and message_bits(1 << width) > node.bandwidth:
        width -= 1
    *chunks, last = (int("1" + code[at : at + width], 2) for at in range(0, len(code), width))
    return [*(_specimen(kind, node.bandwidth) for kind in types), *chunks, -last]


def _specimen(kind: type, bandwidth: float) -> object:
    if issubclass(kind, Enum):
        plain: object = next(iter(kind.__members__.values()))
    else:
        plain = build_record(kind, [None] * len(record_fields(kind) or ()))
    return plain if message_bits(plain) <= bandwidth else _tag_of(kind)


@attrs.frozen
class _Tag:
    """A record without fields, whose own type stands for one with too large a specimen."""

    kind: ClassVar[type]

    def __reduce__(self) -> tuple[Any, ...]:
        return _tag_of, (self.kind,)


@cache
def _tag_of(kind: type) -> _Tag:
    tag: _Tag = type(kind.__name__, (_Tag,), {"kind": kind, "__slots__": ()})()
    return tag


def _kind(specimen: object) -> type:
    return specimen.kind if isinstance(specimen, _Tag) else type(specimen)


def _is_last(piece: Any) -> bool:
    return type(piece) is tuple or (type(piece) is int and piece < 0)


def _join(pieces: list[Any]) -> Any:
    if type(pieces[0]) is tuple:
        return pieces[0][0]
    code = "".join(f"{abs(piece):b}"[1:] for piece in pieces if type(piece) is int)
    return decode(code, [_kind(piece) for piece in pieces if type(piece) is not int])
