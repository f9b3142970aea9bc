"""The routing service under asyncio: each car slows its roads, and the next avoids them."""

import asyncio
from itertools import pairwise

from congest_actors import open_network
from congest_actors.graphs import load
from congest_actors.scenarios.scripts.embedding.navigator import navigator, route

ORIGIN, DESTINATION = 8, 0
CARS, SECONDS_PER_CAR = 3, 60


async def main() -> None:
    roads = load("grid:3x3").graph
    async with open_network(
        roads.copy(), navigator, inputs={DESTINATION: True}, max_value=1000
    ) as junctions:
        for car in range(CARS):
            await junctions.run_until_idle()
            way = route(junctions.states, ORIGIN)
            print(f"car {car} took {way}")
            for a, b in pairwise(way):
                roads[a][b]["weight"] += SECONDS_PER_CAR
                junctions.set_weight(a, b, roads[a][b]["weight"])


if __name__ == "__main__":
    asyncio.run(main())
