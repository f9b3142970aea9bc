"""Awerbuch's α synchroniser: a protocol for synchronous rounds runs unchanged despite delays.

In each of the protocol's rounds a node sends a packet on every port, with or without a message, and
goes on once it has one from every neighbour. Channels keep their order, so packets need no number.
"""

from collections import deque
from collections.abc import Awaitable, Callable
from functools import partial
from typing import Any, NamedTuple, TypeVar

import networkx as nx

from congest_actors import Faults, Inbox, Node, run, scenarios
from congest_actors.graphs import load
from congest_actors.scenarios.cookbook import luby

T = TypeVar("T")


class Packet(NamedTuple):
    messages: tuple[object, ...]
    is_last: bool


class Synchronous:
    """Stands in for the node, with rounds of its own."""

    def __init__(self, node: Node) -> None:
        self.node, self.round = node, 0
        self.outbox: dict[int, tuple[object]] = {}
        self.queues = {port: deque[Packet]() for port in node.ports}
        """For the neighbours that have not returned."""

    def __getattr__(self, name: str) -> Any:
        return getattr(self.node, name)

    def send(self, port: int, message: object) -> None:
        self.outbox[port] = (message,)

    def broadcast(self, message: object) -> None:
        self.outbox = dict.fromkeys(self.node.ports, (message,))

    async def next_round(self) -> Inbox:
        self.flush(is_last=False)
        arrived = await self.node.next_round()
        while True:
            for port, packet in arrived.items():
                self.queues[port].append(packet)
            if all(self.queues.values()):
                break
            arrived = await self.node.receive()
        packets = {port: queue.popleft() for port, queue in self.queues.items()}
        self.queues = {port: self.queues[port] for port in packets if not packets[port].is_last}
        self.round += 1
        return {port: message for port in packets for message in packets[port].messages}

    async def receive(self, until: int | None = None) -> Inbox:
        """Nobody can tell that the network is silent, so waiting in vain goes on for ever."""
        while not (inbox := await self.next_round()) and self.round != until:
            pass
        return inbox

    def flush(self, is_last: bool) -> None:
        for port in self.queues:
            self.node.send(port, Packet(self.outbox.get(port, ()), is_last))
        self.outbox = {}


async def synchronised(program: Callable[[Node], Awaitable[T]], node: Node) -> T:
    inner = Synchronous(node)
    output = await program(inner)
    inner.flush(is_last=True)
    return output


async def hops(node: Node) -> int:
    if not node.input:
        await node.receive()
    node.broadcast(None)
    return node.round


synchroniser = partial(synchronised, hops)


def check(graph: "nx.Graph[Any]", found: dict[Any, int]) -> bool:
    source = min(found, key=found.__getitem__)
    return found == nx.single_source_shortest_path_length(graph, source)


def main() -> None:
    graph, late = load("grid:8x8").graph, Faults(delay=3)
    for name, program in ("alone", hops), ("synchronised", synchroniser):
        result = run(graph, program, inputs={0: True}, faults=late)
        verdict = "right" if check(graph, result.outputs) else "wrong"
        print(
            f"hops, {name}: {verdict}, {result.cost.rounds} rounds, {result.cost.messages} messages"
        )
    report = scenarios.run_protocol(
        graph, partial(synchronised, luby.luby), check=luby.check, faults=late
    )
    assert report.check.ok, report.check.problem
    print(f"Luby, synchronised: right, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
