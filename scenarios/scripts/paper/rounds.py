"""SSSPTree: its rounds follow the diameter, and Bellman-Ford's follow n.

Fans and canopies are planar, with a small diameter D and shortest paths of about n hops. At
β = 1/8 a trial should take D·log₂² n rounds, times a constant. Fans get all ⌈log₂ n⌉ trials, and
canopies one, to save time. Bellman-Ford is exact, and SSSPTree is not: see its stretch.
"""

from collections.abc import Iterator
from math import log2
from statistics import median

import networkx as nx

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, only, plot, sizes, slope


def measure(largest: int, seeds: range) -> Iterator[Row]:
    for network, trials in ("fan", None), ("canopy", 1):
        for n in sizes(64, largest):
            graph = graphs.load(f"fan:{n}" if network == "fan" else f"canopy:{n // 2}").graph
            runs = [
                scenarios.sssp(graph, 0, preset="paper", trials=trials, seed=s, engine="direct")
                for s in seeds
            ]
            diameter = nx.approximation.diameter(graph, seed=0)
            rounds = median(run.cost.rounds for run in runs)
            yield {
                "network": network,
                "nodes": n,
                "D": diameter,
                "rounds": rounds,
                "each trial": rounds / runs[0].parameters["trials"],
                "D·log² n": diameter * log2(n) ** 2,
                "Bellman-Ford": runs[0].figures["bellman_ford_rounds"],
                "mean stretch": median(run.check.mean_stretch or 1 for run in runs),
                "valid": all(run.check.ok for run in runs),
            }


def claims(rows: list[Row]) -> dict[str, bool]:
    found = {}
    for network in "fan", "canopy":
        trial, bound = (slope(only(rows, network), "nodes", y) for y in ("each trial", "D·log² n"))
        sentence = f"On a {network} a trial grows as n^{trial:.2f}, and D·log² n as n^{bound:.2f}."
        found[sentence] = trial < bound + 0.15
    return found


def draw(rows: list[Row], panels: Panels) -> None:
    fan, canopy = panels
    plot(fan, only(rows, "fan"), "nodes", "rounds", "SSSPTree with all its trials", color="C2")
    for axes, curve in (fan, only(rows, "fan")), (canopy, only(rows, "canopy")):
        plot(axes, curve, "nodes", "each trial", "one trial of SSSPTree")
        plot(axes, curve, "nodes", "Bellman-Ford", "Bellman-Ford")
        plot(axes, curve, "nodes", "D·log² n", "D·log² n", bound=True)
    fan.set(title="A fan, where D = 2", ylabel="rounds")
    canopy.set(title="A canopy, where D ≈ 2·log n", ylabel="rounds")


SCRIPT = Script(__doc__, measure, claims, draw, least=256, usual=4096, large=16384, seeds=1)

if __name__ == "__main__":
    SCRIPT.main()
