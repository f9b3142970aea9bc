"""Two local ranks give what one process gives. Launches are slow, so each checks many things."""

import json
import re
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest

from congest_actors import scenarios
from congest_actors.scenarios.cli import main

MPIEXEC = shutil.which("mpiexec", path=Path(sys.executable).parent) or shutil.which("mpiexec")
HANG_GUARD_SECONDS = 300
CONGEST = "-m", "congest_actors.scenarios.cli"

needs_mpi = pytest.mark.skipif(
    not (MPIEXEC and find_spec("mpi4py") and find_spec("pymetis")),
    reason="needs mpiexec and the mpi extra",
)

PROGRAMS = """
import sys

async def too_long(node):
    await node.receive(until=2)
    if node.input:
        node.broadcast(2**999)

async def divide(node):
    return 1 // (not node.input)

async def forever(node):
    while True:
        await node.next_round()
        if node.round == 5:
            print("running", flush=True)
"""


@contextmanager
def launched(folders, *arguments):
    """Python with these arguments, as one rank in each folder."""
    ranks = [[":", "-n", "1", "-wdir", folder, sys.executable, *arguments] for folder in folders]
    command = [MPIEXEC, *[word for rank in ranks for word in rank][1:]]
    pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, **pipes) as process:
        try:
            yield process
        finally:
            process.terminate()


def ending(process):
    out, err = process.communicate(timeout=HANG_GUARD_SECONDS)
    return process.returncode, out, err


def launch(folders, *arguments):
    with launched(folders, *arguments) as process:
        return ending(process)


@pytest.fixture
def folders(tmp_path):
    """A folder for each rank, as on two machines."""
    made = [tmp_path / "first", tmp_path / "second"]
    for folder in made:
        folder.mkdir()
        (folder / "programs.py").write_text(PROGRAMS)
    return made


@needs_mpi
def test_results_errors_and_traces_are_those_of_one_process(tmp_path):
    driver = Path(__file__).with_name("mpi_cases.py")
    assert launch([tmp_path] * 2, "-W", "error", driver, tmp_path) == (0, "", "")
    first, second = (json.loads((tmp_path / f"{rank}.json").read_text()) for rank in range(2))
    direct = first["direct"] | second["direct"]

    assert direct.keys() == first["mpi"].keys()
    for name, expected in direct.items():
        assert first["mpi"][name] == expected, name
        assert second["mpi"][name] == {**expected, "trace": ""}, name

    assert second["led"] is None
    assert first["led"].pop("known") == [[0, 16, 16], [1, 8, 0]]
    assert first["led"].pop("lambda").startswith("the mpi engine must pickle")
    assert first["led"] == {name: seen for name, seen in direct.items() if "grid" not in name}

    reported = {name.split()[0] for name, seen in direct.items() if "report" in seen}
    assert reported == {name for name in scenarios.__all__ if hasattr(scenarios, f"{name}_async")}
    assert {seen["error"].split(":")[0] for seen in direct.values() if "error" in seen} == {
        *("BandwidthExceeded", "ChannelFull", "InvalidMessage", "Deadlock", "RoundLimit"),
        *("ModelViolation", "OutOfStep", "ZeroDivisionError", "Picky"),
    }
    assert direct["own error 0"]["frames"]

    # An observer of progress is told the rounds, on rank 0, and no mail is fetched for it.
    assert (first["rounds"], second["rounds"]) == ([[0, 0], [3, 0], [3, 0]], [])
    assert (first["glimpsed"], second["glimpsed"]) == (8, 0)  # Rank 0's own half of the nodes.

    assert "Cancelled" in first["cancelled"]
    assert second["cancelled"] == "cancelled here"

    assert first["only mpi"] == second["only mpi"]
    errors = {name: seen["error"] for name, seen in first["only mpi"].items()}
    for end in range(2):
        assert errors[f"local message {end}"].startswith("InputError: the mpi engine must pickle")
        assert "local_record.<locals>.Local" in errors[f"local output {end}"]
        assert errors[f"local error {end}"].endswith("Local: no copy")
        assert errors[f"interrupt {end}"] == "KeyboardInterrupt: "
    for what in "seed", "program", "inputs", "edge inputs", "faults":
        assert errors[f"other {what}"].startswith("InputError: the ranks differ")
        assert what.split()[-1] in errors[f"other {what}"]
    for where in "run", "run_async", "a scenario", "an async scenario":
        assert re.match("InputError: .*negative", errors[f"negative in {where}"])
    for errors_of_rank in first["two at once"], second["two at once"]:
        assert len(errors_of_rank) >= 3
        assert all(error.startswith("InputError('only one run") for error in errors_of_rank)
    assert errors["broken observer"] == "OSError: disk full"


@needs_mpi
@pytest.mark.parametrize(
    ("status", "command"),
    [
        (0, "labels grid:3x3 --trials 1 --out labels --json - --trace trace --report page"),
        (1, "run programs.py:too_long grid:1x2 --source 0 --trace trace --report page"),
        (1, "run programs.py:too_long grid:1x2 --source 1 --json never"),
        (2, "sssp grid:3x3 --no-such-option"),
    ],
)
def test_rank_zero_alone_prints_and_writes(status, command, folders, tmp_path, monkeypatch, capsys):
    alone = shutil.copytree(folders[0], tmp_path / "alone")
    monkeypatch.chdir(alone)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    monkeypatch.setitem(sys.modules, "congest_user_protocol", None)
    with pytest.raises(SystemExit, match=str(status)):
        main([*command.split(), "--engine", "direct"])

    def files(folder):
        # A replay lists equal messages once only if they are one object, so its bytes may differ.
        contents = {file.name: file.read_bytes() for file in folder.iterdir() if file.is_file()}
        return {name: data[:15] if name == "page" else data for name, data in contents.items()}

    arguments = *command.split(), "--engine", "mpi"
    assert launch(folders, *CONGEST, *arguments) == (status, *capsys.readouterr())
    assert files(folders[0]) == files(alone)
    assert list(files(folders[1])) == ["programs.py"]
    assert ({"trace", "page"} <= files(alone).keys()) == ("--trace" in command)


@needs_mpi
def test_a_file_that_one_rank_lacks_ends_all(folders):
    (folders[1] / "programs.py").unlink()
    seen = launch(folders, *CONGEST, "run", "programs.py:forever", "grid:2x2", "--engine=mpi")
    assert seen == (2, "", "error: cannot read programs.py: there is no such file\n")


@needs_mpi
def test_copies_of_a_program_that_differ_are_refused(folders):
    (folders[1] / "programs.py").write_text(PROGRAMS.replace("== 5", "== 6"))
    status, _, err = launch(
        folders, *CONGEST, "run", "programs.py:forever", "fan:4", "--engine=mpi"
    )
    assert (status, err.partition(" (")[0]) == (2, "error: the ranks differ in their program")


@needs_mpi
def test_only_rank_zero_needs_the_graph(folders):
    (folders[0] / "edges.txt").write_text("a b 1\nb c 2\n")
    status, out, _ = launch(
        folders, *CONGEST, "bellman-ford", "edges.txt", "--engine=mpi", "--json=-"
    )
    assert (status, json.loads(out)["nodes"]["c"]["distance"]) == (0, 3)


@needs_mpi
@pytest.mark.parametrize(
    ("deed", "problem"), [("load('edges.txt')", "negative"), ("exit()", "rank 1 has ended")]
)
def test_a_rank_that_ends_outside_a_run_ends_the_others(deed, problem, folders):
    (folders[1] / "edges.txt").write_text("a b -1\n")
    script = f"""
from congest_actors import InputError, scenarios
from congest_actors.engines.mpi import WORLD
from congest_actors.graphs import load
graph = ({deed} if WORLD.rank else load("fan:4")).graph
try:
    scenarios.mst(graph, engine="mpi")
except InputError as error:
    print(error)
"""
    assert problem in launch(folders, "-c", script)[1]


@needs_mpi
def test_an_uncaught_error_is_printed_once(folders):
    script = (
        "import congest_actors, networkx, programs;"
        "congest_actors.run(networkx.path_graph(2), programs.divide, inputs={0: 1}, engine='mpi')"
    )
    status, _, err = launch(folders, "-c", script)
    assert (status, err.count("in divide")) == (1, 1)


@needs_mpi
def test_ctrl_c_ends_all_and_leaves_no_file(folders):
    command = "run programs.py:forever grid:1x2 --trace trace --engine mpi"
    with launched(folders, *CONGEST, *command.split()) as process:
        assert process.stdout.readline() == "running\n"
        process.send_signal(signal.SIGINT)
        status, _, err = ending(process)
    assert (status, "Traceback" in err) == (130, False)
    assert [file.name for file in folders[0].iterdir() if file.is_file()] == ["programs.py"]


@needs_mpi
def test_without_mpiexec_there_is_one_rank():
    command = [sys.executable, *CONGEST, "mst", "grid:3x3", "--engine", "mpi", "--json", "-"]
    done = subprocess.run(command, capture_output=True, timeout=HANG_GUARD_SECONDS, check=True)
    assert json.loads(done.stdout)["check"]["ok"]


def test_a_missing_extra_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "mpi4py", None)
    for module in "mpi", "mpi.engine", "mpi.ranks":
        monkeypatch.delitem(sys.modules, f"congest_actors.engines.{module}", raising=False)
    with pytest.raises(SystemExit, match="2"):
        main(["mst", "grid:3x3", "--engine", "mpi"])
    (line,) = capsys.readouterr().err.splitlines()
    assert "congest-actors[mpi]" in line
