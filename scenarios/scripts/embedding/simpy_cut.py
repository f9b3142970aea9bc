"""SimPy owns the clock, steps the routing service, and digs up one of its roads. Needs `simpy`."""

from collections.abc import Generator
from typing import Any

import networkx as nx
import simpy

from congest_actors import SteppedNetwork
from congest_actors.scenarios.scripts.embedding.navigator import navigator, route

ROUNDS_A_SECOND = 100
DUG_UP = 1000
"""The weight of a road that is closed. The junctions can still talk over it."""
Process = Generator[simpy.Event, Any, None]


def clock(env: simpy.Environment, junctions: SteppedNetwork[None]) -> Process:
    while True:
        was_idle = junctions.idle
        junctions.step(ROUNDS_A_SECOND)
        yield env.timeout(1)
        if junctions.idle and not was_idle:
            print(f"{env.now} s: the way from 1 is {route(junctions.states, 1)}")


def excavator(env: simpy.Environment, junctions: SteppedNetwork[None]) -> Process:
    yield env.timeout(60.5)
    round = junctions.set_weight(0, 1, DUG_UP)
    print(f"{env.now} s: the road 0-1 is closed from round {round}")


def main() -> None:
    env = simpy.Environment()
    with SteppedNetwork(
        nx.cycle_graph(6), navigator, inputs={0: True}, max_value=DUG_UP
    ) as junctions:
        env.process(clock(env, junctions))
        env.process(excavator(env, junctions))
        env.run(until=120)


if __name__ == "__main__":
    main()
