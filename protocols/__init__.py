"""Node programs for Haeupler and Li's shortest paths via shortcuts, as reusable async functions.

Call them from your own program, with its `node`. All nodes of a component must call one in the
same round, with nothing in flight, and they all return from it in the same round. They use only
what any protocol can use. All is the paper's, or serves it, but for the folders `beyond` and
`baselines`.

The `backbone`, from `build_backbone`, is a BFS tree over which a component's nodes can agree. A
*part* is a connected set of nodes, and its `Routes` are the tree and timetable on which it
aggregates. Q is the quality of the network's best shortcuts, and D its diameter in hops.

In every aggregation, each node gives a `value`, or None if it has nothing to say, and `combine`
must be commutative and associative. `is_source` is whether this node is a source, and `settings`
are `Settings`. Give `run` a `max_value` of at least 1/β, and of the largest label or demand.
"""

from congest_actors.protocols.backbone.bfs_tree import Backbone, build_backbone
from congest_actors.protocols.backbone.in_step import in_step
from congest_actors.protocols.backbone.stand_by import stand_by
from congest_actors.protocols.baselines.bellman_ford import bellman_ford
from congest_actors.protocols.beyond.bounded_labels import bounded_label
from congest_actors.protocols.beyond.flow.certified import certified_transship
from congest_actors.protocols.beyond.minor import Minor, contract
from congest_actors.protocols.beyond.paths.certified import certified_sssp_tree
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.control.side_by_side import race, side_by_side
from congest_actors.protocols.forests.low_stretch import (
    ldd_subroutine,
    low_stretch_forest,
    zero_weight_forest,
)
from congest_actors.protocols.labels import Label, distance_label
from congest_actors.protocols.paths.sssp_tree import sssp_tree, tree_distance
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.transshipment import transship
from congest_actors.protocols.trees.heads_tails import (
    connect_parts,
    heads_tails,
    minimum_spanning_tree,
)
from congest_actors.protocols.trees.rooting import root_tree

__all__ = [
    "Backbone",
    "Label",
    "Minor",
    "Routes",
    "Settings",
    "bellman_ford",
    "bounded_label",
    "build_backbone",
    "certified_sssp_tree",
    "certified_transship",
    "connect_parts",
    "contract",
    "distance_label",
    "heads_tails",
    "in_step",
    "ldd_subroutine",
    "low_stretch_forest",
    "minimum_spanning_tree",
    "race",
    "root_tree",
    "side_by_side",
    "sleep_until",
    "sssp_tree",
    "stand_by",
    "transship",
    "tree_distance",
    "zero_weight_forest",
]
