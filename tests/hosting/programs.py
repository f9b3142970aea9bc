from random import Random

import networkx as nx

from congest_actors import LinkEngine, protocols
from congest_actors.graphs import load

PAIR = nx.path_graph(2)
GRID = load("grid:3x3").graph


async def census(node):
    backbone = await protocols.build_backbone(node)
    return await backbone.agree(node, 1, int.__add__)


async def forever(node):
    while True:
        node.broadcast(None)
        await node.next_round()


def slow_links(host, seed=0):
    """Each packet takes a random number of the event loop's turns."""
    rng = Random(seed)

    def connect(sender, receiver):
        put, get = host.queue()

        async def send(packet):
            for _ in range(rng.randrange(3)):
                await host.sleep(0)
            await put(packet)

        return send, get

    return LinkEngine(connect)
