"""Rows are run again when what they depend on changes, and only then."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import InputError, __version__
from congest_actors.scenarios import study
from congest_actors.scenarios.studies.table import read_rows

CELL = """
import dataclasses, enum, functools, typing
import attrs, networkx as nx, numpy as np

LIMIT = 1
TABLE = {"pause": [1], "words": {"a", "b", "c"}}
ARRAY = np.array([1, 2])
MAP = nx.path_graph(3)

class Colour(enum.Flag):
    RED = 1
    BLUE = 2

class Pair(typing.NamedTuple):
    left: int

@dataclasses.dataclass(frozen=True)
class Ticket:
    number: int

@attrs.frozen
class Rule:
    size: int
    def apply(self):
        return self.size + 1

@functools.cache
def helper():
    return 1

RULE = Rule(1)

def make(pauses):
    async def program(node, k=1):
        node.broadcast((Pair(1), Ticket(1), Colour.RED | Colour.BLUE))
        await node.receive(until=LIMIT + TABLE["pause"][0] + helper() + RULE.apply() + pauses[0])
        return ARRAY[0] + MAP.number_of_edges() + len(MAP.edges)
    return program

program = make([1])

def check(graph, outputs):
    return len(outputs) > 0

def family(n, seed):
    return nx.cycle_graph(n)

def measure(graph, outputs):
    return {"size": 1}

def reused():
    from congest_actors.scenarios import study
    given = dict(sizes=[3], seeds=1, check=check, measure=measure, out="s.csv")
    return study({"ring": family}, program, **given).reused
"""


def reused_by(cell):
    exec(cell, names := {"__name__": "__main__"})
    return names["reused"](), names["reused"]()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("receive(until=", "receive(until=1 + "),
        ("k=1", "k=2"),
        ("LIMIT = 1", "LIMIT = 2"),
        ('"pause": [1]', '"pause": [2]'),
        ("array([1, 2])", "array([1, 3])"),
        ("path_graph(3)", "cycle_graph(3)"),
        ("BLUE = 2", "BLUE = 4"),
        ("self.size + 1", "self.size + 2"),
        ("Rule(1)", "Rule(2)"),
        ("    return 1", "    return 2"),
        ("make([1])", "make([2])"),
        ("> 0", "> 1"),
        ("cycle_graph(n)", "path_graph(n)"),
        ('"size": 1', '"size": 2'),
    ],
)
def test_an_edit_in_a_notebook_is_noticed(old, new):
    assert reused_by(CELL) == (0, 1)
    assert reused_by(CELL.replace(old, new)) == (0, 1)
    assert len(read_rows(Path("s.csv"))) == 1


def test_the_same_code_is_the_same_in_another_process():
    Path("cell.py").write_text(f"{CELL}\nprint(reused())")
    printed = [
        subprocess.check_output([sys.executable, "cell.py"], env=os.environ | {"PYTHONHASHSEED": h})
        for h in "12"
    ]
    assert list(map(int, printed)) == [0, 1]


@pytest.mark.parametrize("edited", ["own.py", "judge.py", "tools/pause.py", "edges.csv"])
def test_an_edited_file_has_its_rows_run_again(sweep, edited):
    Path("tools").mkdir()
    for name, text in {
        "own.py": "import tools\nasync def f(node):\n    await node.receive(until=tools.PAUSE + 1)",
        "tools/__init__.py": "from .pause import PAUSE",
        "tools/pause.py": "PAUSE = 1",
        "judge.py": "def check(graph, outputs):\n    return len(graph) > 1 - 1",
        "edges.csv": "a,b,1\nb,c,2\n",
    }.items():
        Path(name).write_text(text)
    line = "edges.csv path:2 --algorithms own.py:f,mst --check judge.py:check"
    assert "4 runs in s.csv; 0 failed; 0 reused" in sweep(line)
    assert sweep(line) == "4 runs in s.csv; 0 failed; 4 reused\n"
    Path(edited).write_text(Path(edited).read_text().replace("1", "10"))
    said = sweep(line)
    assert "Running 2 rows again" in said
    assert "2 reused" in said
    rows = read_rows(Path("s.csv"))
    assert len(rows) == 4
    assert rows[0]["rounds"] == (11 if edited in ("own.py", "tools/pause.py") else 2)


def test_outdated_rows_outside_the_study_are_pointed_out(sweep):
    sweep("path --sizes 2,3,4 --algorithms mine.py:wait")
    Path("mine.py").write_text(Path("mine.py").read_text().replace("k=1", "k=2"))
    said = sweep("path --sizes 2 --algorithms mine.py:wait")
    assert "also has 2 rows from another version of mine.py:wait" in said


def test_an_edit_during_the_study_gives_no_row_under_the_old_fingerprint():
    def edit(graph, outputs):
        Path("mine.py").write_text("async def wait(node): pass")
        return {}

    with pytest.raises(InputError, match=r"mine\.py is no longer as it was"):
        study("path:2", "mine.py:wait", seeds=2, measure=edit, out="s.csv")
    assert len(read_rows(Path("s.csv"))) == 1


def test_a_measure_needs_new_runs_and_outlives_only_unchanged_code(sweep):
    line = "path:3 --algorithms mine.py:wait"
    sweep(line)
    assert "0 reused" in sweep(f"{line} --measure mine.py:total")
    assert "1 reused" in sweep(line)
    assert read_rows(Path("s.csv"))[0]["total"] == 4
    Path("mine.py").write_text("async def wait(node): pass")
    sweep(line)
    assert read_rows(Path("s.csv"))[0]["total"] is None


def test_a_changed_networkx_graph_is_noticed():
    graphs = {"mine": nx.path_graph(3)}
    assert [study(graphs, "mst", seeds=1, out="s.csv").reused for _ in "12"] == [0, 1]
    graphs["mine"].add_edge(0, 2)
    assert study(graphs, "mst", seeds=1, out="s.csv").reused == 0


def test_rows_of_another_version_are_pointed_out(sweep):
    assert "note" not in sweep("fan:5 --algorithms mst")
    Path("s.csv").write_text(Path("s.csv").read_text().replace(__version__, "0.1.0"))
    assert "Version 0.1.0 measured 1 of these runs" in sweep("fan:5 --algorithms mst")


def test_a_released_row_is_kept_with_a_note_until_a_measure_needs_its_run(sweep):
    shutil.copy(Path(__file__).parents[2] / "released/samples/0.2.0/sweep.csv", "s.csv")
    Path("mine.py").write_text(
        "async def count(node): pass\ncheck = lambda graph, outputs: True\nnone = lambda *_: {}"
    )
    line = (
        "path:4 --algorithms mine.py:count --check mine.py:check --stop-when-silent"
        " --model broadcast --bandwidth inf"
    )
    assert "Kept 1 row without a fingerprint" in sweep(line)
    assert "0 reused" in sweep(f"{line} --measure mine.py:none")
    assert [row["format"] for row in read_rows(Path("s.csv"))] == [1] * 12 + [2]
