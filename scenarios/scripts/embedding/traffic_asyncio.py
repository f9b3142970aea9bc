"""The traffic simulation in short, under asyncio: each packet makes the links on its way dearer."""

import asyncio

from congest_actors.graphs import load
from congest_actors.scenarios import sssp_async

ORIGIN, SINK = 8, 0
COST_PER_PACKET = 60


async def main() -> None:
    roads = load("grid:3x3").graph
    for packet in range(3):
        tree = (await sssp_async(roads, SINK, trials=1, baseline=False)).nodes
        path = [ORIGIN]
        while (hop := tree[path[-1]]["parent"]) is not None:
            await asyncio.sleep(0.001)
            roads[path[-1]][hop]["weight"] += COST_PER_PACKET
            path.append(hop)
        print(f"packet {packet} took {path}")


if __name__ == "__main__":
    asyncio.run(main())
