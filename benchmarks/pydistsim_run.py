"""Bellman-Ford in PyDistSim, run by the Python of its own environment.

Reads weighted edges as JSON from standard input, and prints the distances from node 0, the number
of messages and the CPU seconds. Its nodes take one message a step, so it sends more messages.
"""

import json
import sys
from time import process_time
from typing import Any

from pydistsim import BidirectionalNetwork, NodeAlgorithm, Simulation, StatusValues
from pydistsim.message import Message


class BellmanFord(NodeAlgorithm):
    class Status(StatusValues):
        RELAXING = "RELAXING"

    S_init = S_term = (Status.RELAXING,)
    messages = 0

    def initializer(self) -> None:
        for node in self.network.nodes():
            node.status = self.Status.RELAXING
        source = self.network.nodes_sorted()[0]
        source.push_to_inbox(Message(meta_header=NodeAlgorithm.INI, destination=source))

    @Status.RELAXING
    def spontaneously(self, node: Any, message: Any) -> None:
        self.announce(node, 0)

    @Status.RELAXING
    def receiving(self, node: Any, message: Any) -> None:
        offer = message.data + self.network[node.unbox()][message.source.unbox()]["weight"]
        if "distance" not in node.memory or offer < node.memory["distance"]:
            self.announce(node, offer)

    def announce(self, node: Any, distance: int) -> None:
        node.memory["distance"] = distance
        neighbours = list(node.neighbors())
        BellmanFord.messages += len(neighbours)
        self.send(node, data=distance, destination=neighbours)


def main() -> None:
    edges = json.load(sys.stdin)
    network = BidirectionalNetwork()
    nodes = [network.add_node() for _ in range(1 + max(max(u, v) for u, v, _ in edges))]
    for u, v, weight in edges:
        network.add_edge(nodes[u], nodes[v], weight=weight)
    began = process_time()
    Simulation(network, (BellmanFord,)).run()
    seconds = process_time() - began
    print(json.dumps([[node.memory["distance"] for node in nodes], BellmanFord.messages, seconds]))


if __name__ == "__main__":
    main()
