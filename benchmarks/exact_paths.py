"""Rounds to exact distances from the first node, each run checked against Dijkstra's.

    python -m benchmarks.exact_paths GRAPH... [--seeds 3] [--method auto] [--no-plain-relaxation]
    python -m benchmarks.exact_paths --compare FOLDER

The first runs `sssp --epsilon 0` on files, families, or the shapes in `benchmarks.shapes`. The
second runs each method alone, prints their table and draws rounds.png. It keeps its finished runs.
"""

from argparse import ArgumentParser, BooleanOptionalAction, RawDescriptionHelpFormatter
from pathlib import Path
from statistics import median
from time import process_time
from typing import Any

import networkx as nx

from benchmarks.exact_methods import compare
from benchmarks.measuring import checked
from benchmarks.shapes import network
from benchmarks.workload import peak_kilobytes
from congest_actors import scenarios


def measure(spec: str, seed: int, **options: Any) -> int:
    graph, began = network(spec, seed), process_time()
    source = next(iter(graph))
    report = checked(scenarios.sssp(graph, source, seed=seed, engine="direct", **options))
    rounds, figures = report.cost.rounds, report.figures
    line = (
        f"{spec}, {len(graph):,} nodes, seed {seed}: {rounds:,} rounds by {figures['method']},"
        f" {figures['evaluations']} evaluations, {report.cost.messages:,} messages,"
        f" {process_time() - began:.0f} s, {peak_kilobytes() / 2**20:.1f} GB so far"
    )
    if plain := figures.get("bellman_ford_rounds"):
        # No shortest path in hops is longer than twice the source's eccentricity.
        diameter = 2 * max(nx.single_source_shortest_path_length(graph, source).values())
        if options["plain_relaxation"] and rounds > plain + 6 * diameter + 5:
            raise SystemExit(f"{line}: that is over Bellman-Ford + 6·D + 5")
        line += f"; Bellman-Ford {plain:,}"
    print(line, flush=True)
    return rounds


def main() -> None:
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("graphs", nargs="*")
    add("--compare", type=Path, metavar="FOLDER")
    add("--seeds", type=int, default=3)
    add("--epsilon", type=float, default=0)
    add("--method", default="auto")
    add("--plain-relaxation", action=BooleanOptionalAction, default=True)
    add("--baseline", action=BooleanOptionalAction, default=True)
    options = vars(parser.parse_args())
    graphs, folder, seeds = map(options.pop, ("graphs", "compare", "seeds"))
    if not (graphs or folder):
        parser.error("give a GRAPH, or --compare FOLDER")
    for spec in graphs:
        rounds = median(measure(spec, seed, **options) for seed in range(seeds))
        print(f"{spec}: median {rounds:,} rounds", flush=True)
    if folder:
        compare(folder)


if __name__ == "__main__":
    main()
