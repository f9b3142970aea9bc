"""Bellman-Ford on the host's clock: two rounds by hand, then a stream of ten rounds a second."""

import trio
from trio.testing import MockClock

from congest_actors import Node, open_network, protocols
from congest_actors.graphs import load


async def distance(node: Node) -> int | None:
    path = await protocols.bellman_ford(node, is_source=bool(node.input))
    return path.distance if path else None


async def main() -> None:
    graph = load("grid:3x3").graph
    async with open_network(graph, distance, inputs={0: True}, stop_when_silent=True) as network:
        await network.step(2)
        async for round in network.rounds(round_time=0.1):
            print(f"{trio.current_time():.1f} s: round {round.number}, {round.messages} messages")
            if round.outputs:
                print("distances:", dict(sorted(round.outputs.items())))


if __name__ == "__main__":
    trio.run(main, clock=MockClock(autojump_threshold=0))
