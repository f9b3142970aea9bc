"""Whatever becomes of a run or of its reader, the files and the JSON say what happened."""

import json
import os
import shlex
import subprocess
import sys
from inspect import signature
from pathlib import Path

import pytest

from congest_actors.scenarios import DistanceLabels
from congest_actors.scenarios.cli import main
from congest_actors.scenarios.cli.application import PLACES, function_of

CONGEST = [sys.executable, "-c", "from congest_actors.scenarios.cli import main; main()"]
RUNNING = {
    name: function_of(name)
    for name in PLACES
    if {"max_rounds", "json"} <= signature(function_of(name)).parameters.keys()
}
PROGRAMS = """
import sys, typer

async def hops(node):
    if node.input or await node.receive():
        node.broadcast(None)

async def chatty(node):
    print("hello" * 9999, flush=True)
    print("hello" * 9999, file=sys.stderr)
"""


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("flood.py").write_text(PROGRAMS)


@pytest.fixture
def closed_pipe():
    reader, writer = os.pipe()
    os.close(reader)
    yield writer
    os.close(writer)


def status_of(line):
    with pytest.raises(SystemExit) as exit:
        main(shlex.split(line))
    return exit.value.code


def test_files_are_written_though_nobody_reads_the_summary(closed_pipe):
    line = "labels fan:6 --out labels.json --json - --report run.html --trace run.jsonl"
    ended = subprocess.run([*CONGEST, *line.split()], stdout=closed_pipe, stderr=closed_pipe)
    assert DistanceLabels.open("labels.json").distance(0, 0) == 0
    assert Path("run.html").read_text("utf-8").rstrip().endswith("</html>")
    assert json.loads(Path("run.jsonl").read_text().splitlines()[-1])["event"] == "end"
    assert ended.returncode == 0


def test_a_program_may_print_to_a_reader_that_has_left(closed_pipe):
    line = "run flood.py:chatty fan:6 --json out.json"
    subprocess.run([*CONGEST, *line.split()], stdout=closed_pipe, stderr=closed_pipe, check=True)
    assert json.loads(Path("out.json").read_text())["check"]["ok"]


def test_a_command_needs_no_standard_streams(monkeypatch):
    monkeypatch.setattr(sys, "stdout", None)
    monkeypatch.setattr(sys, "stderr", None)
    assert status_of("labels fan:6 --out labels.json --json -") == 0
    assert DistanceLabels.open("labels.json").distance(0, 0) == 0


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_reported_and_costs_no_other_file(monkeypatch, capsys):
    assert status_of("labels fan:6 --out /dev/full --json out.json") == 2
    assert json.loads(Path("out.json").read_text())["check"]["ok"]
    with open("/dev/full", "w") as full:
        monkeypatch.setattr(sys, "stdout", full)
        assert status_of("labels fan:6 --out labels.json --json -") == 2
    assert DistanceLabels.open("labels.json").distance(0, 0) == 0
    assert capsys.readouterr().err.count("No space left") == 2


@pytest.mark.parametrize("name", RUNNING)
def test_every_command_writes_json_when_its_run_breaks(name):
    example = RUNNING[name].__doc__.split("Example: congest")[1].strip().splitlines()[0]
    assert status_of(f"{example} --max-rounds 1 --engine direct --json out.json") == 1
    document = json.loads(Path("out.json").read_text())
    assert (document["format"], document["command"], document["error"]) == (1, name, "RoundLimit")
    assert document["check"]["ok"] is False
    assert "still running after 1 rounds" in document["check"]["problem"]


def test_json_under_loss(capsys):
    assert status_of("sssp grid:5x5 --loss 0.02 --engine direct --json -") == 1
    document = json.loads(capsys.readouterr().out)
    assert document["check"]["ok"] is False
    assert document["check"]["problem"]
    assert document["parameters"]["faults"]["loss"] == 0.02


@pytest.mark.parametrize(
    "error", ["KeyError", "EOFError", "BrokenPipeError", "typer.Exit", "GeneratorExit"]
)
def test_any_error_of_a_program_is_told_in_json_and_in_words(error, capsys):
    Path("flood.py").write_text(f"{PROGRAMS}\nasync def breaks(node):\n    raise {error}\n")
    assert status_of("run flood.py:breaks fan:4 --engine direct --json -") == 1
    printed = capsys.readouterr()
    assert json.loads(printed.out)["check"]["problem"].startswith(error.split(".")[-1])
    assert f"raise {error}" in printed.err
