"""The decomposition: small clusters that keep near nodes together.

The network is a cycle of unit edges, where only the random shifts keep a cluster small. A radius
is at most (2/β)·ln n, and nodes at distance d stay together with probability (1 − β)^(2d + 1) or
more. The columns for that are at d = 1/β.
"""

from collections.abc import Iterator
from math import log
from statistics import fmean

from congest_actors import graphs, scenarios
from congest_actors.scenarios.scripts.paper import Panels, Row, Script, plot, slope

DISTANCES = range(1, 33)


def measure(n: int, seeds: range) -> Iterator[Row]:
    cycle = graphs.load(f"cycle:{n}", weight="unit").graph
    for scale in 2, 4, 8, 16:
        beta = 1 / scale
        runs = [
            scenarios.ldd(cycle, beta=beta, preset="paper", seed=s, engine="direct") for s in seeds
        ]
        centres = [[run.nodes[v]["centre"] for v in range(n)] for run in runs]
        together = {
            d: fmean(c[v] == c[v - d] for c in centres for v in range(n)) for d in DISTANCES
        }
        yield {
            "nodes": n,
            "1/β": scale,
            "largest radius": max(run.figures["max_radius"] for run in runs),
            "at most": 2 / beta * log(n),
            "edges per cut": n / max(1, fmean(run.figures["cut_edges"] for run in runs)),
            "together": together[scale],
            "at least": (1 - beta) ** (2 * scale + 1),
            "by distance": together,
            "valid": all(run.check.ok for run in runs),
        }


def claims(rows: list[Row]) -> dict[str, bool]:
    radius, cuts = slope(rows, "1/β", "largest radius"), slope(rows, "1/β", "edges per cut")
    return {
        "Every radius is within its bound.": all(r["largest radius"] <= r["at most"] for r in rows),
        "Nodes stay together often enough.": all(r["together"] >= r["at least"] for r in rows),
        f"The radius grows as (1/β)^{radius:.2f}, about as 1/β.": 0.5 < radius < 1.5,
        f"The share of cut edges falls as β^{cuts:.2f}, as β or faster.": cuts > 0.7,
    }


def draw(rows: list[Row], panels: Panels) -> None:
    picture, radius, together = panels
    grid = graphs.load("grid:20x20", weight="unit").graph
    scenarios.ldd(grid, beta=1 / 2, preset="paper", engine="direct").draw(picture)
    picture.set_title("The clusters of a grid, at β = 1/2")
    plot(radius, rows, "1/β", "largest radius", "the largest in any run")
    plot(radius, rows, "1/β", "at most", "the bound, (2/β)·ln n", bound=True)
    radius.set(title=f"On a cycle of {rows[0]['nodes']:,} nodes they are small", ylabel="radius")
    for row, colour in (rows[1], "C0"), (rows[-1], "C1"):
        beta, shares = 1 / row["1/β"], row["by distance"].values()
        together.plot(DISTANCES, list(shares), color=colour, label=f"β = 1/{row['1/β']}")
        bounds = [(1 - beta) ** (2 * d + 1) for d in DISTANCES]
        together.plot(DISTANCES, bounds, "--", color=colour, label="(1 − β)$^{2d + 1}$")
    together.set(title="Near nodes stay together", xlabel="distance d", ylabel="share of the pairs")


SCRIPT = Script(__doc__, measure, claims, draw, least=256, usual=1024, seeds=10, panels=3)

if __name__ == "__main__":
    SCRIPT.main()
