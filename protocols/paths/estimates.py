"""Upper bounds on the distances from a source: improving them, and certifying them.

Lengths here are `weight·n + 1`, so that they compare as (distance, hops) and are never zero.
Every estimate but the source's is at least a neighbour's plus the edge between them. So stepping
to the best neighbour leads to the source without a cycle, on a path no longer than the estimate.
"""

from fractions import Fraction

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.trees.rooting import RootedTree


@attrs.frozen
class Verdict:
    """The worst edge: the estimates at its ends differ by `gap`. A `weight` of 0 means no bound.

    tight: every estimate is exactly the length of the node's path.
    """

    gap: int
    weight: int
    tight: bool

    def __or__(self, other: "Verdict") -> "Verdict":
        worst = self if self.gap * other.weight >= other.gap * self.weight else other
        return Verdict(worst.gap, worst.weight, self.tight and other.tight)


@attrs.frozen
class Certificate:
    """The estimates as they stood at one check. None is more than `bound` times too large."""

    bound: Fraction | None
    tight: bool
    distance: int | None
    parent: int | None
    method: str


class Estimate:
    """One node's estimate, and the last that each neighbour announced."""

    def __init__(self, node: Node, is_source: bool) -> None:
        self.lengths = [weight * node.n + 1 for weight in node.weights]
        self._node = node
        self._value = 0 if is_source else None
        self._method = "source"
        self._announced: int | None = None
        self._heard: dict[int, int] = {}

    def offer(self, value: int, method: str) -> None:
        if self._value is None or value < self._value:
            self._value, self._method = value, method

    async def relax_edges(self, rounds: int) -> None:
        """Bellman-Ford, for so many rounds."""
        node = self._node
        end = node.round + rounds
        with node.phase("relaxation"):
            while node.round < end:
                self._announce()
                self._hear(await node.receive(end))

    async def relax_along(self, tree: RootedTree, depth: int) -> None:
        """Relax every path in a tree at once: up from the descendants, then down."""
        node = self._node
        assert self._value is not None
        with node.phase("tree relaxation"):
            self.offer(await tree.subtree(node, self._value + depth, min) - depth, "trees")
            self.offer(await tree.path_to_root(node, self._value - depth, min) + depth, "trees")

    async def certify(self, backbone: Backbone) -> Certificate:
        """Check all edges, by one exchange and one global aggregation. This relaxes them too.

        If the source has 0 and d(v) ≤ d(u) + b·w(u, v) on every edge, then summing along a
        shortest path shows that no estimate is more than b times too large.
        """
        node = self._node
        with node.phase("certificate"):
            value, method = self._value, self._method
            self._announce()
            self._hear(await node.next_round())
            parent = None
            if value:
                parent = min(sorted(self._heard), key=lambda p: self._heard[p] + self.lengths[p])
            verdict = await backbone.agree(node, self._verdict(value, parent), Verdict.__or__)
        bound = Fraction(verdict.gap, verdict.weight) if verdict.weight else None
        distance = None if value is None else value // node.n
        return Certificate(bound, verdict.tight, distance, parent, method)

    def _verdict(self, value: int | None, parent: int | None) -> Verdict:
        if value is None:
            # Only an edge to a reached node is violated. So a component without the source passes.
            return Verdict(gap=1, weight=0 if self._heard else 1, tight=False)
        n, weights = self._node.n, self._node.weights
        gaps = {port: value // n - heard // n for port, heard in self._heard.items()}
        worst_gap, worst_weight = 1, 1
        for port, gap in gaps.items():
            if gap * worst_weight > worst_gap * weights[port]:
                worst_gap, worst_weight = gap, weights[port]
        return Verdict(worst_gap, worst_weight, parent is None or gaps[parent] == weights[parent])

    def _announce(self) -> None:
        if self._value is not None and self._value != self._announced:
            self._announced = self._value
            self._node.broadcast(self._value)
            self._node.show(distance=self._value // self._node.n)

    def _hear(self, inbox: Inbox) -> None:
        self._heard.update(inbox)
        for port, value in inbox.items():
            self.offer(value + self.lengths[port], "relaxation")
