"""Policy iteration's start and evaluation over the network's own shortcuts, in Õ(Q) rounds each.

No node gathers a skeleton: every long distance is crossed by part-wise aggregation.
"""

from collections.abc import Sequence

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.clustered_tree import root_hierarchy
from congest_actors.protocols.trees.heads_tails import heads_tails
from congest_actors.protocols.trees.path_sums import sum_to_root
from congest_actors.protocols.trees.rooting import weighted_depth


async def start(
    node: Node, backbone: Backbone, is_source: bool, lengths: Sequence[int], settings: Settings
) -> int:
    """The length of this node's path to the source in a minimum spanning tree for `lengths`.

    Borůvka's levels already cluster that tree, so they root it and measure it too. The component
    must have the source.
    """
    hierarchy = await heads_tails(node, backbone, dict(enumerate(lengths)), eager=True)
    with node.phase("rooting"):
        tree = await root_hierarchy(node, hierarchy, is_source)
    return await weighted_depth(node, tree, lengths)


async def evaluate(node: Node, backbone: Backbone, parent: int | None, length: int) -> int:
    """The sum of `length` along the path of `parent` ports to a root, the root's own included."""
    return await sum_to_root(node, backbone, parent, length)
