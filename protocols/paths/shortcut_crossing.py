"""Crossing long distances by part-wise aggregation alone, in Õ(Q) rounds a time."""

import attrs

from congest_actors import Node, message_bits
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.paths.answers import learn_children
from congest_actors.protocols.paths.estimates import Estimate
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.heads_tails import Bid, minimum_spanning_tree
from congest_actors.protocols.trees.rooting import root_tree, weighted_depth


@attrs.frozen
class OverShortcuts:
    """A `Crossing` for policy iteration."""

    node: Node
    backbone: Backbone
    estimate: Estimate
    settings: Settings

    async def start(self) -> int:
        ports = await minimum_spanning_tree(self.node, self.backbone)
        return await self._measure(tuple(ports))

    async def evaluate(self) -> int:
        parent = self.estimate.parent
        children = await learn_children(self.node, parent)
        return await self._measure(children if parent is None else (parent, *children))

    async def _measure(self, ports: tuple[int, ...]) -> int:
        tree = await root_tree(self.node, self.backbone, ports, self.estimate.origin is not None)
        self.estimate.offer(await weighted_depth(self.node, tree, self.estimate.lengths))
        return 0


def bits_for_shortcuts(node: Node) -> int:
    """The longest message."""
    return message_bits(Bid(*[2**node.word_bits - 1] * 3))
