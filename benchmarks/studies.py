"""The CPU time of a sweep against its number of trivial runs, with its worker and its file.

python -m benchmarks.studies [RUNS ...]
"""

import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.measuring import print_table, seconds_of_command
from congest_actors.scenarios.studies.table import read_rows

SWEEP = "-m congest_actors sweep path:2 --algorithms bellman-ford --jobs 1 --out sweep.csv"
REPEATS = 3


def seconds_for(runs: int) -> float:
    with TemporaryDirectory() as folder:
        seconds = seconds_of_command([sys.executable, *SWEEP.split(), "--seeds", str(runs)], folder)
        if len(read_rows(Path(folder, "sweep.csv"))) != runs:
            raise SystemExit(f"a sweep of {runs} runs lost rows")
    return seconds


def main(counts: list[int]) -> None:
    turns = [[seconds_for(runs) for runs in counts] for _ in range(REPEATS)]
    seconds = [median(each) for each in zip(*turns, strict=True)]
    rows = (
        [f"{runs:,}", f"{spent:.1f}", f"{spent / seconds[0]:.1f}"]
        for runs, spent in zip(counts, seconds, strict=True)
    )
    print_table(["runs", "CPU seconds", "ratio"], rows)


if __name__ == "__main__":
    main([*map(int, sys.argv[1:])] or [200, 2000, 20000])
