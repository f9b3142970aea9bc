"""FloodSet: consensus on a complete network in f + 1 rounds, if at most f nodes crash.

One of those rounds has no crash, and after it all know the same values. One liar breaks that.
"""

from functools import partial
from typing import Any

import networkx as nx

from congest_actors import Faults, Node, Result, run

LIAR = "liar"


async def flood_set(node: Node, crashes: int = 1) -> bool:
    """Each node proposes its input, as True or False, and all decide on one of the proposals."""
    known = frozenset([bool(node.input)])
    for _ in range(crashes + 1):
        node.broadcast(known)
        known = known.union(*(await node.next_round()).values())
    return max(known)


async def with_a_liar(node: Node) -> bool:
    """The liar keeps quiet until the last round, and then tells one node something new."""
    if node.input != LIAR:
        return await flood_set(node)
    await node.next_round()
    node.send(0, frozenset([True]))
    return False


def check(graph: "nx.Graph[Any]", decided: dict[Any, bool], result: Result[Any]) -> bool:
    proposals = {name: bool(given) for name, given in result.inputs.items() if given != LIAR}
    decisions = {decided[name] for name in proposals if name not in result.crashed}
    return len(decisions) == 1 and decisions <= set(proposals.values())


def main() -> None:
    graph = nx.complete_graph(4)
    # Node 0 alone proposes True, and crashes when its first broadcast has reached only node 1.
    crash = Faults(crashes={0: 1}, drops={(0, 2): 0, (0, 3): 0})
    results = {
        "one round, and a crash": run(
            graph, partial(flood_set, crashes=0), inputs={0: True}, faults=crash
        ),
        "two rounds, and a crash": run(graph, flood_set, inputs={0: True}, faults=crash),
        "two rounds, and a liar": run(graph, with_a_liar, inputs={0: LIAR}),
    }
    for story, result in results.items():
        print(f"{story}: {'consensus' if check(graph, result.outputs, result) else 'disagreement'}")


if __name__ == "__main__":
    main()
