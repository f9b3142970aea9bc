"""Policy iteration: a node's policy is its parent, and its value the length of its path.

Relaxation finds better parents nearby, but carries the gain only a hop a round. An evaluation
carries all gains to the ends of the tree at once. No bound on their number is proven.
"""

from fractions import Fraction
from typing import Protocol

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.paths.estimates import Certificate, Estimate

CROSSING_ROUNDS_PER_ROUND_OF_IMPROVEMENT = 8


class Crossing(Protocol):
    """A way over long distances. It lowers estimates, but never below a real path's length.

    `start` and `evaluate` return the rounds in which relaxation spreads what they found.
    """

    async def start(self) -> int:
        """Give first estimates."""

    async def evaluate(self) -> int:
        """Carry gains over long distances, as a rule along the tree of parents."""


async def iterate_policy(
    node: Node, backbone: Backbone, estimate: Estimate, crossing: Crossing, bound: Fraction
) -> tuple[Certificate, int]:
    """Go on until a stretch of `bound` is certified. Also returns the number of evaluations.

    The end is certain, since a fixed share of all rounds is Bellman-Ford.
    """

    async def certified() -> Certificate | None:
        found = await estimate.certify(backbone)
        return found if found.tight and found.bound and found.bound <= bound else None

    evaluations, began = 0, node.round
    spreading = await crossing.start()
    while True:
        improving = (node.round - began) // CROSSING_ROUNDS_PER_ROUND_OF_IMPROVEMENT
        await estimate.relax(spreading + max(improving, log2_ceiling(node.n)))
        if certificate := await certified():
            return certificate, evaluations

        evaluations, began = evaluations + 1, node.round
        spreading = await crossing.evaluate()
        node.show(evaluations=evaluations)
        if bound > 1 or not spreading:
            # This tree may do as it is, and improving it would call for another evaluation.
            await estimate.follow_parent(spreading)
            if certificate := await certified():
                return certificate, evaluations
            spreading = 0
