"""Independent trials side by side, sharing each message, where the bandwidth has room for that."""

from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any

import attrs

from congest_actors import Node, message_bits
from congest_actors.protocols.control.lockstep import T
from congest_actors.protocols.control.sharing import shared_bits
from congest_actors.protocols.control.side_by_side import side_by_side

Trial = Callable[[Node, int], Coroutine[Any, Any, T]]


@attrs.frozen
class _Widest:
    """The largest message that a trial sends."""

    first: int
    second: int
    third: int


async def repeat(node: Node, trial: Trial[T], count: int) -> list[T]:
    """The results of `trial(node, 0)`, `trial(node, 1)`, …, run as many at a time as fit."""
    width = _lanes_that_fit(node, count)
    results: list[T] = []
    if width < 2:
        for number in range(count):
            results.append(await trial(node, number))
        return results
    trials = [partial(_numbered, trial, number) for number in range(count)]
    with node.phase("overlapped trials"):
        for first in range(0, count, width):
            batch = trials[first : first + width]
            results += await side_by_side(node, *batch, shares=[None] * len(batch))
    return results


def _numbered(trial: Trial[T], number: int, node: Node) -> Coroutine[Any, Any, T]:
    return trial(node, number)


def _lanes_that_fit(node: Node, wanted: int) -> int:
    word = 2**node.word_bits - 1
    widest = message_bits(_Widest(word, word, word))
    lanes = 1
    while lanes < wanted and (lanes + 1) * widest <= shared_bits(node, lanes + 1):
        lanes += 1
    return lanes
