"""Shortcuts: Õ(D) rounds on a planar network, and √n in the worst case.

Both networks have √n paths of √n nodes, and each path is a part that sums its values. A loom is
planar, and the other is the lower bound's. Both need the construction that the paper cites.
The best quality Q is about D on the loom, and √n + D on the other. Õ hides a constant factor.
"""

from collections.abc import Iterator
from math import isqrt, log2
from statistics import median

import networkx as nx

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, only, plot, sizes, slope


def measure(largest: int, seeds: range) -> Iterator[Row]:
    for network in "loom", "lower-bound":
        for n in sizes(256, largest):
            graph = graphs.load(f"{network}:{isqrt(n)}").graph
            parts = scenarios.arcs(graph, isqrt(n))
            runs = [scenarios.shortcuts(graph, parts, seed=s, engine="direct") for s in seeds]
            diameter = nx.approximation.diameter(graph, seed=0)
            quality = diameter if network == "loom" else isqrt(n) + diameter
            yield {
                "network": network,
                "nodes": n,
                "D": diameter,
                "built by": ", ".join(sorted({run.figures["construction"] for run in runs})),
                "rounds": median(run.cost.rounds for run in runs),
                "Q·log² n": quality * log2(n) ** 2,
                "one sum": median(run.figures["aggregation_rounds"] for run in runs),
                "by flooding": median(run.figures["flooding_rounds"] for run in runs),
                "valid": all(run.check.ok for run in runs),
            }


def claims(rows: list[Row]) -> dict[str, bool]:
    loom, hard = only(rows, "loom"), only(rows, "lower-bound")
    building, summing, bound = (slope(loom, "nodes", y) for y in ("rounds", "one sum", "Q·log² n"))
    worst, ways = slope(hard, "nodes", "rounds"), {loom[-1]["built by"], hard[-1]["built by"]}
    return {
        "The full construction built the routes of the largest networks.": ways == {"full"},
        f"On the loom, building grows as n^{building:.2f}, within Õ(D).": building < bound + 0.05,
        f"On the loom, a sum grows as n^{summing:.2f}, and flooding as √n.": summing < bound,
        f"On the other, building grows as n^{worst:.2f}, about as √n.": 0.25 < worst < 0.85,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    loom, hard = only(rows, "loom"), only(rows, "lower-bound")
    building, summing = panels
    plot(building, loom, "nodes", "rounds", "planar loom")
    plot(building, hard, "nodes", "rounds", "lower-bound network")
    plot(building, loom, "nodes", "Q·log² n", "D·log² n", bound=True, color="C0")
    plot(building, hard, "nodes", "Q·log² n", "(√n + D)·log² n", bound=True, color="C1")
    building.set(title="Building the shortcuts", ylabel="rounds")
    plot(summing, loom, "nodes", "one sum", "planar loom")
    plot(summing, hard, "nodes", "one sum", "lower-bound network")
    plot(summing, loom, "nodes", "by flooding", "flooding each part: √n", bound=True)
    summing.set(title="One aggregation over them", ylabel="rounds")


SCRIPT = Script(__doc__, measure, claims, draw, least=1024, usual=4096)

if __name__ == "__main__":
    SCRIPT.main()
