"""Approximate distance labels (the paper's section 3.2)."""

from collections.abc import Mapping

import attrs

from congest_actors import Node, message_bits
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.control.overlap import repeat
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.forests.low_stretch import (
    Forest,
    low_stretch_forest,
    zero_weight_forest,
)
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.rooting import root_and_measure

Cluster = tuple[int, ...]
Entries = list[tuple[Cluster, int]]


@attrs.frozen
class Label:
    """The clusters that a node was in, each with a length.

    By default a cluster is (centre,), with the node's tree distance to that centre. With
    `by_radius`, the paper's scheme, it is (centre, forest, level), with the level's R.
    """

    entries: Mapping[Cluster, int]
    by_radius: bool

    @property
    def bits(self) -> int:
        """The size in the encoding of messages."""
        return message_bits(tuple(n for key, size in self.entries.items() for n in (*key, size)))

    def estimate(self, other: "Label") -> int | None:
        """Never less than the distance to the node of the `other`. None across components."""
        shared = self.entries.keys() & other.entries.keys()
        if self.by_radius:
            return min((self.entries[cluster] for cluster in shared), default=None)
        return min((self.entries[key] + other.entries[key] for key in shared), default=None)


async def distance_label(node: Node, backbone: Backbone, settings: Settings = Settings()) -> Label:
    """Build this node's label from forests with staggered R₀, in Õ(Q/β) rounds.

    Departures: estimates are too large, not too small; ⌈log₂ n⌉ forests in all cycle through the
    values of R₀; and the default preset stores distances to centres.
    """
    require_in_step(node, "distance_label")
    start = await zero_weight_forest(node, backbone)
    staggers = log2_ceiling(settings.growth(node.n))

    async def trial(number: int, lane: Node) -> Entries:
        _, *levels = await low_stretch_forest(lane, backbone, start, settings, number % staggers)
        if settings.by_the_paper:
            return [
                ((forest.part.id, number, level), -(-forest.radius >> forest.stagger))
                for level, forest in enumerate(levels)
            ]
        return [await _to_centre(lane, backbone, forest) for forest in levels if forest.arrival]

    entries: dict[Cluster, int] = {(start.part.id,): 0}
    for found in await repeat(node, trial, settings.trial_count(node.n)):
        for cluster, length in found:
            entries[cluster] = min(length, entries.get(cluster, length))
    node.show(label_entries=len(entries))
    return Label(entries, settings.by_the_paper)


async def _to_centre(node: Node, backbone: Backbone, forest: Forest) -> tuple[Cluster, int]:
    centre = forest.part.id
    _, depth = await root_and_measure(node, backbone, forest.tree, centre == node.id, node.weights)
    return (centre,), depth
