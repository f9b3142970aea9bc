"""ExpectedSPDistance and SSSPTree (the paper's sections 2.2 and 3.1)."""

from collections.abc import Awaitable, Sequence, Sized
from operator import add

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import learn_children
from congest_actors.protocols.control.overlap import repeat
from congest_actors.protocols.control.stand_ins import delegate, require_in_step
from congest_actors.protocols.forests.low_stretch import (
    Forest,
    head_start,
    low_stretch_forest,
    zero_weight_forest,
)
from congest_actors.protocols.paths.answers import CertifiedPath
from congest_actors.protocols.paths.estimates import Certificate, Estimate, lengths_of
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.rooting import RootedTree, nearest_in_tree, root_and_measure


async def tree_distance(
    node: Node,
    backbone: Backbone,
    start: Forest,
    settings: Settings,
    is_source: bool,
    lengths: Sequence[int],
) -> tuple[RootedTree, int]:
    """ExpectedSPDistance: one forest rooted at the source, and this node's depth in it.

    `start` is the `zero_weight_forest`. At most one node of a component `is_source`. The depth is
    measured in `lengths`, by port, such as `node.weights`. The tree is as from `root_tree`.
    """
    require_in_step(node, "tree_distance")
    if not isinstance(lengths, Sized) or len(lengths) < len(node.ports):
        raise InputError(f"lengths must have a number for each port, not {lengths!r:.60}")
    [forest] = await _last_level(node, backbone, start, settings)
    return await root_and_measure(
        node, backbone, forest.tree, is_source, lengths, always_cluster=settings.by_the_paper
    )


async def sssp_tree(
    node: Node, backbone: Backbone, is_source: bool, settings: Settings = Settings()
) -> CertifiedPath | None:
    """SSSPTree, in Õ(Q/β) rounds. None in a component without a source.

    Where more than one node `is_source`, each gets a tree, and distances are to the nearest.

    Departures: parents are chosen by (distance, hops), since zero weights could close a cycle;
    and distances are measured anew in the final tree, where they may be shorter.

    Returns:
        This node's `distance`, its `parent` and `children` as ports, and the certified `bound` on
        the stretch, if there is one.
    """
    require_in_step(node, "sssp_tree")
    with node.phase("backbone"):
        if not (sources := await backbone.aggregate(node, 1 if is_source else None, add)):
            return None
    start = await zero_weight_forest(node, backbone)
    if not settings.by_the_paper:
        start = await head_start(node, backbone, start)
    trees = settings.trial_count(node.n)
    trials = _Trials(backbone, start, settings, is_source, sources)
    await repeat(node, trials.run_one, trees)
    estimate = Estimate(node, 0 if is_source else None)
    assert trials.shortest is not None
    estimate.offer(trials.shortest)
    certificate = await estimate.certify(backbone)
    return await _final_tree(node, backbone, certificate, settings, trees)


@attrs.define
class _Trials:
    """Each is a `tree_distance`, with few frames and objects: a run's memory peaks in a forest."""

    backbone: Backbone
    start: Forest
    settings: Settings
    is_source: bool
    sources: int
    shortest: int | None = None

    async def run_one(self, number: int, lane: Node) -> None:
        [forest] = await _last_level(lane, self.backbone, self.start, self.settings)
        is_root = self.is_source if self.sources == 1 else self.backbone.parent is None
        tree, depth = await root_and_measure(
            lane, self.backbone, forest.tree, is_root, lengths_of(lane), self.settings.by_the_paper
        )
        if self.sources > 1:
            depth = await nearest_in_tree(lane, tree, depth, self.is_source)
        self.shortest = depth if self.shortest is None else min(self.shortest, depth)


def _last_level(
    node: Node, backbone: Backbone, start: Forest, settings: Settings
) -> Awaitable[list[Forest]]:
    return delegate(node, low_stretch_forest(node, backbone, start, settings, last_only=True))


async def _final_tree(
    node: Node, backbone: Backbone, certificate: Certificate, settings: Settings, trees: int
) -> CertifiedPath:
    """Tell parents their children, and measure the distances unless they are known to be right."""
    parent, distance = certificate.parent, certificate.distance
    with node.phase("final tree"):
        upward = () if parent is None else (parent,)
        children = await learn_children(node, parent)
        if distance is None or not certificate.tight:
            ports, is_root = upward + children, parent is None
            _, distance = await root_and_measure(
                node, backbone, ports, is_root, node.weights, always_cluster=settings.by_the_paper
            )
    node.show(distance=distance, parent=parent, tree=upward + children)
    method = "source" if parent is None else "trees"
    return CertifiedPath(distance, parent, children, certificate.bound, method, trees)
