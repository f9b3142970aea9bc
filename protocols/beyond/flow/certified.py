"""Transshipment within 1 + ε of the optimum, which the paper leaves open, with its proof.

The nodes start from the flow on a spanning tree, improve it by primal-dual steps, and now and then
turn what they have into an upper and a lower bound. They stop when the two are close. The tree is
the backbone, which is low and already there, or else a minimum spanning tree, which avoids heavy
edges.
"""

from fractions import Fraction
from math import log2
from operator import add

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.flow.bounds import CertifiedFlow, Prover
from congest_actors.protocols.beyond.flow.gathered import gathered_transship
from congest_actors.protocols.beyond.flow.precision import checked_epsilon, fraction_bits
from congest_actors.protocols.beyond.flow.primal_dual import PrimalDual
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.trees.heads_tails import minimum_spanning_tree
from congest_actors.protocols.trees.rooting import root_tree

FIRST_EPOCH = 32
"""In steps, unless crossing the backbone takes more. Each later epoch is a fifth longer."""
LONGEST_DETOUR = 32
"""A flow completed on the backbone may cost so many lower bounds, or a better tree is built."""
WIDEST_WORD = 256
"""With longer words, the squares of costs could overflow a float."""


class Unbalanced(InputError):
    """A component's demands do not add up to zero, as its nodes count them."""


@attrs.frozen
class Totals:
    sent: int
    received: int
    ports: int

    def __add__(self, other: "Totals") -> "Totals":
        return Totals(*map(add, attrs.astuple(self), attrs.astuple(other)))


async def certified_transship(
    node: Node, backbone: Backbone, demand: int, epsilon: float
) -> CertifiedFlow:
    """A flow that meets the demands, and potentials that prove it within 1 + `epsilon`.

    A positive `demand` receives. A component's demands must add up to zero, and the run's
    `max_value` must bound them. The steps have no proven bound, so after O(m log 1/ε) of them the
    leader gathers the network instead.

    Returns:
        `inflow` and `cost` as `transship` does, but as `Fraction`s; the node's `potential` and the
        component's `lower_bound`, which are the proof; and whether the leader `gathered`.
    """
    require_in_step(node, "certified_transship")
    epsilon = checked_epsilon(epsilon)
    bits = fraction_bits(node, epsilon)
    totals = await _totals(node, backbone, demand)
    if not totals.sent:
        return CertifiedFlow({}, Fraction(), 0, 0).shown(node)

    prover = Prover(backbone, backbone, demand, totals.sent, bits)
    best = await _descend(node, prover, totals, epsilon, None)
    if not best.is_within(epsilon):
        ports = await minimum_spanning_tree(node, backbone)
        tree = await root_tree(node, backbone, ports, is_root=backbone.parent is None)
        best = await _descend(node, attrs.evolve(prover, tree=tree), totals, epsilon, best)
    if not best.is_within(epsilon):
        best = (await gathered_transship(node, backbone, demand)).shown(node)
    return best


async def _totals(node: Node, backbone: Backbone, demand: int) -> Totals:
    with node.phase("totals"):
        own = Totals(max(0, -demand), max(0, demand), len(node.ports))
        totals = await backbone.agree(node, own, Totals.__add__)
    if totals.sent != totals.received:
        raise Unbalanced(f"a component's demands add up to {totals.received - totals.sent}, not 0")
    return totals


async def _descend(
    node: Node, prover: Prover, totals: Totals, epsilon: float, best: CertifiedFlow | None
) -> CertifiedFlow:
    """Improve on `best` with the prover's tree, until it is within 1 + `epsilon` or hopeless."""
    began = node.round
    found = start = await prover.from_tree(node)
    best = start.improved_by(best).shown(node)
    check_rounds, checked = node.round - began, node.round
    steps = max(FIRST_EPOCH, 2 * prover.backbone.height)
    steps_left = patience(totals.ports, epsilon) if node.word_bits <= WIDEST_WORD else 0
    state = None
    while not best.is_within(epsilon) and steps_left > 0:
        if prover.tree is prover.backbone and found.cost > LONGEST_DETOUR * best.lower_bound:
            break
        state = state or await _first_state(node, prover, start, totals)
        while node.round - checked < check_rounds:  # So checks take half the rounds at most.
            await state.epoch(node, prover.backbone, steps)
            steps, steps_left = steps + steps // 5, steps_left - steps
        began = node.round
        found = await prover.from_rough(node, state.inflows, state.potential)
        best = found.improved_by(best).shown(node)
        check_rounds, checked = node.round - began, node.round
    return best


def patience(ports: int, epsilon: float) -> float:
    """How many steps are worth trying: several times the rounds that gathering takes at worst."""
    return (ports + 256) * log2(4 + 1 / epsilon)


async def _first_state(
    node: Node, prover: Prover, start: CertifiedFlow, totals: Totals
) -> PrimalDual:
    """Take the scales of amounts and lengths from the tree's flow, and start from a share of it."""
    with node.phase("step size"):
        own = int(sum(amount for amount in start.inflow.values() if amount > 0))
        carried = await prover.backbone.agree(node, own, add)
    mean_amount = 2 * carried / totals.ports
    mean_trip, mean_hop = float(start.cost / totals.sent), float(start.cost / carried)
    state = PrimalDual(node, prover.bits, prover.demand, 4 * mean_amount / mean_trip, mean_hop)
    # A tree that is nearly the best saves many steps, and a poor one misleads.
    trust = (max(0, start.lower_bound) / start.cost) ** 2
    state.start_from(trust * start.potential, {p: trust * x for p, x in start.inflow.items()})
    return state
