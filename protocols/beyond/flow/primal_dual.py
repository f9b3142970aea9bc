"""Primal-dual steps towards a cheapest flow and its potentials, one round each.

A node raises its potential while it lacks something, and an edge carries more while the potentials
at its ends differ by more than its weight. That is Chambolle and Pock's method with diagonal step
sizes. Each step is reflected and drawn back towards the start of its epoch, as in Halpern's
iteration, which takes fewer steps than averaging does.

Nothing here has to be right for the certificate to hold. So a node may compute in floats, and
only the potentials that it sends are rounded to the fixed point.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import log2

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.flow.precision import clamp

NOTCHES = 64
"""A movement travels as its logarithm, with so many notches to a doubling."""
LARGEST_CORRECTION = 4
"""The factor by which one epoch may change the step size."""


@attrs.frozen
class Movement:
    """How far an epoch took the flows and the potentials: sums of squares, in notches."""

    flows: int
    potentials: int

    def __add__(self, other: "Movement") -> "Movement":
        return Movement(_sum(self.flows, other.flows), _sum(self.potentials, other.potentials))

    def correction(self) -> float:
        """The factor for the flows' step size that goes half way to making both move alike."""
        doublings = (self.flows - self.potentials) / NOTCHES / 4
        most = log2(LARGEST_CORRECTION)
        return 2 ** max(-most, min(doublings, most))


def _notches(squares: float) -> int:
    return round(NOTCHES * log2(1 + squares))


def _sum(one: int, other: int) -> int:
    return max(one, other) + _notches(2 ** (-abs(one - other) / NOTCHES))


@attrs.define
class _Edge:
    """One end's copy. The ends compute on the same two numbers, so their flows mirror exactly."""

    port: int
    weight: int
    stride: float = 0
    """The step size: so much more flow for each unit of potential above the weight."""
    inflow: float = 0
    at_start: float = 0
    reflected: float = 0
    told: int = 0
    heard: int = 0
    is_idle: bool = False
    """It has had no flow in this epoch."""
    leeway: float = -1
    """How far this end may move untold. An idle edge stays idle while each uses half the slack."""


class PrimalDual:
    """One node's share of the iteration. All numbers count units of the last fixed-point bit."""

    def __init__(self, node: Node, bits: int, demand: int, stride: float, length: float) -> None:
        """An edge's step size is `stride` up to about the weight `length`, and then falls."""
        self.potential = 0.0
        self._unit = 1 << bits
        self._stride = stride
        self._demand = demand << bits
        self._farthest = 1 << (node.word_bits + bits + 1)
        self._edges = [_Edge(port, weight << bits) for port, weight in enumerate(node.weights)]
        self._shares = [length / (length + weight) for weight in node.weights]

    @property
    def inflows(self) -> list[float]:
        return [edge.inflow for edge in self._edges]

    def start_from(self, potential: Fraction, inflow: Mapping[int, Fraction]) -> None:
        """These are in the network's units."""
        self.potential = float(potential * self._unit)
        for port, amount in inflow.items():
            self._edges[port].inflow = float(amount * self._unit)

    async def epoch(self, node: Node, backbone: Backbone, steps: int) -> None:
        """Take `steps` steps from where the last epoch ended, and agree on the next step size."""
        with node.phase("primal-dual steps"):
            own = await self._step(node, steps)
        with node.phase("step size"):
            self._stride *= (await backbone.agree(node, own, Movement.__add__)).correction()

    async def _step(self, node: Node, steps: int) -> Movement:
        edges, demand, farthest = self._edges, self._demand, self._farthest
        for edge, share in zip(edges, self._shares, strict=True):
            edge.stride = self._stride * share
            edge.at_start = edge.reflected = edge.inflow
        inertia = 2 * sum(edge.stride for edge in edges)
        at_start = reflected = self.potential
        lacking = demand - sum(self.inflows)
        start, end = node.round, node.round + steps

        while node.round < end:
            self.potential = reflected + lacking / inertia
            reflected += 2 * lacking / inertia
            shown = clamp(round(reflected), farthest)
            is_busy = demand != 0
            for edge in edges:
                if abs(shown - edge.told) > edge.leeway:
                    edge.told = shown
                    node.send(edge.port, shown)
                    is_busy = True
                elif not edge.is_idle:
                    is_busy = True
            inbox = await node.receive(node.round + 1 if is_busy else end)
            for port, heard in inbox.items():
                edges[port].heard = heard
            pull = 1 / (node.round - start + 1)
            reflected += pull * (at_start - reflected)
            lacking = demand - _move_flows(edges, pull)

        flows = sum((edge.inflow - edge.at_start) ** 2 / edge.stride for edge in edges)
        return Movement(_notches(flows), _notches((self.potential - at_start) ** 2 * inertia))


def _move_flows(edges: list[_Edge], pull: float) -> float:
    """One step on each edge. Returns the reflected inflow of all of them."""
    total = 0.0
    for edge in edges:
        rise, old = edge.told - edge.heard, edge.reflected
        if not old and not edge.at_start and (slack := edge.weight - abs(rise)) >= 0:
            edge.inflow, edge.is_idle, edge.leeway = 0, True, slack / 2
            continue
        inflow = old + edge.stride * (rise - edge.weight)
        if inflow < 0:
            inflow = min(0, old + edge.stride * (rise + edge.weight))
        new = 2 * inflow - old
        edge.inflow, edge.is_idle, edge.leeway = inflow, False, 0
        edge.reflected = new = new + pull * (edge.at_start - new)
        total += new
    return total
