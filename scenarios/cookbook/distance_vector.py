"""Distance-vector routing to the nodes whose input is True, which recovers when faults end.

A node believes only what it has just heard, and says its route again in every round. A route that
has lost its end goes round in a circle and gains hops, so one of n hops counts as none.
"""

from typing import Any, NamedTuple

import networkx as nx

from congest_actors import Faults, Node, Result, scenarios
from congest_actors.graphs import load

ROUNDS_FOR_EACH_NODE = 6
"""After the last fault, 2n rounds are enough to recover."""


class Route(NamedTuple):
    distance: int
    hops: int


async def distance_vector(node: Node) -> int | None:
    route = None
    while node.round < ROUNDS_FOR_EACH_NODE * node.n:
        if route:
            node.broadcast(route)
        heard = await node.next_round()
        offers = [
            Route(theirs.distance + node.weights[port], theirs.hops + 1)
            for port, theirs in heard.items()
            if theirs.hops + 1 < node.n
        ]
        route = Route(0, 0) if node.input else min(offers, default=None)
        node.show(distance=route.distance if route else None)
    return route.distance if route else None


def check(graph: "nx.Graph[Any]", found: dict[Any, int | None], result: Result[Any]) -> bool:
    gateways = [name for name in graph if result.inputs[name]]
    true = nx.multi_source_dijkstra_path_length(graph, gateways) if gateways else {}
    return all(
        found[name] == (round(true[name] * result.scale) if name in true else None)
        for name in graph
    )


def main() -> None:
    ring = load("cycle:10").graph
    partition = {(2, 3): range(12, 30), (6, 7): range(12, 30)}
    faults = Faults(link_failures=partition, crashes={1: range(33, 38)})
    without_route = {}

    def watch(graph: object, round: int, states: dict[Any, dict[str, Any]]) -> None:
        without_route[round] = [name for name in ring if states[name].get("distance") is None]

    report = scenarios.run_protocol(
        ring, distance_vector, inputs={0: True}, faults=faults, check=check, invariant=watch
    )
    assert report.check.ok, report.check.problem
    print(
        f"no route before the partition: {without_route[11]}, and at its end: {without_route[29]}"
    )
    print(f"all routes are shortest again after {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
