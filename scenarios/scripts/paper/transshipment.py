"""Transshipment: a smaller β buys a cheaper flow with more rounds.

The nodes on the rim of a fan have random demands. The cheapest flow stays on the rim, and a poor
tree sends it over the heavy spokes. The theorem bounds the cost over the optimum by
(1/β)·n^(log log n / log(1/β)). Figures are medians over the seeds.
"""

from collections.abc import Iterator
from math import log2
from statistics import median

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, plot, slope


def flow_on_a_fan(n: int, beta: float, seed: int) -> scenarios.Report:
    fan = graphs.load(f"fan:{n}").graph
    demands = scenarios.random_demands(fan.subgraph(range(n - 1)), seed)
    return scenarios.flow(fan, demands, beta=beta, preset="paper", seed=seed, engine="direct")


def measure(n: int, seeds: range) -> Iterator[Row]:
    for scale in 2, 8, 64, 512:
        runs = [flow_on_a_fan(n, 1 / scale, seed) for seed in seeds]
        yield {
            "nodes": n,
            "1/β": scale,
            "cost over optimum": median(run.check.max_stretch or 1 for run in runs),
            "bound": scale * n ** (log2(log2(n)) / log2(scale)),
            "rounds": median(run.cost.rounds for run in runs),
            "valid": all(run.check.ok for run in runs),
        }


def claims(rows: list[Row]) -> dict[str, bool]:
    falls, rises = slope(rows, "1/β", "cost over optimum"), slope(rows, "1/β", "rounds")
    return {
        "The cost is within its bound.": all(r["cost over optimum"] <= r["bound"] for r in rows),
        f"The cost falls with 1/β: the power {falls:.2f} is below -0.1.": falls < -0.1,
        f"The rounds rise with 1/β: the power {rises:.2f} is from 0.03 to 1.": 0.03 < rises <= 1,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    picture, cost, rounds = panels
    example = flow_on_a_fan(32, 1 / 8, seed=0)
    example.draw(picture)
    picture.set_title(f"At β = 1/8, {example.check.max_stretch:.1f} times the least cost")
    plot(cost, rows, "1/β", "cost over optimum", "the cheapest of all trials")
    cost.set(
        title=f"On a fan of {rows[0]['nodes']:,} nodes the cost falls …",
        ylabel="cost over the optimum",
    )
    plot(rounds, rows, "1/β", "rounds", "all trials together")
    rounds.set(title="… and the rounds rise", ylabel="rounds")


SCRIPT = Script(__doc__, measure, claims, draw, least=32, usual=256, panels=3)

if __name__ == "__main__":
    SCRIPT.main()
