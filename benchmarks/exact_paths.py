"""Rounds of `sssp --epsilon 0` on large networks, each checked against Dijkstra's distances.

python -m benchmarks.exact_paths GRAPH... [--seeds 3] [--epsilon 0] [--no-skeleton]

GRAPH is a file or a family, or `ring:N` or `tube:RxC` for that shape under a heavy ternary tree.
Those two are read from a file with shuffled names.
"""

import argparse
from pathlib import Path
from random import Random
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time

import networkx as nx

from benchmarks.measuring import checked
from congest_actors import scenarios
from congest_actors.graphs import load
from congest_actors.model.graph import Graph


def under_a_ternary_tree(around: int, length: int, closed: bool, seed: int) -> Graph:
    rng = Random(seed)
    shape = nx.grid_2d_graph(length, around, periodic=(closed, True))
    edges = [(u, v, rng.randint(1, 10)) for u, v in shape.edges]
    level: list[object] = sorted(shape)
    while len(level) > 1:
        tops: list[object] = [(len(level), -1 - group) for group in range(-(-len(level) // 3))]
        edges += [(node, tops[place // 3], 10 * len(shape)) for place, node in enumerate(level)]
        level = tops
    nodes = list(dict.fromkeys(node for u, v, _ in edges for node in (u, v)))
    names = dict(zip(nodes, rng.sample(range(len(nodes)), len(nodes)), strict=True))
    lines = [f"n{names[u]} n{names[v]} {weight}\n" for u, v, weight in edges]
    with TemporaryDirectory() as folder:
        path = Path(folder, "shape.txt")
        path.write_text(lines[0] + "".join(rng.sample(lines[1:], len(lines) - 1)))
        return load(path).graph


def network(spec: str, seed: int) -> Graph:
    kind, _, size = spec.partition(":")
    if kind == "ring":
        return under_a_ternary_tree(1, int(size), closed=True, seed=seed)
    if kind == "tube":
        around, length = map(int, size.split("x"))
        return under_a_ternary_tree(around, length, closed=False, seed=seed)
    return load(spec, seed=seed).graph


def measure(spec: str, seed: int, epsilon: float, skeleton: bool) -> tuple[int, int]:
    graph, began = network(spec, seed), process_time()
    source = next(iter(graph))
    report = scenarios.sssp(
        graph, source, epsilon=epsilon, skeleton=skeleton, seed=seed, engine="direct"
    )
    rounds, figures = checked(report).cost.rounds, report.figures
    # The source's eccentricity is at most the diameter, so this limit is on the strict side.
    reach = max(nx.single_source_shortest_path_length(graph, source).values())
    limit = 1.5 * figures["bellman_ford_rounds"] + 20 * reach + 50
    print(
        f"{spec}, seed {seed}: {rounds:,} rounds by {figures['method']},"
        f" {figures['evaluations']} evaluations, {report.cost.messages:,} messages;"
        f" Bellman-Ford {figures['bellman_ford_rounds']:,};"
        f" {rounds / limit:.2f} of 1.5·Bellman-Ford + 20·D + 50; {process_time() - began:.0f} s",
        flush=True,
    )
    return rounds, figures["bellman_ford_rounds"]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graphs", nargs="+")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--epsilon", type=float, default=0)
    parser.add_argument("--skeleton", action=argparse.BooleanOptionalAction, default=True)
    given = parser.parse_args()
    for spec in given.graphs:
        runs = [measure(spec, seed, given.epsilon, given.skeleton) for seed in range(given.seeds)]
        rounds, plain = map(median, zip(*runs, strict=True))
        print(f"{spec}: median {rounds:,} rounds; Bellman-Ford {plain:,}", flush=True)
