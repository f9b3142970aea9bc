"""A task of the host is the gateway node: it asks the network what the host's channel asks it."""

from functools import partial

import trio

from congest_actors import Node, open_network, protocols
from congest_actors.graphs import load

GATEWAY = 0


async def announce(node: Node, backbone: protocols.Backbone, limit: int | None) -> int | None:
    """All learn the gateway's limit. None means that there are no more questions."""
    return await backbone.aggregate(node, limit, max)


async def count_edges_above(node: Node, backbone: protocols.Backbone, limit: int) -> int:
    ends = sum(weight > limit for weight in node.weights)
    return await backbone.agree(node, ends, int.__add__) // 2


async def sensor(node: Node) -> None:
    backbone = await protocols.build_backbone(node)
    while (limit := await announce(node, backbone, None)) is not None:
        await count_edges_above(node, backbone, limit)


async def gateway(questions: trio.MemoryReceiveChannel[int], node: Node) -> None:
    backbone = await protocols.build_backbone(node)
    async for limit in questions:
        await announce(node, backbone, limit)
        edges = await count_edges_above(node, backbone, limit)
        print(f"round {node.round}: {edges} edges weigh more than {limit}")
    await announce(node, backbone, None)


async def main() -> None:
    ask, questions = trio.open_memory_channel[int](0)
    async with (
        open_network(load("grid:3x3").graph, sensor, hosted=[GATEWAY]) as network,
        trio.open_nursery() as nursery,
        ask,
    ):
        nursery.start_soon(network.run)
        nursery.start_soon(network.act_as, GATEWAY, partial(gateway, questions))
        for limit in 0, 50, 100:
            await ask.send(limit)


if __name__ == "__main__":
    trio.run(main)
