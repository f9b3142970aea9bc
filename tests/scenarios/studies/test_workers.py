import subprocess
import sys
from pathlib import Path

import pytest

from congest_actors.scenarios.studies.table import read_rows
from tests.engines.mpi.test_mpi import MPIEXEC, needs_mpi

SCRIPT = """
from mpi4py import MPI
from mpi4py.futures import MPIPoolExecutor
from congest_actors import scenarios

if __name__ == "__main__":
    async def wait(node, k):
        await node.receive(until=k)

    with MPIPoolExecutor() as pool:
        scenarios.study(
            "path:3", wait, seeds=1, params={"k": [2, 3]}, out="s.csv", executor=pool,
            measure=lambda graph, outputs: {"rank": MPI.COMM_WORLD.rank},
        )
"""


@needs_mpi
def test_a_study_runs_on_other_ranks():
    Path("script.py").write_text(SCRIPT)
    command = [MPIEXEC, "-n", "2", sys.executable, "-m", "mpi4py.futures", "script.py"]
    subprocess.run(command, check=True, timeout=300)
    assert [(row["rounds"], row["rank"]) for row in read_rows(Path("s.csv"))] == [(2, 1), (3, 1)]


@pytest.mark.parametrize(
    ("body", "cause"), [("os._exit(1)", "a worker died"), ("sys.exit()", "must return")]
)
def test_a_sweep_that_ends_early_says_one_line(body, cause):
    Path("own.py").write_text(f"import os, sys\nasync def f(node):\n    {body}")
    line = "-m congest_actors sweep path:2 --algorithms own.py:f --seeds 20 --jobs 1 --out s.csv"
    done = subprocess.run([sys.executable, *line.split()], capture_output=True, text=True)
    [said] = [line for line in done.stderr.splitlines() if not line.startswith("done:")]
    assert done.returncode == 2
    assert cause in said
