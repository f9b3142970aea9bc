"""A trio simulation: traffic changes the link costs, the actors reroute, and packets follow.

Every node sends packets to one sink, along the current shortest-path tree. Once an epoch, each
link's cost rises with its recent load, and the actors compute a new tree while packets travel on.
"""

from collections import Counter
from random import Random
from statistics import fmean
from typing import Any

import trio
from trio.testing import MockClock

from congest_actors.graphs import load
from congest_actors.scenarios import sssp_async

SINK = 0
EPOCHS = 4
EPOCH_SECONDS = 1000
SECONDS_BETWEEN_PACKETS = 20
COST_PER_PACKET = 5


class City:
    def __init__(self) -> None:
        self.roads = load("grid:3x3").graph
        self.next_hop: dict[Any, Any] = {}
        self.load = Counter[frozenset[Any]]()
        self.journeys: list[float] = []

    async def reroute(self) -> int:
        """Returns how many nodes have a new next hop."""
        costs = self.roads.copy()
        for u, v, edge in costs.edges(data=True):
            edge["weight"] += COST_PER_PACKET * self.load.pop(frozenset((u, v)), 0)
        report = await sssp_async(costs, SINK, trials=1, baseline=False)
        assert report.check.ok
        before = self.next_hop
        self.next_hop = {name: answer["parent"] for name, answer in report.nodes.items()}
        return sum(before.get(name) != hop for name, hop in self.next_hop.items())

    async def travel(self, place: Any) -> None:
        departure = trio.current_time()
        while place != SINK:
            hop = self.next_hop[place]
            self.load[frozenset((place, hop))] += 1
            await trio.sleep(self.roads[place][hop]["weight"])
            place = hop
        self.journeys.append(trio.current_time() - departure)

    async def send_packets(self, nursery: trio.Nursery) -> None:
        rng, origins = Random(1), [name for name in self.roads if name != SINK]
        while True:
            nursery.start_soon(self.travel, rng.choice(origins))
            await trio.sleep(rng.expovariate(1 / SECONDS_BETWEEN_PACKETS))


async def main() -> None:
    city = City()
    await city.reroute()
    async with trio.open_nursery() as nursery:
        nursery.start_soon(city.send_packets, nursery)
        for epoch in range(EPOCHS):
            await trio.sleep(EPOCH_SECONDS)
            journeys, city.journeys = city.journeys, []
            changed = await city.reroute()
            print(
                f"epoch {epoch}: {len(journeys)} packets arrived in {fmean(journeys):.0f} s"
                f" on average; next hops changed: {changed}"
            )
        nursery.cancel_scope.cancel()


if __name__ == "__main__":
    trio.run(main, clock=MockClock(autojump_threshold=0))
