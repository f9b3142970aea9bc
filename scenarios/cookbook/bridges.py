"""The edges whose loss would split the network, by a random circulation, in O(D) rounds."""

from functools import reduce
from operator import xor
from typing import Any

import networkx as nx

from congest_actors import Node, protocols, scenarios
from congest_actors.graphs import load

LABEL_WORDS = 5
"""An edge is taken for a bridge by mistake with a probability of at most n⁻¹⁰."""


async def bridges(node: Node) -> tuple[int, list[int]]:
    """This node's id, and those of the neighbours behind its bridges.

    Each edge outside the backbone gets a random label. In the xor over a subtree, the labels of
    the edges inside it cancel. So it is 0 if only the edge to the parent leaves the subtree.
    """
    backbone = await protocols.build_backbone(node, central=False)
    node.broadcast(node.id)
    ids = await node.next_round()
    others = sorted(set(node.ports) - {backbone.parent, *backbone.children})
    halves = [node.rng.getrandbits(LABEL_WORDS * node.word_bits) for _ in others]
    for port, half in zip(others, halves, strict=True):
        node.send(port, half)
    halves += (await node.next_round()).values()
    leaving = await backbone.subtree(node, reduce(xor, halves, 0), xor)
    found = [] if leaving or backbone.parent is None else [backbone.parent]
    for port in found:
        node.send(port, None)
    found += await node.next_round()
    return node.id, sorted(ids[port] for port in found)


def check(graph: "nx.Graph[Any]", outputs: dict[Any, tuple[int, list[int]]]) -> bool:
    names = {id: name for name, (id, _) in outputs.items()}
    found = {(name, names[id]) for name, (_, ids) in outputs.items() for id in ids}
    return found == {arc for u, v in nx.bridges(graph) for arc in ((u, v), (v, u))}


def main() -> None:
    report = scenarios.run_protocol(load("erdos-renyi:300x2").graph, bridges, check=check)
    assert report.check.ok, report.check.problem
    count = sum(len(ids) for _, ids in report.result.outputs.values()) // 2
    print(f"{count} bridges, {report.cost.rounds} rounds")


if __name__ == "__main__":
    main()
