"""Luby's maximal independent set, in O(log n) rounds with high probability."""

from dataclasses import dataclass
from typing import Any

import networkx as nx

from congest_actors import Node, scenarios
from congest_actors.graphs import load


@dataclass(frozen=True, order=True)
class Ticket:
    draw: int
    id: int


async def luby(node: Node) -> bool:
    """A node that has returned is silent, so the rivals are just the undecided neighbours."""
    while True:
        mine = Ticket(node.rng.randrange(node.n**2), node.id)
        node.broadcast(mine)
        rivals = await node.next_round()
        if all(mine > ticket for ticket in rivals.values()):
            node.broadcast("in")
            return True
        if await node.next_round():
            return False


def check(graph: "nx.Graph[Any]", chosen: dict[Any, bool]) -> bool:
    return all(chosen[v] != any(chosen[u] for u in graph[v]) for v in graph)


def main() -> None:
    graph = load("erdos-renyi:500").graph
    report = scenarios.run_protocol(graph, luby, check=check, model="broadcast")
    assert report.check.ok, report.check.problem
    print(f"{sum(report.result.outputs.values())} independent nodes, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
