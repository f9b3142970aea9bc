"""Upper bounds on the distances from a source: relaxing them, and certifying them.

Lengths here are `weight·n + 1`, so that they compare as (distance, hops) and are never zero. A
node's parent is a neighbour whose estimate, plus the edge, is at most its own. So parents form no
cycle, and lead to the source on a path no longer than the estimate.
"""

from collections.abc import Sequence
from fractions import Fraction

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.sizes import largest_word, widest

DETOURS = 3
"""An estimate is the length of a walk, which is at most so many simple paths."""


@attrs.frozen
class Verdict:
    """How far some nodes' estimates d are from d(v) ≤ d(u) + w(u, v) on every edge.

    gap, weight: of the edge with the worst ratio of the two. A `weight` of 0 means no bound.
    excess: the sum of each node's largest violation over its d, in fixed point, rounded up.
    tight: every estimate is exactly the length of the node's path.
    """

    gap: int
    weight: int
    excess: int
    tight: bool


@attrs.frozen
class Certificate:
    """The estimates as they stood at one check. None is more than `bound` times too large."""

    bound: Fraction | None
    tight: bool
    distance: int | None
    parent: int | None


def lengths_of(node: Node) -> list[int]:
    n = node.n
    return [weight * n + 1 for weight in node.weights]


def bits_to_certify(node: Node, longest_path: int) -> int:
    word = largest_word(node)
    return widest(Verdict, word, gap=DETOURS * longest_path, weight=word // node.n)


def improvement(
    value: int | None, heard: Inbox, lengths: Sequence[int | None]
) -> tuple[int, int] | None:
    """The least of the neighbours' values plus their edges, and its port, if that beats `value`.

    An edge whose length is None does not count.
    """
    best = None
    for port, theirs in heard.items():
        if (length := lengths[port]) is not None and (value is None or theirs + length < value):
            value = theirs + length
            best = value, port
    return best


class Estimate:
    """One node's `value`, and the last that each neighbour announced.

    A source starts from its `offset`, which is 0 if it is the only one. Others have None.
    """

    def __init__(self, node: Node, offset: int | None) -> None:
        self.lengths = lengths_of(node)
        self.origin = None if offset is None else offset * node.n
        self.value = self.origin
        self.heard: dict[int, int] = {}
        self.parent: int | None = None
        """As of the last check. None at a source, and where no neighbour backs the value."""
        self._node = node
        self._announced: int | None = None
        self._via: int | None = None
        word = largest_word(node)
        self._one = word if bits_to_certify(node, word) <= node.bandwidth else 1
        """An excess of 1, in fixed point. A narrow message can only say whether there is any."""

    def offer(self, value: int) -> None:
        if self.value is None or value < self.value:
            self.value, self._via = value, self.parent

    async def relax(self, rounds: int) -> None:
        """Bellman-Ford, for so many rounds. The next check takes the best neighbour as parent."""
        self.parent = None
        await self._relax_over(self.lengths, rounds)

    async def follow_parent(self, rounds: int) -> None:
        """Relax only the edge to the parent, and keep that parent at the next check."""
        await self._relax_over(self.only(self.parent), rounds)

    def only(self, port: int | None) -> list[int | None]:
        """The `lengths`, without all but one."""
        return [length if other == port else None for other, length in enumerate(self.lengths)]

    @property
    def distance(self) -> int | None:
        return None if self.value is None else self.value // self._node.n

    @property
    def gain(self) -> int:
        """By how much the way over the parent is shorter than the value."""
        if self.parent is None or self.value is None:
            return 0
        return self.value - self.heard[self.parent] - self.lengths[self.parent]

    async def choose_parent(self) -> None:
        """Keep the parent if it backs the value, or else take the best neighbour, in one round."""
        self._announce()
        self.heard.update(await self._node.next_round())
        if self.parent is None or not self._backs(self.parent):
            self.parent = self._best_parent()

    async def certify(self, backbone: Backbone) -> Certificate:
        """Check all edges, by one exchange and one global aggregation.

        Summing along a shortest path gives two bounds, and the smaller counts. It is b if
        d(v) ≤ d(u) + b·w(u, v) on every edge. And it is 1/(1 − excess), since each node on the
        path loses at most its own share of the excess.
        """
        node, one = self._node, self._one
        with node.phase("certificate"):
            await self.choose_parent()
            verdict = await backbone.agree(node, self._verdict(), self._worse)
        bounds = [(verdict.gap, verdict.weight), (one, one - verdict.excess)]
        bound = min((Fraction(above, below) for above, below in bounds if below), default=None)
        return Certificate(bound, verdict.tight, self.distance, self.parent)

    async def _relax_over(self, lengths: Sequence[int | None], rounds: int) -> None:
        node = self._node
        news: Inbox = self.heard
        end = node.round + rounds
        with node.phase("relaxation"):
            while True:
                if better := improvement(self.value, news, lengths):
                    self.value, self._via = better
                if node.round == end:
                    return
                self._announce()
                self.heard.update(news := await node.receive(end))

    def _best_parent(self) -> int | None:
        best = None if self.value is None else improvement(self.value + 1, self.heard, self.lengths)
        return best[1] if best else None

    def _backs(self, port: int) -> bool:
        return self.value is not None and self.heard[port] + self.lengths[port] <= self.value

    def _verdict(self) -> Verdict:
        parent = self.parent
        if self.value is None and not self.heard:  # So a component without a source passes.
            return Verdict(gap=1, weight=1, excess=0, tight=True)
        if self.value is None or (parent is None and self.value != self.origin):
            return Verdict(gap=1, weight=0, excess=self._one, tight=False)
        n, weights = self._node.n, self._node.weights
        distance = self.value // n
        gaps = {port: distance - heard // n for port, heard in self.heard.items()}
        worst_gap, worst_weight, violation = 1, 1, 0
        for port, gap in gaps.items():
            violation = max(violation, gap - weights[port])
            if gap * worst_weight > worst_gap * weights[port]:
                worst_gap, worst_weight = gap, weights[port]
        excess = violation and -(-violation * self._one // distance)
        tight = parent is None or gaps[parent] == weights[parent]
        return Verdict(worst_gap, worst_weight, excess, tight)

    def _worse(self, one: Verdict, other: Verdict) -> Verdict:
        worst = one if one.gap * other.weight >= other.gap * one.weight else other
        excess = min(self._one, one.excess + other.excess)
        return Verdict(worst.gap, worst.weight, excess, one.tight and other.tight)

    def _announce(self) -> None:
        if self.value is not None and self.value != self._announced:
            self._announced = self.value
            self._node.broadcast(self.value)
            self._node.show(distance=self.distance, parent=self._via)
