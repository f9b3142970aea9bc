"""Beyond the paper: (1+ε)-approximate shortest paths that the network certifies itself.

Each forest acts as a hopset: relaxing along it carries an improvement over any number of hops.
No polylogarithmic bound on the rounds is proven. The end is certain, because every check is also
a round of Bellman-Ford.
"""

from collections import deque
from collections.abc import Awaitable, Callable
from fractions import Fraction
from itertools import count
from math import inf
from typing import NoReturn

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone, recentre
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.forests.low_stretch import zero_weight_forest
from congest_actors.protocols.paths.answers import CertifiedPath
from congest_actors.protocols.paths.estimates import Certificate, Estimate
from congest_actors.protocols.paths.paper import (
    final_tree,
    tree_distance,
)
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.rooting import RootedTree

HEAD_START = (3, 3, 6)
"""Plain relaxation's first turns, in heights of the backbone, with a check after each."""
SHORTEST_TURN = 8
"""In heights of the backbone, so that the check after a turn costs less than the turn."""
TREE_ROUNDS_PER_RELAXATION_ROUND = 3
TREES_KEPT = 4


async def certified_sssp_tree(
    node: Node,
    backbone: Backbone,
    is_source: bool,
    epsilon: float | Fraction,
    settings: Settings = Settings(),
    *,
    plain_relaxation: bool = True,
) -> CertifiedPath | None:
    """A tree with a stretch of at most 1 + `epsilon`. None in a component without the source.

    With `plain_relaxation`, Bellman-Ford gets a head start of O(D) rounds and a quarter of the
    time after that. At most `settings.trials` forests are built. The backbone need not be central:
    it is recentred before the first forest.
    """
    search = _Search(node, backbone, is_source, stretch_bound(epsilon), settings)
    try:
        if plain_relaxation:
            for heights in HEAD_START:
                await search.relax(heights * backbone.height)
        else:
            await search.check()
        await search.improve_by_trees(interleave=plain_relaxation)
    except _Certified as done:
        certificate = done.certificate
    if certificate.distance is None:
        return None
    return await final_tree(node, search.backbone, certificate, settings, search.trees_built)


def stretch_bound(epsilon: float | Fraction) -> Fraction:
    if not 0 <= epsilon < inf:
        raise InputError(f"epsilon must be a finite number from 0, not {epsilon}")
    return 1 + Fraction(epsilon if isinstance(epsilon, Fraction) else float(epsilon))


@attrs.define
class _Certified(Exception):
    """Raised at all nodes in the same round, to leave whatever they were building."""

    certificate: Certificate


@attrs.frozen
class _Interleaved(Backbone):
    """Before a global aggregation nothing is in flight, so other work can take a turn there."""

    other_work: Callable[[], Awaitable[None]]

    @classmethod
    def of(cls, backbone: Backbone, other_work: Callable[[], Awaitable[None]]) -> Backbone:
        return cls(**attrs.asdict(backbone, recurse=False), other_work=other_work)

    async def aggregate(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        await self.other_work()
        return await Backbone.aggregate(self, node, value, combine)


class _Search:
    def __init__(
        self, node: Node, backbone: Backbone, is_source: bool, bound: Fraction, settings: Settings
    ) -> None:
        self.trees_built = 0
        self._node = node
        self.backbone = backbone
        self._is_source = is_source
        self._bound = bound
        self._settings = settings
        self._estimate = Estimate(node, is_source)
        self._last_turn = node.round

    async def check(self) -> None:
        certificate = await self._estimate.certify(self.backbone)
        if certificate.bound is not None and certificate.bound <= self._bound:
            raise _Certified(certificate)

    async def relax(self, rounds: int) -> None:
        await self._estimate.relax_edges(rounds)
        await self.check()
        self._last_turn = self._node.round

    async def relax_if_owed(self) -> None:
        owed = (self._node.round - self._last_turn) // TREE_ROUNDS_PER_RELAXATION_ROUND
        if owed >= SHORTEST_TURN * self.backbone.height:
            await self.relax(owed)

    async def improve_by_trees(self, *, interleave: bool) -> NoReturn:
        """Build a tree, sweep along the latest trees for as long as that took, and repeat."""
        node, settings, estimate = self._node, self._settings, self._estimate
        backbone = self.backbone = await recentre(node, self.backbone)
        if interleave:
            backbone = _Interleaved.of(backbone, self.relax_if_owed)
        start = await zero_weight_forest(node, backbone)
        trees: deque[tuple[RootedTree, int]] = deque(maxlen=TREES_KEPT)
        while True:
            began = node.round
            tree, depth = await tree_distance(
                node, backbone, start, settings, self._is_source, estimate.lengths
            )
            estimate.offer(depth, "trees")
            trees.appendleft((tree, depth))
            self.trees_built += 1
            next_tree_due = 2 * node.round - began
            for sweep in count():
                await self.check()
                if node.round > next_tree_due and self.trees_built < settings.trial_count(node.n):
                    break
                await estimate.relax_along(*trees[sweep % len(trees)])
                if interleave:
                    await self.relax_if_owed()
