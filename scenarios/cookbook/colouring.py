"""A (Δ+1)-colouring by random trials, in O(log n) rounds with high probability."""

from typing import Any

import networkx as nx

from congest_actors import Node, scenarios
from congest_actors.graphs import load


async def colouring(node: Node) -> int:
    """Try a free colour, and keep it unless a neighbour tried the same. Nobody needs to know Δ."""
    free = set(range(len(node.ports) + 1))
    while True:
        colour = node.rng.choice(sorted(free))
        node.broadcast(colour)
        if colour not in (await node.next_round()).values():
            node.broadcast(colour)
            return colour
        free -= set((await node.next_round()).values())


def check(graph: "nx.Graph[Any]", colours: dict[Any, int]) -> None:
    for u, v in graph.edges:
        assert colours[u] != colours[v], f"{u} and {v} have the same colour"
    for v, degree in graph.degree:
        assert 0 <= colours[v] <= degree, f"the colour of {v} is above its degree"


def main() -> None:
    graph = load("regular:500x8").graph
    report = scenarios.run_protocol(graph, colouring, check=check, model="broadcast")
    assert report.check.ok, report.check.problem
    print(f"{len(set(report.result.outputs.values()))} colours, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
