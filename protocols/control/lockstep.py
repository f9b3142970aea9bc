"""The convention that lets protocols be chained with no free detection of their end.

All nodes of a component enter a protocol in the same round, and all leave it in the same round,
with nothing in flight. So the next protocol may send at once.

In aggregations None means "nothing to say": it is never combined, and never sent.
"""

from collections.abc import Callable, Coroutine
from typing import Any, TypeVar

from congest_actors import Node

T = TypeVar("T")
Program = Callable[[Node], Coroutine[Any, Any, T]]
Combine = Callable[[T, T], T]
"""A commutative and associative function."""


async def sleep_until(node: Node, round: int) -> None:
    """Wait for `round`, unless it has come. Any mail before it is dropped."""
    while node.round < round:
        await node.receive(round)


async def learn_children(node: Node, parent: int | None) -> tuple[int, ...]:
    """The ports of the nodes that name this one as their `parent`, in one round."""
    if parent is not None:
        node.send(parent, None)
    return tuple(await node.next_round())


def log2_ceiling(n: int) -> int:
    """⌈log₂ n⌉, and at least 1."""
    return max(1, (n - 1).bit_length())
