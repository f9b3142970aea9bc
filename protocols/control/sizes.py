"""How long messages can get, for programs that must divide the bandwidth beforehand."""

from collections import deque
from functools import cache
from inspect import get_annotations
from typing import NamedTuple

from congest_actors import Node, message_bits
from congest_actors.protocols.control.lockstep import T


class _ThreeWords(NamedTuple):
    first: int
    second: int
    third: int


def largest_word(node: Node) -> int:
    return (1 << node.word_bits) - 1


@cache
def widest(record: type, largest: int, **exceptions: int) -> int:
    """The bits of a `record` whose numbers are at most `largest`, but for the fields named."""
    fields = {name: kind is bool or largest for name, kind in get_annotations(record).items()}
    return message_bits(record(**fields | exceptions))


def building_block_bits(node: Node) -> int:
    """Shortcuts, clusterings, forests and sums along trees send no more than three words."""
    return widest(_ThreeWords, largest_word(node))


def take_batch(node: Node, queue: deque[T]) -> tuple[T, ...]:
    """As many items as fit in a message, and at least one."""
    batch = [queue.popleft()]
    bits = message_bits(()) + message_bits(batch[0])
    while queue:
        bits += message_bits(queue[0])
        growth_of_header = 2 * ((len(batch) + 2).bit_length() - 1)
        if bits + growth_of_header > node.bandwidth:
            break
        batch.append(queue.popleft())
    return tuple(batch)
