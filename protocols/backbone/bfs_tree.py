"""The backbone: a low BFS tree, and aggregation over a whole component along it."""

from collections.abc import Awaitable, Coroutine
from heapq import heappop, heappush
from operator import add
from typing import Any, NamedTuple, cast

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.election import elect
from congest_actors.protocols.backbone.poll import Poll
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import Combine, T, log2_ceiling
from congest_actors.protocols.control.stand_ins import only_broadcasts, require_in_step, uniform


@attrs.frozen
class Backbone(ShallowTree):
    """A BFS tree of the component, rooted at the node whose id is `leader`.

    `parent` and `children` are ports, and `depth` is this node's. The diameter D is Θ(`height`).
    """

    leader: int

    def aggregate(
        self, node: Node, value: T | None, combine: Combine[T]
    ) -> Coroutine[Any, Any, T | None]:
        """Combine all values of the component, and tell every node, in 2·`height` rounds."""
        require_in_step(node, "Backbone.aggregate")
        return Poll(self, node.round).answer(node, value, combine, stay=True)

    def agree(self, node: Node, value: T, combine: Combine[T]) -> Awaitable[T]:
        """`aggregate`, where every node has a value."""
        return cast("Awaitable[T]", self.aggregate(node, value, combine))

    async def anyone(self, node: Node, claim: bool) -> bool:
        """Whether any node of the component makes the `claim`."""
        return bool(await self.aggregate(node, claim or None, max))


class Sighting(NamedTuple):
    landmark: int
    hops: int


class Candidate(NamedTuple):
    remoteness: int
    id: int


async def build_backbone(node: Node, *, central: bool = True) -> Backbone:
    """Elect a leader and build a BFS tree from it, in O(D + log n) rounds, with D unknown.

    The highest degree wins, because hubs tend to be central. If `central`, the lead then passes to
    a node near the centre, which takes longer and makes every later aggregation shorter.
    """
    if only_broadcasts(node):
        raise InputError(
            "the backbone, and every protocol built on it, sends different messages on different"
            " ports, so it cannot run in the broadcast model"
        )
    require_in_step(node, "build_backbone")
    with node.phase("backbone"):
        backbone = await _elect(node, rank=len(node.ports))
    return await recentre(node, backbone) if central else backbone


async def recentre(node: Node, backbone: Backbone) -> Backbone:
    """Root the backbone at the node nearest to about log n random landmarks, if that lowers it."""
    if backbone.height < 2:
        return backbone
    with node.phase("backbone"):
        size, wanted = await backbone.agree(node, 1, add), log2_ceiling(node.n)
        is_landmark = uniform(node) * size < wanted
        hops = await _hops_to_landmarks(node, is_landmark, 2 * backbone.height + 2 * wanted)
        # A node that missed a landmark before the deadline counts it as far away.
        farthest = 2 * backbone.height
        remoteness = sum(distance**2 - farthest**2 for distance in hops)
        best = await backbone.agree(node, Candidate(remoteness, node.id), min)
        recentred = await _elect(node, rank=0 if best.id == node.id else None)
    lowest = min(backbone, recentred, key=lambda tree: tree.height)
    node.show(backbone=lowest.parent)
    return lowest


async def _elect(node: Node, rank: int | None) -> Backbone:
    leader, tree = await elect(node, rank)
    node.show(backbone=tree.parent)
    return Backbone(tree.parent, tree.children, tree.depth, tree.height, leader)


async def _hops_to_landmarks(node: Node, is_landmark: bool, rounds: int) -> list[int]:
    """Breadth-first searches from all landmarks, one message a round, the nearest first."""
    now, end = node.round, node.round + rounds
    hops = {node.id: 0} if is_landmark else {}
    unsent = [(0, node.id, -1)] if is_landmark else []
    while now < end:
        if unsent:
            distance, landmark, came_by = heappop(unsent)
            sighting = Sighting(landmark, distance + 1)
            for port in node.ports:
                if port != came_by:
                    node.send(port, sighting)
        inbox = await node.receive(now + 1 if unsent else end)
        now = node.round
        for port, (landmark, distance) in inbox.items():
            if landmark not in hops or distance < hops[landmark]:
                if landmark in hops:
                    unsent = sorted(entry for entry in unsent if entry[1] != landmark)
                hops[landmark] = distance
                heappush(unsent, (distance, landmark, port))
    return list(hops.values())
