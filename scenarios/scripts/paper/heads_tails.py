"""Heads/Tails: O(log n) levels, and sums along a deep tree in Õ(Q) rounds.

The levels are those of a random tree, and their bound is 2·log n / log(4/3). The deep tree is the
rim of a fan: a path of n nodes in a network of diameter 2. Each of its nodes counts those below it
and those above it.
"""

from collections.abc import Iterator
from math import log
from operator import add
from statistics import fmean, median

from congest_actors import Node, graphs, protocols, run, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, plot, sizes, slope


async def count_along_the_rim(node: Node) -> tuple[int, int, int]:
    backbone = await protocols.build_backbone(node)
    rim = [port for port in node.ports if node.weights[port] <= 10]
    tree = await protocols.root_tree(node, backbone, rim, bool(node.input), always_cluster=True)
    start = node.round
    below, above = await tree.subtree(node, 1, add), await tree.path_to_root(node, 1, add)
    return below, above, node.round - start


def clusters_by_level(n: int, seed: int) -> list[int]:
    nodes = scenarios.cluster(graphs.load(f"tree:{n}").graph, seed=seed, engine="direct").nodes
    return [len(set(level)) for level in zip(*(v["clusters"] for v in nodes.values()), strict=True)]


def measure(largest: int, seeds: range) -> Iterator[Row]:
    for n in sizes(64, largest):
        fan, roots = graphs.load(f"fan:{n + 1}").graph, {0: True, n: True}
        runs = [run(fan, count_along_the_rim, inputs=roots, seed=s, engine="direct") for s in seeds]
        counts = [clusters_by_level(n, seed) for seed in seeds]
        yield {
            "nodes": n,
            "most levels": max(map(len, counts)) - 1,
            "bound": 2 * log(n, 4 / 3),
            "share that merges": fmean((n - 1) / sum(count[:-1]) for count in counts),
            "all rounds": median(result.cost.rounds for result in runs),
            "both sums": median(result.outputs[0][2] for result in runs),
            "along the tree": 2 * (n - 1),
            "clusters": counts,
            "valid": all(r.outputs[v][:2] == (n - v, v + 1) for r in runs for v in range(n)),
        }


def claims(rows: list[Row]) -> dict[str, bool]:
    share, power = min(row["share that merges"] for row in rows), slope(rows, "nodes", "all rounds")
    return {
        f"A level merges {share:.0%} of the clusters or more; the proof needs 25%.": share >= 1 / 4,
        "The levels are within their bound.": all(r["most levels"] <= r["bound"] for r in rows),
        f"The rounds grow as n^{power:.2f}, and the tree's depth as n.": power < 0.5,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    levels, rounds = panels
    n, counts = rows[-1]["nodes"], rows[-1]["clusters"]
    for seed, count in enumerate(counts):
        levels.semilogy(count, "o-", color="C0", alpha=0.7, label=None if seed else "a run")
    expected = [1 + (n - 1) * 0.75**level for level in range(rows[-1]["most levels"] + 1)]
    levels.semilogy(expected, "--", color="grey", label="the proof's bound on the mean")
    levels.set(title="Each level merges a constant share", xlabel="level", ylabel="clusters")
    plot(rounds, rows, "nodes", "both sums", "subtree and path sums over the clusters")
    plot(rounds, rows, "nodes", "all rounds", "the same, with building the clusters")
    plot(rounds, rows, "nodes", "along the tree", "passing them along the tree", bound=True)
    rounds.set(title="Sums along a tree of depth n", ylabel="rounds")


SCRIPT = Script(__doc__, measure, claims, draw, least=256, usual=4096)

if __name__ == "__main__":
    SCRIPT.main()
