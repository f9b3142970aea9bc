"""Borůvka's minimum spanning tree in the Minor-Aggregation model, in O(log n) contractions."""

from math import isclose
from typing import Any

import networkx as nx

from congest_actors import Node, protocols, scenarios
from congest_actors.graphs import load


async def boruvka(node: Node) -> tuple[int, list[int]]:
    """This node's id, and those of its neighbours in the tree."""
    backbone = await protocols.build_backbone(node)
    node.broadcast(node.id)
    ids = await node.next_round()
    # The ends' ids break ties, so that no cycle can close.
    edges = [(node.weights[port], *sorted((node.id, ids[port]))) for port in node.ports]
    tree: set[int] = set()
    while True:
        minor = await protocols.contract(node, backbone, tree)
        lightest = await minor.across(node, None, lambda port, _: edges[port], min)
        if lightest is None:  # No edge leaves, so this supernode is the whole component.
            return node.id, sorted(ids[port] for port in tree)
        if lightest in edges:
            tree.add(port := edges.index(lightest))
            node.send(port, None)
        tree.update(await node.next_round())


def check(graph: "nx.Graph[Any]", outputs: dict[Any, tuple[int, list[int]]]) -> None:
    names = {id: name for name, (id, _) in outputs.items()}
    arcs = {(name, names[id]) for name, (_, ids) in outputs.items() for id in ids}
    assert all((v, u) in arcs for u, v in arcs), "the ends of an edge disagree"
    tree, best = graph.edge_subgraph(arcs), nx.minimum_spanning_tree(graph)
    assert tree.size() == best.size(), "it has the wrong number of edges"
    assert not nx.cycle_basis(tree), "it has a cycle"
    assert isclose(tree.size("weight"), best.size("weight"), rel_tol=1e-6), "it is too heavy"


def main() -> None:
    report = scenarios.run_protocol(load("canopy:64").graph, boruvka, check=check, engine="direct")
    assert report.check.ok, report.check.problem
    print(f"a minimum spanning tree, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
