"""The two halves of a proof, made from a rough flow and rough potentials, however bad they are.

The proof is weak duality: if the potentials at the ends of each edge differ by at most its weight,
every flow that meets the demands costs at least Σ demand · potential.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, sqrt
from operator import add

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.epsilon import exact_epsilon
from congest_actors.protocols.beyond.flow.precision import as_number, clamp
from congest_actors.protocols.beyond.paths.certified import nearest_source
from congest_actors.protocols.trees.rooting import RootedTree

GOLDEN_RATIO = (1 + sqrt(5)) / 2


@attrs.frozen
class CertifiedFlow:
    """One node's share of a flow that meets the demands, and of the proof of how good it is.

    inflow: by port, the amount that comes in; negative if it goes out, absent if none.
    cost: of the whole component's flow.
    potential: differs from each neighbour's by at most the edge's weight.
    lower_bound: the component's Σ demand · potential. No flow costs less.
    gathered: whether the leader computed all this from the whole network.
    """

    inflow: dict[int, Fraction]
    cost: Fraction
    potential: int
    lower_bound: int
    gathered: bool = False

    def is_within(self, epsilon: float) -> bool:
        """Strictly, so that the same comparison in floats cannot come out the other way."""
        gap = self.cost - self.lower_bound
        return gap == 0 or gap < exact_epsilon(epsilon) * self.lower_bound

    def improved_by(self, other: "CertifiedFlow | None") -> "CertifiedFlow":
        """The cheaper flow with the better potentials. All nodes choose alike."""
        if other is None:
            return self
        upper = other if other.cost < self.cost else self
        lower = other if other.lower_bound > self.lower_bound else self
        return CertifiedFlow(upper.inflow, upper.cost, lower.potential, lower.lower_bound)

    def shown(self, node: Node) -> "CertifiedFlow":
        node.show(
            inflow={port: as_number(amount) for port, amount in self.inflow.items()},
            potential=self.potential,
            upper_bound=as_number(self.cost),
            lower_bound=self.lower_bound,
        )
        return self


@attrs.frozen
class Prover:
    """What a node needs for a check. `supply` is all that the component sends, and is not zero."""

    backbone: Backbone
    tree: RootedTree
    demand: int
    supply: int
    bits: int
    """After the point, in amounts."""

    async def from_tree(self, node: Node) -> CertifiedFlow:
        """The flow on the tree alone, with potentials that rise along it by each edge's weight."""
        inflow, cost = await self._complete(node, [0] * len(node.ports))
        parent, rise = self.tree.parent, 0
        if parent is not None and parent in inflow:
            rise = node.weights[parent] if inflow[parent] > 0 else -node.weights[parent]
        with node.phase("lower bound"):
            rough = await self.tree.path_to_root(node, rise, add)
        return CertifiedFlow(inflow, cost, *await self._make_feasible(node, rough))

    async def from_rough(
        self, node: Node, inflows: Sequence[float], potential: float
    ) -> CertifiedFlow:
        """Both are in units of the last bit. The ends of an edge must have opposite inflows."""
        amounts = [clamp(round(amount), self.supply << self.bits) for amount in inflows]
        inflow, cost = await self._complete(node, amounts)
        # The best potentials are whole. Rounding all at one threshold keeps feasible ones
        # feasible, and a new threshold for each check keeps an unlucky one from recurring.
        whole = floor(potential / (1 << self.bits) + node.round * GOLDEN_RATIO % 1)
        rough = clamp(whole, 1 << node.word_bits)
        return CertifiedFlow(inflow, cost, *await self._make_feasible(node, rough))

    async def _complete(
        self, node: Node, inflows: list[int]
    ) -> tuple[dict[int, Fraction], Fraction]:
        """Add along the tree what each subtree still lacks. Returns the flow and its cost."""
        unit = 1 << self.bits
        # To fit a message, a cost stops at more than the tree's flow costs, so it is never kept.
        most = unit << 2 * node.word_bits
        with node.phase("upper bound"):
            lacking = await self.tree.subtree(node, self.demand * unit - sum(inflows), add)
            if self.tree.parent is not None and lacking:
                inflows[self.tree.parent] += lacking
                node.send(self.tree.parent, lacking)
            for port, amount in (await node.next_round()).items():
                inflows[port] -= amount
            spent = sum(max(0, amount) * node.weights[port] for port, amount in enumerate(inflows))
            cost = await self.backbone.agree(node, min(spent, most), lambda a, b: min(a + b, most))
        inflow = {port: Fraction(amount, unit) for port, amount in enumerate(inflows) if amount}
        return inflow, Fraction(cost, unit)

    async def _make_feasible(self, node: Node, rough: int) -> tuple[int, int]:
        """This node's potential, and the lower bound.

        The receivers go as high as the senders' `rough` potentials allow, and then the senders as
        low as the receivers allow. So potentials that were feasible can only gain.
        """
        backbone, demand = self.backbone, self.demand
        with node.phase("lower bound"):
            highest = await _envelope(node, backbone, rough if demand < 0 else None)
            potential = -await _envelope(node, backbone, -highest if demand > 0 else None)
            bound = await backbone.agree(node, demand * potential, add)
        return (potential, bound) if bound > 0 else (0, 0)


async def _envelope(node: Node, backbone: Backbone, offset: int | None) -> int:
    """The least offset(u) + dist(u, this node). Some node must have an offset."""
    path = await nearest_source(node, backbone, offset)
    assert path is not None
    return path.distance
