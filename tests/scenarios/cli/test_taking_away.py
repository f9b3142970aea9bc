"""--picture and --save-graph."""

import json
import sys
from inspect import signature

import networkx as nx
import pytest

from congest_actors.scenarios.cli import main
from congest_actors.scenarios.cli.application import PLACES, function_of


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def status_of(line):
    with pytest.raises(SystemExit) as exit:
        main(line.split())
    return exit.value.code


def test_every_command_that_runs_a_protocol_has_both():
    options = [signature(function_of(name)).parameters for name in PLACES]
    running = [names for names in options if "trace" in names]
    assert len(running) >= 10
    assert all({"picture", "save_graph"} <= names.keys() for names in running)


def test_both_are_written_after_a_failed_check_too(tmp_path):
    files = "--picture a.PNG --save-graph a.graphml --json a.json"
    assert status_of(f"bellman-ford grid:3x3 --crash 4@0 {files}") == 1
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    document = json.loads((tmp_path / "a.json").read_text())
    distances = dict(nx.read_graphml("a.graphml").nodes(data="distance"))
    assert distances == {name: node.get("distance") for name, node in document["nodes"].items()}
    assert distances["8"] > 0
    assert status_of("info a.graphml --json b.json") == 0
    assert json.loads((tmp_path / "b.json").read_text())["graph"] == document["graph"]


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ("--picture a.jpg", "must end in .png, .svg, .pdf"),
        ("--picture missing/a.svg", "folder is missing"),
        ("--picture a.svg", "install congest-actors with [plot]"),
        ("--save-graph a.csv", "must end in .graphml, .gexf, .gml, .json"),
        ("--save-graph a.json --json a.json", "uses that file for something else"),
    ],
)
def test_errors_come_before_the_run(options, problem, capsys, monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert status_of(f"mst grid:3x3 --trace run.jsonl {options}") == 2
    assert problem in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
