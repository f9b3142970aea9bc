"""The two figures that the paper lacks. Interrupt it freely: it keeps its finished runs.

python -m congest_actors.scenarios.scripts.figures FOLDER [--largest NODES]
"""

import argparse
from math import exp, log, sqrt
from pathlib import Path
from statistics import linear_regression

from congest_actors.scenarios.studies import plots
from congest_actors.scenarios.studies.plots import Curve
from congest_actors.scenarios.studies.sweep import cases, sweep

SEEDS = range(3)
BETAS = [1 / 2, 1 / 4, 1 / 8, 1 / 32, 1 / 256]
SIZES = [64, 256, 1024, 4096, 16384]
FAMILIES = ["canopy", "arbour", "tangle", "strip", "grid", "lower-bound"]
METHODS = ["bellman-ford", "gather", "skeleton-alone", "shortcuts-alone"]
LARGEST_WITH_ALL_SEEDS = 1024
SIZES_FITTED = 3
DOUBLINGS_TRIED = 20


def rounds_against_size(folder: Path, largest: int) -> None:
    wanted = [
        case
        for size in SIZES
        if size <= largest
        for case in cases(
            FAMILIES,
            sizes=[size],
            algorithms=METHODS,
            epsilon=0,
            seeds=SEEDS if size <= LARGEST_WITH_ALL_SEEDS else SEEDS[:1],
        )
    ]
    rows = sweep(wanted, folder / "figures.csv")
    plots.plot(rows, folder / "rounds.png", [plots.rounds_against_size])
    for family in FAMILIES:
        curves = {
            method: plots.median_rounds(
                [row for row in rows if (row["family"], row["algorithm"]) == (family, method)]
            )
            for method in METHODS
        }
        for method, curve in curves.items():
            print(f"| `{family}` | {method} |", *(f"{rounds:,.0f} |" for _, rounds in curve))
        if len(curves["gather"]) >= SIZES_FITTED:
            nodes = crossing(curves["skeleton-alone"], curves["shortcuts-alone"])
            size = f"{nodes:.0e} nodes" if nodes else "no size"
            print(f"{family}: by the fits, shortcuts would pass the skeleton at {size}")


def crossing(skeleton: Curve, shortcuts: Curve) -> float | None:
    """Where a power of n, fitted to the end of `shortcuts`, falls below a·√n + b for `skeleton`."""
    sizes, rounds = zip(*skeleton[-SIZES_FITTED:], strict=True)
    a, b = linear_regression([*map(sqrt, sizes)], rounds)
    sizes, rounds = zip(*shortcuts[-SIZES_FITTED:], strict=True)
    power, offset = linear_regression([*map(log, sizes)], [*map(log, rounds)])
    further = (sizes[-1] * 2 ** (step / 4) for step in range(4 * DOUBLINGS_TRIED))
    return next((n for n in further if exp(offset) * n**power < a * sqrt(n) + b), None)


def stretch_against_rounds(folder: Path, largest: int) -> None:
    families = ["grid", "geometric", "snake"]
    wanted = cases(
        families, sizes=[min(256, largest)], algorithms=["sssp"], betas=BETAS, seeds=range(5)
    )
    rows = sweep(wanted, folder / "figures.csv")
    plots.plot(rows, folder / "stretch.png", [plots.stretch_against_rounds])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--largest", type=int, default=max(SIZES), choices=SIZES)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    rounds_against_size(arguments.folder, arguments.largest)
    stretch_against_rounds(arguments.folder, arguments.largest)
