"""The plain way to an optimal flow: the leader gathers the network, solves it, and answers.

It takes O(m + D) rounds, and the leader must hold the whole network. Items and answers name nodes
by consecutive numbers, and what is about a single node travels as a loop at that node.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from operator import add

import networkx as nx

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import give_numbers
from congest_actors.protocols.beyond.flow.bounds import CertifiedFlow
from congest_actors.protocols.beyond.pipeline import consult_leader


async def gathered_transship(node: Node, backbone: Backbone, demand: int) -> CertifiedFlow:
    """An optimal flow, with potentials whose bound is its cost."""
    with node.phase("gathering"):
        numbering = await give_numbers(node, backbone, 1)
        [own], size = numbering.own, numbering.total
        node.broadcast(own)
        neighbours = await node.next_round()
        items = [
            (node.weights[port] * size + own) * size + other
            for port, other in neighbours.items()
            if own < other
        ]
        if demand:
            items.append((_unsigned(demand) * size + own) * size + own)
        answers = await consult_leader(node, backbone, numbering, items, partial(_solve, size))

        about = {answer % size: answer // size for answer in answers}
        inflow = {port: about[other] for port, other in neighbours.items() if other in about}
        for port, amount in inflow.items():
            node.send(port, -amount)
        inflow |= await node.next_round()
        potential = _signed(about[own])
        optimum = await backbone.agree(node, demand * potential, add)
    amounts = {port: Fraction(amount) for port, amount in sorted(inflow.items())}
    return CertifiedFlow(amounts, Fraction(optimum), potential, optimum, gathered=True)


def _solve(size: int, items: list[int]) -> Iterator[tuple[int, int]]:
    """For each node, what it receives from each neighbour, and its potential."""
    network: nx.DiGraph[int] = nx.empty_graph(size, nx.DiGraph)
    ample = 0
    for item in items:
        value, (one, other) = item // size**2, divmod(item % size**2, size)
        if one == other:
            network.nodes[one]["demand"] = _signed(value)
            ample += abs(_signed(value))
        else:
            network.add_edges_from([(one, other), (other, one)], weight=value)
    # Without a capacity, older networkx guesses one that can be too small.
    nx.set_edge_attributes(network, ample, "capacity")
    flow = nx.min_cost_flow(network)

    # Potentials are distances in the residual network, where undoing flow earns its cost back.
    for sender, receiver in network.edges:
        if (amount := flow[sender][receiver] - flow[receiver][sender]) > 0:
            network[receiver][sender]["weight"] *= -1
            yield receiver, amount * size + sender
    for number, potential in nx.single_source_bellman_ford_path_length(network, 0).items():
        yield number, _unsigned(int(potential)) * size + number


def _unsigned(value: int) -> int:
    return 2 * abs(value) + (value < 0)


def _signed(code: int) -> int:
    return -(code // 2) if code % 2 else code // 2
