"""Three networks share one trio loop, and the host cancels the one that never ends."""

import trio

from congest_actors import Node, run_async
from congest_actors.graphs import load
from congest_actors.scenarios import mst_async


async def gossip(node: Node) -> None:
    while True:
        node.broadcast(None)
        await node.next_round()


async def span(family: str) -> None:
    report = await mst_async(load(family).graph)
    print(f"{family}: a minimum spanning tree weighs {report.figures['tree_weight']}")


async def main() -> None:
    async with trio.open_nursery() as background:
        background.start_soon(run_async, load("grid:2x2").graph, gossip)
        async with trio.open_nursery() as nursery:
            for family in "grid:3x3", "fan:8":
                nursery.start_soon(span, family)
        background.cancel_scope.cancel()
    print("the endless network was cancelled")


if __name__ == "__main__":
    trio.run(main)
