"""Policy iteration's start and evaluation over the network's own shortcuts, in Õ(Q) rounds each.

No node gathers a skeleton: every long distance is crossed by part-wise aggregation.
"""

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.paths.path_sums import sum_to_root
from congest_actors.protocols.paths.estimates import Estimate
from congest_actors.protocols.trees.clustered_tree import root_hierarchy
from congest_actors.protocols.trees.heads_tails import heads_tails
from congest_actors.protocols.trees.rooting import weighted_depth


@attrs.frozen
class OverShortcuts:
    """A `Crossing` for policy iteration, in a component that has the source."""

    node: Node
    backbone: Backbone
    estimate: Estimate

    async def start(self) -> int:
        """Depths in the minimum spanning tree, which Borůvka's levels already cluster."""
        node, estimate = self.node, self.estimate
        costs = dict(enumerate(node.weights))
        hierarchy = await heads_tails(node, self.backbone, costs, eager=True)
        with node.phase("rooting"):
            tree = await root_hierarchy(node, hierarchy, is_root=estimate.origin is not None)
        estimate.offer(await weighted_depth(node, tree, estimate.lengths))
        return 0

    async def evaluate(self) -> int:
        estimate, parent = self.estimate, self.estimate.parent
        length = 0 if parent is None else estimate.lengths[parent]
        with self.node.phase("evaluation"):
            estimate.offer(await sum_to_root(self.node, self.backbone, parent, length))
        return 0
