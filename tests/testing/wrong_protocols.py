"""Protocols with one plausible bug each, which `right=True` mends."""

from functools import partial
from math import ceil, log2

import networkx as nx

from congest_actors import Ports


async def lightest_edges(node, right):
    """Each node picks its lightest edge. On a tie, the picks can close a cycle."""
    node.broadcast(node.id)
    ids = await node.next_round()
    rank = lambda port: (node.weights[port], sorted([node.id, ids[port]]) if right else 0)  # noqa: E731
    return Ports([min(node.ports, key=rank)])


def is_forest(graph, outputs):
    return nx.is_forest(nx.Graph((name, other) for name in graph for other in outputs[name]))


async def relax(node, right):
    """`not best` takes a distance of 0 for none."""
    best = 0 if node.input else None
    if node.input:
        node.broadcast(0)
    while inbox := await node.receive():
        offer = min(distance + node.weights[port] for port, distance in inbox.items())
        if not node.input and ((best is None if right else not best) or offer < best):
            best = offer
            node.broadcast(best)
    return best


def is_dijkstra(graph, outputs, result):
    [source] = [name for name, given in result.inputs.items() if given]
    return outputs == nx.single_source_dijkstra_path_length(graph, source)


async def flood_max(node, rounds):
    best = node.id
    for _ in range(rounds):
        node.broadcast(best)
        best = max([best, *(await node.next_round()).values()])
    return best


async def hasty_leader(node, right):
    return await flood_max(node, node.n if right else ceil(log2(node.n)) + 2)


def agree(graph, outputs, result):
    assert len({outputs[name] for name in graph if name not in result.crashed}) == 1


async def greedy_colouring(node, right):
    """Local maxima choose first. That takes n rounds only where ids are sorted along a path."""
    node.broadcast(node.id)
    higher = {port for port, id in (await node.next_round()).items() if id > node.id}
    taken = set()
    while higher and node.round < (node.n if right else 6):
        inbox = await node.next_round()
        higher -= inbox.keys()
        taken |= set(inbox.values())
    node.broadcast(colour := min(set(range(node.n + 1)) - taken))
    return colour


def is_proper(graph, outputs):
    return all(outputs[u] != outputs[v] for u, v in graph.edges)


async def ring_token(node, right):
    """Takes port 0 for "forwards"."""
    if node.input:
        node.send(0, None)
    if inbox := await node.receive(node.n + 1):
        if not node.input:
            node.send(1 - min(inbox) if right else 0, None)
        return True
    return False


def all_true(graph, outputs):
    return all(outputs.values())


async def with_paths(node, right):
    """Sends the whole path where its length would do."""
    path = () if node.input else min((await node.receive()).values())
    node.broadcast(len(path) * (0,) if right else (*path, node.id))
    return True


async def echo(node, right):
    """A wave that meets itself on a cycle is never answered."""
    inbox = {} if node.input else await node.receive()
    parent = min(inbox, default=None)
    for port in node.ports:
        if port != parent:
            node.send(port, "wave")
    waiting = set(node.ports) - (inbox.keys() if right else {parent})
    while waiting:
        waiting -= (await node.receive()).keys()
    if parent is not None:
        node.send(parent, "echo")
    return True


async def flood_set(node, right):
    """One crash needs two rounds."""
    return await flood_max(node, 2 if right else 1)


async def first_offer(node, right):
    """The first wave to come is the shortest only without delays."""
    hops = 0 if node.input else None
    if node.input:
        node.broadcast(1)
    while inbox := await node.receive():
        if hops is None or (right and min(inbox.values()) < hops):
            hops = min(inbox.values())
            node.broadcast(hops + 1)
    return hops


def is_bfs(graph, outputs, result):
    [source] = [name for name, given in result.inputs.items() if given]
    return outputs == nx.single_source_shortest_path_length(graph, source)


async def rumour(node, right):
    """Says it once, or until all neighbours have answered."""
    unsure, knows, told = set(node.ports), bool(node.input), False
    inbox = {}
    while True:
        unsure -= inbox.keys()
        knows = knows or bool(inbox)
        if knows and (right or not told):
            for port in unsure | {port for port, asks in inbox.items() if asks}:
                node.send(port, port in unsure)
            told = True
        retries = knows and unsure and right
        if not (inbox := await node.receive(node.round + 1 if retries else None)) and not retries:
            return knows


SILENT = {"stop_when_silent": True}
BUGS = {
    # The program, its check, the search's options, and the fewest nodes on which it can fail.
    "a tie": (lightest_edges, is_forest, {}, 3),
    "a zero weight": (relax, is_dijkstra, SILENT, 3),
    "too few rounds": (hasty_leader, agree, {}, 7),
    "sorted ids": (greedy_colouring, is_proper, {}, 7),
    "port order": (ring_token, all_true, {"graphs": ["cycle"]}, 3),
    "a message that grows": (with_paths, all_true, {}, 6),
    "a deadlock": (echo, all_true, {}, 4),
    "a crash in mid-broadcast": (flood_set, agree, {"graphs": ["complete"], "crashes": 1}, 3),
    "a delay": (first_offer, is_bfs, {"delay": 2, **SILENT}, 3),
    "a lost message": (rumour, all_true, {"loss": 0.1, **SILENT}, 2),
}


def variant(program, right):
    bound = partial(program, right=right)
    bound.__name__ = "program"
    return bound
