"""Independent trials side by side, sharing each message, where the bandwidth has room for that."""

from collections.abc import Awaitable, Callable, Coroutine
from functools import partial
from typing import Any

from congest_actors import Node
from congest_actors.protocols.control.lockstep import T
from congest_actors.protocols.control.sharing import shared_bits
from congest_actors.protocols.control.side_by_side import side_by_side
from congest_actors.protocols.control.sizes import building_block_bits

Trial = Callable[[int, Node], Coroutine[Any, Any, T]]


def repeat(node: Node, trial: Trial[T], count: int) -> Awaitable[list[T]]:
    """The results of `trial(0, node)`, `trial(1, node)`, …, run as many at a time as fit."""
    width, widest = 1, building_block_bits(node)
    while width < count and (width + 1) * widest <= shared_bits(node, width + 1):
        width += 1
    return _in_turn(node, trial, count) if width < 2 else _in_batches(node, trial, count, width)


async def _in_turn(node: Node, trial: Trial[T], count: int) -> list[T]:
    results = []
    for number in range(count):
        results.append(await trial(number, node))
    return results


async def _in_batches(node: Node, trial: Trial[T], count: int, width: int) -> list[T]:
    results: list[T] = []
    trials = [partial(trial, number) for number in range(count)]
    with node.phase("overlapped trials"):
        for first in range(0, count, width):
            batch = trials[first : first + width]
            results += await side_by_side(node, *batch, shares=[None] * len(batch))
    return results
