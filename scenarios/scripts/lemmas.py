"""Each quantitative lemma of the paper, measured against its bound over many seeds.

python -m congest_actors.scenarios.scripts.lemmas [--nodes N] [--seeds COUNT]

Where the paper hides a constant in O(·) and its proof gives none, the bound here takes it as 1.
"""

import argparse
import sys
from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise
from math import inf, isqrt, log, log2, sqrt
from statistics import fmean, median

import attrs

from congest_actors import Node, protocols, run, scenarios
from congest_actors.graphs import load
from congest_actors.model.graph import Graph
from congest_actors.protocols import Settings
from congest_actors.protocols.forests.low_stretch import Forest, ldd_subroutine
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.exact import distances_from

BETA = 1 / 4
LEVELS_MEASURED = 2


@attrs.frozen
class Measurement:
    what: str
    measured: float
    bound: float
    at_least: bool = False

    @property
    def holds(self) -> bool:
        return self.measured >= self.bound if self.at_least else self.measured <= self.bound


def _decompositions(n: int, seeds: range) -> list[Report]:
    """On a cycle, where nothing but the shifts keeps a cluster small."""
    cycle = load(f"cycle:{n}", weight="unit").graph
    return [scenarios.ldd(cycle, beta=BETA, seed=seed, engine="direct") for seed in seeds]


def cluster_diameter(n: int, seeds: range) -> Iterator[Measurement]:
    """With high probability a cluster's radius is at most (c/β)·ln n."""
    radius = max(report.figures["max_radius"] for report in _decompositions(n, seeds))
    yield Measurement("largest cluster diameter", 2 * radius, 2 * Settings(beta=BETA).shift_cap(n))


def same_cluster_probability(n: int, seeds: range) -> Iterator[Measurement]:
    """Nodes at distance d share a cluster with probability at least (1-β)^(2d+1), ties included."""
    reports = _decompositions(n, seeds)
    for d in 1, 2, 4, 8:
        together = fmean(
            report.nodes[v]["centre"] == report.nodes[(v + d) % n]["centre"]
            for report in reports
            for v in range(n)
        )
        bound = (1 - BETA) ** (2 * d + 1)
        yield Measurement(f"same cluster at distance {d}", together, bound, at_least=True)


def heads_tails_levels(n: int, seeds: range) -> Iterator[Measurement]:
    """A quarter of the clusters merge in expectation, so more levels have probability 1/n."""
    tree = load(f"tree:{n}").graph
    levels = max(scenarios.cluster(tree, seed=s, engine="direct").figures["levels"] for s in seeds)
    yield Measurement("Heads/Tails levels", levels, 2 * log(n, 4 / 3))


def growth_per_level(n: int, seeds: range) -> Iterator[Measurement]:
    """An edge of length d ≥ 1 is cut with probability at most 3βd, and then grows by R'/R."""
    graph = load(f"grid:{isqrt(n)}x{isqrt(n)}", weight="unit").graph
    for settings in Settings(beta=1 / 8, preset="paper"), Settings(beta=1 / 8):
        totals = [_total_distance_by_level(graph, settings, seed) for seed in seeds]
        means = [fmean(column) for column in zip(*totals, strict=True)]
        growth = max(after / before for before, after in pairwise(means) if before)
        bound = 1 + 3 * settings.beta * settings.growth(len(graph))
        yield Measurement(f"growth of distances per level, {settings.preset}", growth, bound)


def _total_distance_by_level(graph: Graph, settings: Settings, seed: int) -> list[float]:
    async def program(node: Node) -> list[Forest]:
        backbone = await protocols.build_backbone(node)
        levels = [await protocols.zero_weight_forest(node, backbone)]
        for _ in range(LEVELS_MEASURED):
            levels.append(await ldd_subroutine(node, backbone, levels[-1], settings) or levels[-1])
        return levels

    outputs = run(graph, program, seed=seed, engine="direct").outputs
    totals = []
    for level in range(LEVELS_MEASURED + 1):
        reweighted = graph.copy()
        for u, v, edge in reweighted.edges(data=True):
            one, other = outputs[u][level], outputs[v][level]
            edge["weight"] = 0 if one.part.id == other.part.id else edge["weight"] + one.penalty
        totals.append(sum(distances_from(reweighted, 0).values()))
    return totals


def aggregation_rounds(n: int, seeds: range) -> Iterator[Measurement]:
    """One aggregation, up and down, takes Õ(congestion + dilation) rounds each way."""
    k = isqrt(n)
    for spec in f"fan:{n}", f"canopy:{n}", f"lower-bound:{k}":
        graph = load(spec).graph
        runs = [
            scenarios.shortcuts(graph, scenarios.arcs(graph, k), seed=seed, engine="direct").figures
            for seed in seeds
        ]
        ratio = max(f["aggregation_rounds"] / (f["congestion"] + f["dilation"]) for f in runs)
        yield Measurement(f"aggregation rounds over congestion + dilation, {spec}", ratio, 2)


def _grid_with_a_far_hub(n: int) -> Graph:
    """The grid gives a real stretch, and the hub is so far that using it would ruin a tree."""
    graph = load(f"grid:{isqrt(n)}x{isqrt(n)}").graph
    graph.add_weighted_edges_from([("hub", name, n**6) for name in graph])
    return graph


def _corollary_runs(
    scenario: Callable[..., Report], n: int, seeds: range
) -> Iterator[tuple[str, float, list[Report]]]:
    """Runs of the paper preset at each corollary's β for ε = 1/2, and their stretch in words."""
    betas = {"n^-ε": n**-0.5, "2^-√log n": 2 ** -sqrt(log2(n)), "log^-1/ε n": log2(n) ** -2}
    for name, beta in betas.items():
        reports = [scenario(beta=beta, preset="paper", seed=s, engine="direct") for s in seeds]
        mean = fmean(report.check.mean_stretch or inf for report in reports)
        yield f"β = {name} (mean stretch {mean:.3g})", beta, reports


def _stretch_bound(n: int, beta: float, length: float) -> float:
    """(1/β)·length^(log log n / log(1/β))."""
    return float(length ** (log2(log2(n)) / log2(1 / beta)) / beta)


def forest_stretch(n: int, seeds: range) -> Iterator[Measurement]:
    """Any two nodes are within the bound for their distance with probability 1/2."""
    graph = _grid_with_a_far_hub(n)
    for name, beta, reports in _corollary_runs(partial(scenarios.forest, graph), n, seeds):
        shares = []
        for report in reports:
            tree = graph.edge_subgraph(
                (u, v) for u, answer in report.nodes.items() for v in answer["tree_neighbours"]
            )
            for source in graph:
                distances = distances_from(graph, source, None)
                del distances[source]
                found = distances_from(tree, source)
                shares += [found[v] / d / _stretch_bound(n, beta, d) for v, d in distances.items()]
        yield Measurement(f"one forest, {name}: median share of the bound", median(shares), 1)


def tree_stretch(n: int, seeds: range) -> Iterator[Measurement]:
    """In the SSSP tree every node is within log n times that bound, with high probability."""
    graph = _grid_with_a_far_hub(n)
    true = distances_from(graph, 0)
    for name, beta, reports in _corollary_runs(partial(scenarios.sssp, graph, 0), n, seeds):
        share = max(
            report.nodes[v]["distance"] / d / (_stretch_bound(n, beta, d) * log2(n))
            for report in reports
            for v, d in true.items()
            if d
        )
        yield Measurement(f"SSSP tree, {name}: largest share of the bound", share, 1)


def flow_stretch(n: int, seeds: range) -> Iterator[Measurement]:
    """The cheapest flow is within the bound for a length of n, with high probability."""
    graph = _grid_with_a_far_hub(n)
    demands = scenarios.random_demands(graph.subgraph(range(len(graph) - 1)))
    for name, beta, reports in _corollary_runs(partial(scenarios.flow, graph, demands), n, seeds):
        worst = max(report.check.max_stretch or inf for report in reports)
        yield Measurement(f"flow, {name}: largest stretch", worst, _stretch_bound(n, beta, n))


LEMMAS = (
    cluster_diameter,
    same_cluster_probability,
    heads_tails_levels,
    growth_per_level,
    aggregation_rounds,
    forest_stretch,
    tree_stretch,
    flow_stretch,
)


def main(n: int, seeds: range) -> bool:
    print("| quantity | measured | bound | holds |\n| --- | --- | --- | --- |")
    all_hold = True
    for found in (measurement for lemma in LEMMAS for measurement in lemma(n, seeds)):
        bound = f"{'≥' if found.at_least else '≤'} {found.bound:.3g}"
        print(
            f"| {found.what} | {found.measured:.3g} | {bound} | {'yes' if found.holds else 'NO'} |"
        )
        all_hold &= found.holds
    return all_hold


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=128)
    parser.add_argument("--seeds", type=int, default=20)
    arguments = parser.parse_args()
    if arguments.nodes < 16 or arguments.seeds < 1:
        parser.error("use at least 16 nodes and 1 seed")
    sys.exit(not main(arguments.nodes, range(arguments.seeds)))
