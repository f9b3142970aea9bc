"""Protocols as a user would write them. The samples hold what the release made of each."""

from typing import NamedTuple

import attrs
import networkx as nx

from congest_actors import Faults


@attrs.frozen(order=True)
class Ticket:
    draw: int
    id: int


class Offer(NamedTuple):
    distance: int
    path: tuple[int, bool, None]


async def luby(node):
    while True:
        mine = Ticket(node.rng.randrange(node.n**2), node.id)
        with node.phase("draw"):
            node.broadcast(mine)
            rivals = await node.next_round()
        with node.phase("decide"), node.phase("listen"):
            if all(mine > ticket for ticket in rivals.values()):
                node.broadcast(True)
                return True
            if await node.next_round():
                return False


async def relax(node):
    best = 0 if node.input else None
    if node.input:
        node.broadcast(Offer(0, (-1, True, None)))
    while inbox := await node.receive():
        distance, port = min((offer.distance + node.weights[p], p) for p, offer in inbox.items())
        if best is None or distance < best:
            best = distance
            node.show(distance=best, parent=port)
            node.broadcast(Offer(best, (port, False, None)))
    return best


async def gossip(node):
    """Sleeps to random deadlines, and returns all that it heard and when."""
    heard = []
    while node.round < 12:
        if node.ports:
            node.send(node.rng.choice(node.ports), (node.id, -node.round))
        inbox = await node.receive(until=node.round + node.rng.randint(1, 4))
        heard += [(node.round, port, *message) for port, message in inbox.items()]
    return sum(hash(event) for event in heard) % 10**6, len(heard)


async def knowledge(node):
    known = node.id, node.n, list(node.ports), node.weights, node.word_bits, node.bandwidth
    return *known, node.input, node.rng.random()


def town():
    """Two components and a lone node, with real, zero and whole weights."""
    graph = nx.Graph()
    streets = "ab1.5 bc2 cd0 da4 ac7 de3 ef1 fg2.25 ge5 xy1"
    graph.add_weighted_edges_from((u, v, float("".join(w))) for u, v, *w in streets.split())
    graph.add_node("lone")
    return graph


FAULTS = Faults(loss=0.2, crashes={"d": 5}, link_failures={("e", "f"): 3})
RUNS = {
    "luby": (nx.grid_2d_graph(3, 4), luby, {}),
    "relax": (town(), relax, {"inputs": {"a": True}, "stop_when_silent": True}),
    "gossip": (nx.petersen_graph(), gossip, {"bandwidth": 50, "max_rounds": 20}),
    "faulty gossip": (town(), gossip, {"faults": FAULTS}),
    "knowledge": (town(), knowledge, {"inputs": {"b": 7}, "max_value": 10**6}),
}
