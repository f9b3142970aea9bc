"""SSSP over the host's own links, with random delays, gives the plain run's answer and cost."""

from collections.abc import Hashable
from random import Random

import trio
from trio.testing import MockClock

from congest_actors import LinkEngine
from congest_actors.engines.links import Receive, Send
from congest_actors.graphs import load
from congest_actors.scenarios import sssp_async

MEAN_DELAY_SECONDS = 0.02


def connect(sender: Hashable, receiver: Hashable) -> tuple[Send, Receive]:
    rng = Random(f"{sender} {receiver}")
    entry, exit = trio.open_memory_channel[object](0)

    async def send(packet: object) -> None:
        await trio.sleep(rng.expovariate(1 / MEAN_DELAY_SECONDS))
        await entry.send(packet)

    return send, exit.receive


async def main() -> None:
    graph = load("grid:2x2").graph
    plain = await sssp_async(graph, 0, trials=1)
    linked = await sssp_async(graph, 0, trials=1, engine=LinkEngine(connect))
    print(f"{linked.cost.rounds} rounds took {trio.current_time():.0f} simulated seconds")
    print("same answer:", linked.nodes == plain.nodes)
    print("same cost:", linked.cost == plain.cost)


if __name__ == "__main__":
    trio.run(main, clock=MockClock(autojump_threshold=0))
