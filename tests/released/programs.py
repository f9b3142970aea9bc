"""Protocols as a user would write them. The samples hold what the releases made of each."""

from dataclasses import dataclass
from enum import Enum, Flag
from math import inf
from typing import NamedTuple

import attrs
import networkx as nx
import numpy as np

import congest_actors
from congest_actors import Faults, protocols


@attrs.frozen(order=True)
class Ticket:
    draw: int
    id: int


class Offer(NamedTuple):
    distance: int
    path: tuple[int, bool, None]


@dataclass(frozen=True)
class Letter:
    words: str
    stamp: object


Colour = Enum("Colour", "RED GREEN BLUE")
Rights = Flag("Rights", "READ WRITE")
KINDS = {
    "plain": (None, False, True, 0, -1, 255, 2**70, ()),
    "float": (1.5, -0.0, inf),
    "text": ("", "ack", "größe"),
    "bytes": b"\x00\xff",
    "set": (frozenset(), frozenset({1, 2, 3})),
    "enum": Colour.BLUE,
    "flag": Rights.READ | Rights.WRITE,
    "records": Letter("hi", Ticket(3, Offer(1, (0, True, None)))),
    "numpy": (np.bool_(True), np.int64(7), np.float32(0.5), np.str_("x")),
}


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


async def every_kind(node):
    """Two nodes take turns to speak, with a phase for each kind of message, and then wait."""
    heard = []
    for turn, (kind, message) in enumerate(KINDS.items()):
        with node.phase(kind):
            if turn % 2 == node.input:
                node.send(0, message)
            heard += map(repr, (await node.next_round()).values())
    await node.receive()
    return heard


async def newer_knowledge(node):
    draws = node.random(), node.rng.random(), node.random()
    return node.id, node.word_bits, node.bandwidth, node.model, list(node.edge_inputs), draws


async def learn_the_ids(node):
    known = {node.id}
    for _ in range(3):
        node.broadcast(frozenset(known))
        known = known.union(*(await node.next_round()).values())
    return len(known), sum(known), await newer_knowledge(node)


async def long_letters(node):
    letters = {port: Letter("la" * node.rng.randrange(20), Colour.RED) for port in node.ports}
    heard = await congest_actors.exchange(node, letters, rounds=12)
    together = node.round
    numbers = await congest_actors.exchange(node, dict.fromkeys(node.ports, node.id**9))
    return [len(each.words) for each in heard.values()], together, sum(numbers.values()), node.round


async def tell_one(node):
    if node.input:
        node.send(0, None)
    await node.next_round()


async def false_start(node):
    if node.input:
        await node.next_round()
    node.require_in_step("mine")


async def refusal(node):
    await node.next_round()
    if node.input:
        node.refuse(congest_actors.InvalidMessage, "not for me", port=1)


async def coins(node):
    """Ends at all nodes together, and tells what it saw of the node that it was given."""
    heads = 0
    with node.phase("coins"):
        for _ in range(4):
            node.broadcast(node.random() < 0.5)
            heads += sum((await node.next_round()).values())
    return heads, node.round, node.bandwidth


async def turns(node):
    return await protocols.side_by_side(node, luby, gossip, coins), node.round


async def shares(node):
    return await protocols.side_by_side(node, coins, gossip, shares=(None, 40)), node.round


async def race(node):
    return await protocols.race(node, gossip, coins, shares=(None, 4)), node.round


async def in_step(node):
    """It draws nothing, since the backbone may take any part of the node's random numbers."""

    async def mine(node):
        with node.phase("mine"):
            return await relax(node), node.round

    backbone = await protocols.build_backbone(node)
    return await protocols.in_step(node, backbone, mine, stop_when_silent=True)


def town():
    """Two components and a lone node, with real, zero and whole weights."""
    graph = nx.Graph()
    streets = "ab1.5 bc2 cd0 da4 ac7 de3 ef1 fg2.25 ge5 xy1"
    graph.add_weighted_edges_from((u, v, float("".join(w))) for u, v, *w in streets.split())
    graph.add_node("lone")
    return graph


def triangle():
    graph = town()
    graph.remove_nodes_from(set(graph) - set("abc"))
    return graph


FAULTS = Faults(loss=0.2, crashes={"d": 5}, link_failures={("e", "f"): 3})
FROM_A = {"inputs": {"a": True}}
UNTIL_SILENT = FROM_A | {"stop_when_silent": True}
RUNS = {
    "luby": (nx.grid_2d_graph(3, 4), luby, {}),
    "relax": (town(), relax, UNTIL_SILENT),
    "short relax": (triangle(), relax, UNTIL_SILENT),
    "narrow relax": (triangle(), relax, UNTIL_SILENT | {"bandwidth": 9}),
    "gossip": (nx.petersen_graph(), gossip, {"bandwidth": 50, "max_rounds": 20}),
    "faulty gossip": (town(), gossip, {"faults": FAULTS}),
    "knowledge": (town(), knowledge, {"inputs": {"b": 7}, "max_value": 10**6}),
    "every kind": (
        nx.path_graph(2),
        every_kind,
        {"inputs": {0: 0, 1: 1}, "bandwidth": 256, "stop_when_silent": True},
    ),
    "local": (nx.petersen_graph(), learn_the_ids, {"bandwidth": inf}),
    "broadcast": (nx.cycle_graph(4), learn_the_ids, {"model": "broadcast", "bandwidth": 99}),
    "chosen ids": (nx.star_graph(3), newer_knowledge, {"ids": {0: 5, 1: 0, 2: 10**6, 3: 2}}),
    "edge inputs": (town(), newer_knowledge, {"edge_inputs": {("a", "b"): 1, ("g", "e"): "toll"}}),
    "exchange": (nx.wheel_graph(5), long_letters, {}),
    "uneven broadcast": (town(), tell_one, FROM_A | {"model": "broadcast"}),
    "false start": (town(), false_start, FROM_A),
    "refusal": (town(), refusal, FROM_A),
    "turns": (nx.wheel_graph(5), turns, {}),
    "local turns": (nx.wheel_graph(5), turns, {"bandwidth": inf}),
    "shares": (nx.wheel_graph(5), shares, {}),
    "race": (nx.wheel_graph(5), race, {}),
    "in step": (town(), in_step, FROM_A),
}
