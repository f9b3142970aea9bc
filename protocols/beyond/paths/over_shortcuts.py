"""Policy iteration's start and evaluation over the network's own shortcuts, in Õ(Q) rounds each.

No node gathers a skeleton: every long distance is crossed by part-wise aggregation.
"""

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.paths.path_sums import sum_to_root
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.paths.estimates import Estimate
from congest_actors.protocols.trees.clustered_tree import ClusteredTree, root_hierarchy
from congest_actors.protocols.trees.heads_tails import heads_tails
from congest_actors.protocols.trees.rooting import weighted_depth


class OverShortcuts:
    """A `Crossing` for policy iteration, in a component that has the source."""

    _tree: ClusteredTree
    _depth: int

    def __init__(self, node: Node, backbone: Backbone, estimate: Estimate) -> None:
        self._node, self._backbone, self._estimate = node, backbone, estimate
        self._turned = False

    async def start(self) -> int:
        """Depths in the minimum spanning tree, which Borůvka's levels already cluster."""
        node, estimate = self._node, self._estimate
        costs = dict(enumerate(node.weights))
        hierarchy = await heads_tails(node, self._backbone, costs, eager=True)
        with node.phase("rooting"):
            self._tree = await root_hierarchy(node, hierarchy, is_root=estimate.origin is not None)
        self._depth = await weighted_depth(node, self._tree, estimate.lengths)
        estimate.offer(self._depth)
        return 0

    async def evaluate(self) -> int:
        """A turn may take the place of every other sum."""
        with self._node.phase("evaluation"):
            self._turned = not self._turned and await self._a_branch_is_turning()
            carry = self._turn if self._turned else self._sum_along_parents
            self._estimate.offer(await carry())
        return 0

    async def _a_branch_is_turning(self) -> bool:
        """Whether some gain has just come log n hops against the spanning tree, traced back."""
        node, parent = self._node, self._estimate.parent
        traced, end = self._estimate.gain > 0, node.round + log2_ceiling(node.n)
        while node.round < end:
            if traced and parent is not None and parent in self._tree.children:
                node.send(parent, None)
            traced = bool(await node.receive(end))
        return await self._backbone.anyone(node, traced)

    async def _sum_along_parents(self) -> int:
        parent = self._estimate.parent
        length = 0 if parent is None else self._estimate.lengths[parent]
        return await sum_to_root(self._node, self._backbone, parent, length)

    async def _turn(self) -> int:
        """The least estimate of any node plus its way here in the spanning tree, up and then down.

        This turns a whole branch around, which would take relaxation a round for each hop.
        """
        node, tree, depth, value = self._node, self._tree, self._depth, self._estimate.value
        assert value is not None
        with node.phase("turning"):
            from_below = await tree.subtree(node, value + depth, min) - depth
            return await tree.path_to_root(node, from_below - depth, min) + depth
