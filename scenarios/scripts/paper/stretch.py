"""Theorem 1: a smaller β buys a better tree with more rounds.

SSSPTree runs on a fan, whose shortest paths follow the light rim. A tree that strays to a spoke has
a large stretch. The theorem bounds that by L^(log log n / log(1/β)), where L is the largest
distance, and lets the rounds grow as 1/β. Figures are medians over the seeds.
"""

from collections.abc import Iterator
from math import log2
from statistics import median

import networkx as nx

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, plot, slope


def measure(n: int, seeds: range) -> Iterator[Row]:
    fan = graphs.load(f"fan:{n}").graph
    longest = max(nx.single_source_dijkstra_path_length(fan, 0).values())
    betas = [1 / 2, 1 / 8, 1 / 64, 1 / 512, 1 / 4096]
    study = scenarios.study({"fan": fan}, "sssp", seeds=seeds, beta=betas, preset="paper")
    for beta in betas:
        runs = [run for run in study.rows if run["beta"] == beta]
        rounds, mean, worst = (
            median(run[column] or 0 for run in runs)
            for column in ("rounds", "mean_stretch", "max_stretch")
        )
        yield {
            "nodes": n,
            "1/β": 1 / beta,
            "mean stretch": mean,
            "max stretch": worst,
            "bound": longest ** (log2(log2(n)) / log2(1 / beta)),
            "rounds": rounds,
            "rounds × β": rounds * beta,
            "valid": all(run["ok"] for run in runs),
        }


def claims(rows: list[Row]) -> dict[str, bool]:
    falls, rises = slope(rows, "1/β", "max stretch"), slope(rows, "1/β", "rounds")
    return {
        "The stretch is within its bound.": all(r["max stretch"] <= r["bound"] for r in rows),
        f"The stretch falls with 1/β: the power {falls:.2f} is below -0.1.": falls < -0.1,
        f"The rounds rise with 1/β: the power {rises:.2f} is from 0.03 to 1.": 0.03 < rises <= 1,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    stretch, rounds = panels
    plot(stretch, rows, "1/β", "max stretch", "at the worst node")
    plot(stretch, rows, "1/β", "mean stretch", "mean over the nodes")
    plot(stretch, rows, "1/β", "bound", "the bound, $L^{\\log\\log n / \\log(1/β)}$", bound=True)
    stretch.set(
        title=f"On a fan of {rows[0]['nodes']:,} nodes the stretch falls …", ylabel="stretch"
    )
    stretch.set_ylim(0.8, 10 * rows[0]["max stretch"])
    plot(rounds, rows, "1/β", "rounds", "SSSPTree, with all its trials")
    rounds.set(title="… and the rounds rise", ylabel="rounds")


SCRIPT = Script(__doc__, measure, claims, draw, least=32, usual=256)

if __name__ == "__main__":
    SCRIPT.main()
