"""The two figures that the paper lacks. Interrupt it freely: it keeps its finished runs.

python -m congest_actors.scenarios.scripts.figures FOLDER [--largest NODES]
"""

import argparse
from pathlib import Path

from congest_actors.scenarios import plots
from congest_actors.scenarios.sweep import cases, sweep

SEEDS = range(3)
BETAS = [1 / 2, 1 / 4, 1 / 8, 1 / 32, 1 / 256]
SIZES = [64, 256, 1024, 2048, 4096, 16384]


def rounds_against_size(folder: Path, largest: int) -> None:
    sizes = [n for n in SIZES if n <= largest]
    # Away from the fan the curves have parted for good at small sizes.
    modest = [n for n in sizes if n <= 4096 and n != 2048]
    families = ["fan", "grid", "lower-bound"]
    wanted = [
        *cases(["fan"], sizes=sizes, algorithms=["bellman-ford", "certified"], seeds=SEEDS),
        *cases(families[1:], sizes=modest, algorithms=["bellman-ford", "certified"], seeds=SEEDS),
        *cases(families, sizes=modest, algorithms=["sssp"], trials=2, seeds=SEEDS),
    ]
    rows = sweep(wanted, folder / "figures.csv")
    plots.plot(rows, folder / "rounds.png", [plots.rounds_against_size])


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
