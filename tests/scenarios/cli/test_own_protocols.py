"""A user's protocol on the command line: its check, the other models, and sweeps."""

import json
import shlex
from pathlib import Path

import pytest

from congest_actors.scenarios.cli import main
from congest_actors.scenarios.studies.table import read_rows

MINE = """
import enum
import numpy

class Side(enum.Enum):
    EVEN, ODD = range(2)

async def sides(node):
    if not node.input:
        await node.receive()
    node.broadcast(None)
    return Side(node.round % 2)

async def shout(node):
    node.broadcast("x" * 999)

async def whisper(node):
    node.send(0, 1)

async def listen(node):
    await node.receive()

async def divide(node):
    return 1 / 0

def bipartite(graph, outputs):
    return all({outputs[u], outputs[v]} == set(Side) for u, v in graph.edges)

def asserts(graph, outputs):
    assert len(graph) % 2 == 0, "an odd ring"

def by_numpy(graph, outputs):
    return numpy.bool_(len(graph) % 2 == 0)

def counts(graph, outputs):
    return 3

def breaks(graph, outputs):
    return outputs["nobody"]

def short(outputs):
    return True
"""
OTHER = """
from mine import Side

def starts_even(graph, outputs):
    return outputs[0] is Side.EVEN and len(graph) % 2 == 0
"""


@pytest.fixture
def congest(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("mine.py").write_text(MINE)
    Path("other.py").write_text(OTHER)

    def run(line, status=0):
        with pytest.raises(SystemExit) as exit:
            main(shlex.split(line))
        out, err = capsys.readouterr()
        assert (exit.value.code, "Traceback" in err) == (status, False), err
        return json.loads(out) if "--json -" in line else " ".join(err.split())

    return run


@pytest.mark.parametrize(
    ("check", "problem"),
    [
        ("mine.py:bipartite", "bipartite returned False"),
        ("mine.py:asserts", "asserts: an odd ring"),
        ("mine.py:by_numpy", "by_numpy returned False"),
        ("other.py:starts_even", "starts_even returned False"),
    ],
)
def test_a_check_passes_or_fails(congest, check, problem):
    assert congest(f"run mine.py:sides cycle:6 --check {check} --json -")["check"]["ok"]
    failed = congest(f"run mine.py:sides cycle:5 --check {check} --json -", status=1)
    assert failed["check"]["problem"] == problem


@pytest.mark.parametrize(
    ("check", "problem"),
    [
        ("mine.py", "name the check as FILE.py:FUNCTION"),
        ("absent.py:f", "no such file"),
        ("mine.py:absent", "it has: bipartite, asserts"),
        ("mine.py:sides", "not an async one"),
        ("mine.py:short", "function of (graph, outputs)"),
        ("mine.py:counts", "True, False or None"),
        ("mine.py:breaks", "(mine.py, line 39): KeyError('nobody')"),
    ],
)
def test_a_wrong_check_gets_a_clear_error(congest, check, problem):
    assert problem in congest(f"run mine.py:sides cycle:6 --check {check}", status=2)


def test_the_local_model(congest):
    for status, program in (0, "shout"), (1, "listen"):
        document = congest(f"run mine.py:{program} path:3 --bandwidth inf --json -", status)
        assert (document["cost"] or {}).get("bandwidth_bits") is None
        assert document["parameters"].get("bandwidth") is None
    assert "BandwidthExceeded" in congest("run mine.py:shout path:3 --bandwidth 99", status=1)
    assert "bits or inf" in congest("run mine.py:shout path:3 --bandwidth 1.5", status=2)


def test_the_broadcast_model(congest):
    document = congest("bellman-ford torus:3x3 --model broadcast --json -")
    assert document["parameters"]["model"] == "broadcast"
    assert "broadcast model" in congest("run mine.py:whisper path:3 --model broadcast", status=1)
    assert "cannot run in the broadcast" in congest("mst path:3 --model broadcast", status=2)
    assert "unknown model" in congest("mst path:3 --model radio", status=2)


def test_sweeps_take_a_users_protocol(congest):
    sweep = "sweep torus hypercube --sizes 9 --seeds 1 --jobs 1 --out s.csv --algorithms"
    congest(f"{sweep} mine.py:sides,bellman-ford --check mine.py:bipartite --bandwidth inf", 1)
    assert {(row["graph"], row["algorithm"], row["ok"]) for row in read_rows(Path("s.csv"))} == {
        ("torus:3x3", "mine.py:sides --check mine.py:bipartite", False),
        ("hypercube:3", "mine.py:sides --check mine.py:bipartite", True),
        ("torus:3x3", "bellman-ford", True),
        ("hypercube:3", "bellman-ford", True),
    }
    said = congest(f"{sweep} mine.py:divide,mine.py:listen --stop-when-silent", status=1)
    assert "(and 1 more run) failed: ZeroDivisionError" in said
    assert read_rows(Path("s.csv"))[-1]["algorithm"] == "mine.py:listen --stop-when-silent"
    assert "has no function" in congest(f"{sweep} mine.py:absent", status=2)
    assert "are for an algorithm" in congest(f"{sweep} mst --check mine.py:asserts", status=2)
