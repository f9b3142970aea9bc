"""Whole `congest` commands, on one process and on several ranks: wall time and peak memory.

`python -m benchmarks.mpi_commands time` needs an otherwise idle machine with two free cores.
`python -m benchmarks.mpi_commands memory` does not.
"""

import shutil
import subprocess
import sys
from argparse import ArgumentParser
from importlib.util import find_spec
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from typing import NamedTuple

from benchmarks.commits import ROOT
from benchmarks.measuring import print_table

REPEATS = 3
TIMED = "sssp grid:100x100 --trials 1", "bellman-ford grid:150x150"
WEIGHED, WEIGHED_RANKS = "bellman-ford regular:100000", 4
RANK = """
import sys
from pathlib import Path
from benchmarks.workload import peak_kilobytes
from congest_actors.scenarios.cli import main
try:
    main(sys.argv[2:])
finally:
    mpi = sys.modules.get("congest_actors.engines.mpi")
    Path(sys.argv[1], str(mpi.WORLD.rank if mpi else 0)).write_text(str(peak_kilobytes()))
"""


class Launch(NamedTuple):
    seconds: float
    megabytes: list[float]
    """By rank."""
    summary: bytes


def find_mpiexec() -> str | None:
    mpiexec = shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec")
    if mpiexec and find_spec("mpi4py"):
        return mpiexec
    print("MPI: skipped, because it needs mpiexec and the mpi extra")
    return None


def launch(command: str, mpiexec: str, ranks: int) -> Launch:
    """The command checks its own answer. One rank stands for the direct engine, without MPI."""
    starter, engine = ([mpiexec, "-n", str(ranks)], "mpi") if ranks > 1 else ([], "direct")
    with TemporaryDirectory() as folder:
        words = [*starter, sys.executable, "-c", RANK, folder, *command.split(), "--engine", engine]
        began = perf_counter()
        done = subprocess.run(words, cwd=ROOT, capture_output=True, check=False)
        seconds = perf_counter() - began
        if done.returncode:
            raise SystemExit(f"{command}: {(done.stdout + done.stderr).decode()}")
        peaks = [float(Path(folder, str(rank)).read_text()) / 1024 for rank in range(ranks)]
    return Launch(seconds, peaks, done.stdout)


def alone_and_spread(command: str, mpiexec: str, ranks: int) -> tuple[Launch, Launch]:
    alone, spread = launch(command, mpiexec, 1), launch(command, mpiexec, ranks)
    if alone.summary != spread.summary:
        raise SystemExit(f"{command}: {ranks} ranks and one process disagree")
    return alone, spread


def compare_time(mpiexec: str) -> None:
    rows = []
    for command in TIMED:
        turns = [alone_and_spread(command, mpiexec, 2) for _ in range(REPEATS)]
        one, two = (median(run.seconds for run in side) for side in zip(*turns, strict=True))
        rows.append([f"`{command}`", f"{one:.1f} s", f"{two:.1f} s", f"{one / two:.2f}×"])
    print_table(["command", "one process", "two ranks", "speed-up"], rows)


def compare_memory(mpiexec: str) -> None:
    alone, spread = alone_and_spread(WEIGHED, mpiexec, WEIGHED_RANKS)
    names = "one process", *(f"rank {rank}" for rank in range(WEIGHED_RANKS))
    peaks = alone.megabytes + spread.megabytes
    print_table(
        [f"`{WEIGHED}`", *names],
        [
            ["peak MB", *(f"{peak:.0f}" for peak in peaks)],
            ["against one process", *(f"{peak / peaks[0]:.2f}" for peak in peaks)],
        ],
    )


def main(only: str | None = None) -> None:
    if mpiexec := find_mpiexec():
        for name, compare in ("time", compare_time), ("memory", compare_memory):
            if only in (None, name):
                compare(mpiexec)


if __name__ == "__main__":
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="?", choices=["time", "memory"])
    main(parser.parse_args().only)
