"""Outputs reach their files whole, whatever happens to the others."""

import json
import os
import pty
import signal
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

CONGEST = [sys.executable, "-m", "congest_actors"]
MINE = """
import numpy as np

async def arrays(node):
    node.show(flag=np.True_)
    return {"no": np.False_, "half": np.float32(0.5), "all": np.arange(2000)}

async def chatty(node):
    print("hello", flush=True)
    while node.input == "stay":
        node.broadcast(None)
        await node.next_round()
    return "A"
"""


@pytest.fixture(autouse=True)
def _mine(command):
    Path("mine.py").write_text(MINE)


def test_numpys_values_are_plain_ones_in_every_file(command):
    command("run mine.py:arrays path:2 --json a.json --save-graph b.json --trace c.jsonl")
    expected = {"no": False, "half": 0.5, "all": list(range(2000))}
    assert json.loads(Path("a.json").read_text())["nodes"]["0"]["output"] == expected
    assert json.loads(Path("b.json").read_text())["nodes"][0]["output"] == expected
    assert '{"flag": true}' in Path("c.jsonl").read_text()


def test_a_file_that_was_just_replaced_runs_as_it_is(command, monkeypatch):
    monkeypatch.setattr(sys, "dont_write_bytecode", False)
    for letter in "AB":
        Path("mine.py").write_text(MINE.replace('"A"', repr(letter)))
        os.utime("mine.py", (0, 0))
        assert f"'{letter}' at 2 nodes" in command("run mine.py:chatty path:2").out


def test_prints_reach_redirected_output_while_progress_is_on_a_terminal():
    reader, terminal = pty.openpty()
    line = [*CONGEST, "run", "mine.py:chatty", "path:2"]
    environment = {**os.environ, "TERM": "xterm"}
    printed = subprocess.check_output(line, stderr=terminal, env=environment, text=True)
    os.close(reader)
    os.close(terminal)
    assert printed.count("hello") == 2


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a full device")
def test_a_trace_that_fails_loses_no_other_file(command):
    assert "/dev/full" in command("mst grid:3x3 --trace /dev/full --json a.json", 2).err
    assert json.loads(Path("a.json").read_text())["check"]["ok"]


@pytest.mark.parametrize("path", ["mine.py/a.json", "absent/a.json", "a" * 300])
def test_what_cannot_be_written_is_refused_before_the_run(command, path):
    printed = command(f"run mine.py:chatty path:2 --json {path}", 2)
    assert ("cannot write" in printed.err, printed.out) == (True, "")


def test_the_longest_names_can_be_written(command):
    command(f"mst path:2 --json {(name := '語' * 82 + '.json')}")
    assert sorted(os.listdir()) == ["mine.py", name]


@pytest.mark.parametrize(
    ("number", "on_ctrl_c"), [(signal.SIGTERM, signal.SIG_IGN), (signal.SIGHUP, signal.SIG_DFL)]
)
def test_a_signal_leaves_no_draft(number, on_ctrl_c):
    def as_the_shell_would():
        signal.signal(signal.SIGINT, on_ctrl_c)
        signal.signal(number, signal.SIG_DFL)

    Path("in.json").write_text('{"0": "stay"}')
    line = [
        *CONGEST,
        *["run", "mine.py:chatty", "path:2", "--inputs", "in.json", "--trace", "t.jsonl"],
    ]
    with subprocess.Popen(line, stdout=subprocess.PIPE, preexec_fn=as_the_shell_would) as process:
        process.stdout.readline()
        process.send_signal(number)
    assert sorted(os.listdir()) == ["in.json", "mine.py"]


def test_odd_names_huge_weights_and_a_foreign_backend_give_files_that_open():
    Path("odd.txt").write_text(f"a\uffff b {10**20}\nb c 1\n", "utf-8")
    line = [
        *CONGEST,
        *["bellman-ford", "odd.txt", "--picture", "a.svg", "--save-graph", "a.graphml"],
    ]
    environment = {**os.environ, "MPLBACKEND": "some_notebooks_own"}
    subprocess.run(line, env=environment, check=True, capture_output=True)
    ElementTree.parse("a.svg")
    types = {
        key.get("attr.name"): key.get("attr.type")
        for key in ElementTree.parse("a.graphml").getroot()
    }
    assert (types["weight"], types["distance"]) == ("double", "string")
    assert nx.read_graphml("a.graphml").size("weight") == 1e20


def test_node_link_json_has_its_edges_under_both_names(command):
    command("mst path:3 --save-graph a.json")
    document = json.loads(Path("a.json").read_text())
    assert document["links"] == document["edges"] != []
    assert json.loads(command("info a.json --json -").out)["graph"]["edges"] == 2
