"""Aggregates along a rooted forest whose height all nodes know, a level a round."""

from functools import reduce

import attrs

from congest_actors import Node
from congest_actors.protocols.control.lockstep import Combine, T, sleep_until
from congest_actors.protocols.control.stand_ins import require_in_step


@attrs.frozen
class ShallowTree:
    """One node's place in the forest. `parent` and `children` are ports."""

    parent: int | None
    children: tuple[int, ...]
    depth: int
    height: int

    async def subtree(self, node: Node, value: T, combine: Combine[T]) -> T:
        """Combine the values of this node's subtree, in `height` rounds."""
        require_in_step(node, "subtree")
        end = node.round + self.height
        if self.depth < self.height:
            value = reduce(combine, (await node.receive(end - self.depth)).values(), value)
        if self.parent is not None:
            node.send(self.parent, value)
        await sleep_until(node, end)
        return value

    async def path_to_root(self, node: Node, value: T, combine: Combine[T]) -> T:
        """Combine the values on this node's path to the root, in `height` rounds."""
        require_in_step(node, "path_to_root")
        end = node.round + self.height
        if self.parent is not None:
            value = combine((await node.receive(end))[self.parent], value)
        for port in self.children:
            node.send(port, value)
        await sleep_until(node, end)
        return value
