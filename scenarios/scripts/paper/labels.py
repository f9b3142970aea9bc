"""Distance labels: polylogarithmic size and rounds, for rough estimates.

The network is a fan, and β is 1/8. Up to constants, the bounds are log₂² n entries, D·log₂³ n
rounds, and a stretch of (1/β)·n^(log log n / log(1/β)). The columns "at 3" are Thorup and Zwick's
labels of stretch 3. They are far closer, but they grow as √n, and their rounds as n.
"""

from collections.abc import Iterator
from math import log2
from statistics import geometric_mean, median

import networkx as nx

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, plot, sizes, slope


def estimates(report: scenarios.Report) -> list[tuple[float, float]]:
    """The distance and the estimate of pairs from near to far."""
    labels, rim = scenarios.DistanceLabels.of(report), len(report.graph) - 1
    pairs = []
    for one in range(0, rim // 2, max(1, rim // 64)):
        true = nx.single_source_dijkstra_path_length(report.graph, one)
        others = [one + 2**power for power in range(int(log2(rim)))]
        pairs += [(true[other], labels.distance(one, other)) for other in others]
    return sorted(pairs)


def measure(largest: int, seeds: range) -> Iterator[Row]:
    for n in sizes(16, largest):
        fan = graphs.load(f"fan:{n}").graph
        runs = [scenarios.labels(fan, preset="paper", seed=s, engine="direct") for s in seeds]
        rivals = [scenarios.labels(fan, stretch=3, seed=s, engine="direct") for s in seeds]
        valid = all(run.check.ok for run in runs + rivals)
        yield {
            "nodes": n,
            "entries": median(run.figures["mean_label_entries"] for run in runs),
            "log² n": log2(n) ** 2,
            "rounds": median(run.cost.rounds for run in runs),
            "D·log³ n": 2 * log2(n) ** 3,
            "mean stretch": median(run.check.mean_stretch or 1 for run in runs),
            "bound": 8 * n ** (log2(log2(n)) / 3),
            "entries at 3": median(run.figures["mean_label_entries"] for run in rivals),
            "rounds at 3": median(run.cost.rounds for run in rivals),
            "pairs": [estimates(runs[0]), estimates(rivals[0])] if valid else [],
            "valid": valid,
        }


def claims(rows: list[Row]) -> dict[str, bool]:
    entries, rounds = slope(rows, "log² n", "entries"), slope(rows, "D·log³ n", "rounds")
    guesses = [estimate for _, estimate in rows[-1]["pairs"][0]]
    quarter = len(guesses) // 4
    gain = geometric_mean(guesses[-quarter:]) / geometric_mean(guesses[:quarter])
    return {
        f"The entries grow as log^{2 * entries:.1f} n.": 2 * entries < 2.5,
        f"The rounds grow as log^{3 * rounds:.1f} n.": 3 * rounds < 3.5,
        f"Far pairs get {gain:,.0f} times the estimate of near ones.": gain > 2,
        "The stretch grows more slowly than its bound.": slope(rows, "bound", "mean stretch") < 1,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    entries, rounds, quality = panels
    for axes, y, bound in (entries, "entries", "log² n"), (rounds, "rounds", "D·log³ n"):
        plot(axes, rows, "nodes", y, "the paper's labels")
        plot(axes, rows, "nodes", f"{y} at 3", "labels of stretch 3")
        plot(axes, rows, "nodes", bound, bound, bound=True)
    entries.set(title="The size of a label", ylabel="entries")
    rounds.set(title="Building them", ylabel="rounds")
    papers, rivals = rows[-1]["pairs"]
    for pairs, name in (papers, "the paper's labels"), (rivals, "labels of stretch 3"):
        quality.loglog(*zip(*pairs, strict=True), ".", alpha=0.6, label=name)
    quality.axline((1, 1), (10, 10), linestyle="--", linewidth=1.8, color="grey", label="exact")
    quality.set(
        title=f"What they tell on a fan of {rows[-1]['nodes']:,} nodes",
        xlabel="distance",
        ylabel="estimate",
    )


SCRIPT = Script(
    __doc__, measure, claims, draw, least=256, usual=4096, large=16384, seeds=1, panels=3
)

if __name__ == "__main__":
    SCRIPT.main()
