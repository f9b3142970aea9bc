"""SimPy owns the clock, steps a routing protocol, and cuts one of its links. Needs `simpy`."""

from collections.abc import Generator
from typing import Any

import networkx as nx
import simpy

from congest_actors import Node, SteppedNetwork

ROUND_SECONDS = 0.25
CUT_SECONDS = 3.1
ROUNDS = 30
Process = Generator[simpy.Event, Any, None]


async def hops_to_gateway(node: Node) -> int:
    """Says its distance in every round, so that silence on a port means a dead link."""
    hops = 0 if node.input else node.n
    while node.round < ROUNDS:
        node.broadcast(hops)
        heard = await node.next_round()
        if not node.input:
            hops = min([node.n, *(1 + theirs for theirs in heard.values())])
    return hops


def clock(env: simpy.Environment, network: SteppedNetwork[int]) -> Process:
    while network.result is None:
        network.step()
        yield env.timeout(ROUND_SECONDS)


def excavator(env: simpy.Environment, network: SteppedNetwork[int]) -> Process:
    yield env.timeout(CUT_SECONDS)
    round = network.fail_link(0, 1)
    print(f"{env.now} s: the link 0-1 is cut from round {round}")


def main() -> None:
    env = simpy.Environment()
    with SteppedNetwork(nx.cycle_graph(6), hops_to_gateway, inputs={0: True}) as network:
        env.process(clock(env, network))
        env.process(excavator(env, network))
        env.run()
    assert network.result
    print(f"{env.now} s: {network.result.lost_messages} messages were lost")
    print("hops to the gateway:", network.result.outputs)


if __name__ == "__main__":
    main()
