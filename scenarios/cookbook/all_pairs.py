"""Hop distances between all pairs, by n searches in one pipeline, in n + O(D) rounds."""

from heapq import heappop, heappush
from typing import Any

import networkx as nx

from congest_actors import Node, protocols, scenarios
from congest_actors.graphs import load


async def all_pairs(node: Node) -> dict[int, int]:
    """The hops to each id. A node passes on the least (hops, id) that it has not sent yet.

    The k-th least pair, of d hops, has then arrived by round k + d.
    """
    backbone = await protocols.build_backbone(node, central=False)
    end = node.round + node.n + 2 * backbone.height
    hops, unsent = {node.id: 0}, [(0, node.id)]
    while node.round < end:
        while unsent and unsent[0][0] > hops[unsent[0][1]]:  # A shorter way was found since.
            heappop(unsent)
        if unsent:
            node.broadcast(heappop(unsent))
        for distance, source in (await node.receive(node.round + 1 if unsent else end)).values():
            if distance + 1 < hops.get(source, node.n):
                hops[source] = distance + 1
                heappush(unsent, (distance + 1, source))
    return hops


def check(graph: "nx.Graph[Any]", hops: dict[Any, dict[int, int]]) -> bool:
    ids = {v: min(hops[v], key=hops[v].__getitem__) for v in graph}
    return all(
        hops[v] == {ids[u]: distance for u, distance in exact.items()}
        for v, exact in nx.all_pairs_shortest_path_length(graph)
    )


def main() -> None:
    graph = load("torus:10x10").graph
    report = scenarios.run_protocol(graph, all_pairs, check=check)
    assert report.check.ok, report.check.problem
    print(f"{len(graph) ** 2} distances, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
