"""Aggregates along a rooted forest whose height all nodes know, a level a round."""

import attrs

from congest_actors import Node
from congest_actors.protocols.lockstep import Combine, T, sleep_until


@attrs.frozen
class ShallowTree:
    """One node's place in the forest. `parent` and `children` are ports."""

    parent: int | None
    children: tuple[int, ...]
    depth: int
    height: int

    async def subtree(self, node: Node, value: T, combine: Combine[T]) -> T:
        """Combine the values of this node's subtree, in `height` rounds."""
        end = node.round + self.height
        total = await self._gather(node, value, combine)
        await sleep_until(node, end)
        assert total is not None
        return total

    async def path_to_root(self, node: Node, value: T, combine: Combine[T]) -> T:
        """Combine the values on this node's path to the root, in `height` rounds."""
        end = node.round + self.height
        if self.parent is not None:
            value = combine((await node.receive(end))[self.parent], value)
        for port in self.children:
            node.send(port, value)
        await sleep_until(node, end)
        return value

    async def _gather(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        """Return in this node's turn to report, which is when its children's reports arrive."""
        if self.depth < self.height:
            for report in (await node.receive(node.round + self.height - self.depth)).values():
                value = report if value is None else combine(value, report)
        if value is not None and self.parent is not None:
            node.send(self.parent, value)
        return value
