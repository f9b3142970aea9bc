"""The plain way to an optimal flow: the leader gathers the network, solves it, and answers."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from operator import add

import networkx as nx

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import number_in_preorder
from congest_actors.protocols.beyond.flow.bounds import CertifiedFlow
from congest_actors.protocols.beyond.gathering import Edge, solve_at_leader


async def gathered_transship(node: Node, backbone: Backbone, demand: int) -> CertifiedFlow:
    """An optimal flow, with potentials whose bound is its cost."""
    with node.phase("gathering"):
        preorder, own = await number_in_preorder(node, backbone), _unsigned(demand) or None
        solve = partial(_solve, preorder.numbering.total)
        found = await solve_at_leader(node, backbone, preorder, own, solve)
        inflow = {port: amount for port, amount in found.items() if port is not None}
        for port, amount in inflow.items():
            node.send(port, -amount)
        inflow |= await node.next_round()
        potential = _signed(found[None])
        optimum = await backbone.agree(node, demand * potential, add)
    amounts = {port: Fraction(amount) for port, amount in sorted(inflow.items())}
    return CertifiedFlow(amounts, Fraction(optimum), potential, optimum, gathered=True)


def _solve(size: int, edges: list[Edge]) -> Iterator[Edge]:
    """For each node, what it receives from each neighbour, and its potential."""
    network: nx.DiGraph[int] = nx.empty_graph(size, nx.DiGraph)
    ample = 0
    for value, one, other in edges:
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
            yield amount, receiver, sender
    for number, potential in nx.single_source_bellman_ford_path_length(network, 0).items():
        yield _unsigned(int(potential)), number, number


def _unsigned(value: int) -> int:
    return 2 * abs(value) + (value < 0)


def _signed(code: int) -> int:
    return -(code // 2) if code % 2 else code // 2
