"""A city in trio. Its junctions are actors that keep running, and its cars are the host's tasks.

Cars drive to the centre, and ask each junction for the next hop. Jams change the roads' weights,
and the junctions run the paper's SSSP again while the cars drive on.
"""

from argparse import ArgumentParser
from itertools import pairwise
from pathlib import Path
from random import Random
from statistics import fmean
from typing import Any

import networkx as nx
import trio
from trio.testing import MockClock

from congest_actors import InputError, LiveNetwork, open_network
from congest_actors.graphs import load
from congest_actors.replay import Recorder
from congest_actors.scenarios.scripts.embedding.navigator import navigator, next_hop

ROUND_SECONDS = 0.001
MEAN_ROAD_SECONDS = 30
SECONDS_BETWEEN_CARS = 5
JAMS, JAM_FACTOR = 3, 20
JAM_SECONDS, CALM_SECONDS = 900, 100


class City:
    def __init__(self, roads: "nx.Graph[Any]", junctions: LiveNetwork[None]) -> None:
        self.roads, self.junctions = roads.copy(), junctions
        self.journeys: list[float] = []

    async def drive(self, place: Any) -> None:
        departure = trio.current_time()
        while (hop := next_hop(self.junctions.states, place)) is not None:
            await trio.sleep(self.roads[place][hop]["weight"])
            place = hop
        self.journeys.append(trio.current_time() - departure)

    async def jam_roads(self, rerouting: bool) -> None:
        """One after the other, each on the shortest way of some car. Both cities get the same."""
        ways = nx.single_source_dijkstra_path(self.roads, centre_of(self.roads)).values()
        for a, b in Random(1).choices([road for way in ways for road in pairwise(way)], k=JAMS):
            usual = self.roads[a][b]["weight"]
            for seconds, lasts in (JAM_FACTOR * usual, JAM_SECONDS), (usual, CALM_SECONDS):
                self.roads[a][b]["weight"] = seconds
                if rerouting:
                    self.junctions.set_weight(a, b, seconds)
                await trio.sleep(lasts)

    async def rush_hour(self, rerouting: bool) -> None:
        rng, origins = Random(2), list(self.roads)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(self.jam_roads, rerouting)
            for _ in range(JAMS * (JAM_SECONDS + CALM_SECONDS) // SECONDS_BETWEEN_CARS):
                nursery.start_soon(self.drive, rng.choice(origins))
                await trio.sleep(SECONDS_BETWEEN_CARS)


async def simulate(roads: "nx.Graph[Any]", rerouting: bool, observers: list[Recorder]) -> None:
    inputs = {centre_of(roads): True}
    slowest = JAM_FACTOR * max(road["weight"] for road in roads.edges.values())
    async with (
        open_network(
            roads, navigator, inputs=inputs, max_value=slowest, observers=observers
        ) as junctions,
        trio.open_nursery() as nursery,
    ):
        await junctions.run_until_idle()
        set_up, city = junctions.cost, City(roads, junctions)
        nursery.start_soon(junctions.run, ROUND_SECONDS)
        await city.rush_hour(rerouting)
        nursery.cancel_scope.cancel()

    journeys, cost = city.journeys, junctions.cost
    print(
        f"{'with' if rerouting else 'without'} rerouting: {len(journeys)} journeys of"
        f" {fmean(journeys):.0f} s on average, and {max(journeys):.0f} s at most"
    )
    if rerouting:
        busy = [phase.rounds for phase in cost.phases if phase.name != "stand by"]
        rounds, messages = sum(busy) - set_up.rounds, cost.messages - set_up.messages
        seconds = rounds * ROUND_SECONDS
        print(f"rerouting took {rounds:,} rounds ({seconds:.0f} s) and {messages:,} messages")


def centre_of(roads: "nx.Graph[Any]") -> Any:
    """The middle of a long shortest path."""
    *_, far = nx.single_source_dijkstra_path_length(roads, next(iter(roads)))
    path = max(nx.single_source_shortest_path(roads, far).values(), key=len)
    return path[len(path) // 2]


def in_seconds(graph: "nx.Graph[Any]") -> "nx.Graph[Any]":
    """The largest piece of a network, with the time that each road takes as its weight."""
    piece = max(nx.connected_components(graph), key=len)
    roads: nx.Graph[Any] = graph.copy()
    roads.remove_nodes_from(set(graph) - piece)
    if not (length := roads.size("weight")):
        raise InputError("the network has no road to drive on")
    pace = MEAN_ROAD_SECONDS * roads.number_of_edges() / length
    for road in roads.edges.values():
        road["weight"] = max(1, round(pace * road["weight"]))
    return roads


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("graph", nargs="?", default="grid:8x8", help="a file or a family")
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write a replay")
    parser.add_argument("--speed", type=float, help="run in real time, so many times as fast")
    given = parser.parse_args()
    try:
        roads, recorder = in_seconds(load(given.graph).graph), Recorder()
        for rerouting in False, True:
            clock = MockClock(given.speed) if given.speed else MockClock(autojump_threshold=0)
            observers = [recorder] if rerouting and given.report else []
            trio.run(simulate, roads, rerouting, observers, clock=clock)
        if given.report:
            recorder.save(given.report)
    except InputError as error:
        parser.error(str(error))


if __name__ == "__main__":
    main()
