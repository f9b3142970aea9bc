"""The method that needs no idea: the leader gathers the whole network, in O(D + m) rounds."""

from collections.abc import Callable, Iterable, Iterator

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import Preorder
from congest_actors.protocols.beyond.pipeline import consult_leader

Edge = tuple[int, int, int]
"""A value from 0, and two nodes by their numbers. What is about a single node is a loop."""


def pack(value: int, one: int, other: int, size: int) -> int:
    """An edge among so many nodes, as an int that sorts by value."""
    return (value * size + one) * size + other


def unpack(item: int, size: int) -> Edge:
    return item // size**2, *divmod(item % size**2, size)


async def solve_at_leader(
    node: Node,
    backbone: Backbone,
    preorder: Preorder,
    own: int | None,
    solve: Callable[[list[Edge]], Iterable[Edge]],
) -> dict[int | None, int]:
    """The leader gets each edge's weight and each node's `own` value, and answers in edges.

    Returns the values of those that start here: by port, and under None that of a loop.
    """
    numbering, neighbours = preorder.numbering, preorder.neighbours
    [number], size = numbering.own, numbering.total
    edges = zip(node.weights, neighbours, strict=True)
    items = [pack(weight, number, other, size) for weight, other in edges if number < other]
    items += [] if own is None else [pack(own, number, number, size)]

    def answers(items: list[int]) -> Iterator[tuple[int, int]]:
        for value, one, other in solve([unpack(item, size) for item in items]):
            yield one, value * size + other

    ports = {other: port for port, other in enumerate(neighbours)}
    found = await consult_leader(node, backbone, numbering, items, answers)
    return {ports.get(answer % size): answer // size for answer in found}
