import json
import re
import shlex
from pathlib import Path

import pytest

from congest_actors.scenarios.cli import main
from congest_actors.scenarios.cli.application import PLACES, function_of

COMMANDS = {name: function_of(name) for name in PLACES}
FLOOD = """
async def hops(node):
    if node.input or await node.receive():
        node.broadcast(None)
        return node.round

async def echo(node):
    return node.input

async def shout(node):
    node.broadcast(["hello"])

async def divide(node):
    return 1 / 0

async def chatty(node):
    print("hello")
    return 10**5000

async def quits(node):
    raise SystemExit(0)
"""


@pytest.fixture
def congest(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    Path("flood.py").write_text(FLOOD)

    def run(line, status=0):
        with pytest.raises(SystemExit) as exit:
            main(shlex.split(line))
        printed = capsys.readouterr()
        assert exit.value.code == status, printed.err
        return printed

    return run


def test_json_follows_the_contract(congest):
    Path("roads.txt").write_text("a b 1.5\nb c 2\nx y 1\nb b 4\n")
    printed = congest("sssp roads.txt --source a --json -")
    document = json.loads(printed.out)
    assert document["format"] == 1
    assert document["graph"] == {"nodes": 5, "edges": 3, "components": 2, "total_weight": 4.5}
    assert document["nodes"]["c"] == {"distance": 3.5, "parent": "b"}
    assert document["nodes"]["x"] == {"distance": None, "parent": None}
    assert document["check"] == {"ok": True, "problem": None, "mean_stretch": 1, "max_stretch": 1}
    assert document["parameters"].items() >= {"beta": 1 / 8, "trials": 3, "seed": 0}.items()
    cost = document["cost"]
    assert 0 < cost["max_message_bits"] <= cost["bandwidth_bits"]
    for total in "rounds", "messages", "bits":
        assert cost[total] == sum(phase[total] for phase in cost["phases"])
    [note] = document["notes"]
    assert f"note: {note['text']}" in printed.err


def test_the_summary_has_stretch_phases_and_the_baseline(congest):
    summary = congest("sssp fan:16").out
    assert all(words in summary for words in ("stretch", "forest/routes", "(Bellman-Ford: 15)"))


@pytest.mark.parametrize("name", [name for name in COMMANDS if name not in ("distance", "test")])
def test_the_example_in_each_help_runs(congest, name):
    assert "Example: congest" in congest(f"{name} --help").out
    example = COMMANDS[name].__doc__.split("Example: congest")[1]
    assert congest(example.replace("16x16", "6x6")).out


def test_labels_then_distances(congest):
    Path("roads.csv").write_text('from,to,length\n"a, north",b,2\nb,c,3\nx,y,1\n')
    Path("pairs.csv").write_text('"a, north",c\nb,b\nb,x\n')
    congest("labels roads.csv --out labels.json")
    Path("roads.csv").unlink()
    assert congest("distance labels.json 'a, north' b").out == "2\n"
    assert congest("distance labels.json --pairs pairs.csv").out == "5\n0\ninf\n"
    assert "no label for the node 'q'" in congest("distance labels.json b q", 2).err


def test_flow_from_a_demand_file(congest):
    Path("roads.txt").write_text("a b 2\nb c 3\n")
    Path("demands.csv").write_text("node,demand\na,-4\nc,4\n")
    congest("flow roads.txt --demands demands.csv --json flow.json")
    document = json.loads(Path("flow.json").read_text())
    assert (document["flow"], document["total_cost"]) == ([["a", "b", 4], ["b", "c", 4]], 20)


def test_shortcuts_from_a_partition_file(congest):
    Path("parts.csv").write_text("node,part\n0,west\n1,west\n5,east\n")
    document = json.loads(congest("shortcuts fan:8 --partition parts.csv --json -").out)
    assert (document["parts"], document["nodes"]["1"]["part"]) == (2, "west")


def test_a_users_protocol(congest):
    document = json.loads(congest("run flood.py:hops grid:2x2 --source 3 --json -").out)
    assert [answer["output"] for answer in document["nodes"].values()] == [2, 1, 1, 0]
    Path("inputs.json").write_text('{"1": [7, 8]}')
    document = json.loads(congest("run flood.py:echo grid:1x2 --inputs inputs.json --json -").out)
    assert document["nodes"] == {"0": {"output": None}, "1": {"output": [7, 8]}}


def test_a_programs_prints_and_huge_outputs_leave_the_json_whole(congest):
    printed = congest("run flood.py:chatty grid:1x1 --json -")
    assert json.loads(printed.out)["check"]["ok"]
    assert "hello" in printed.err


def test_faults_on_the_command_line(congest):
    line = "run flood.py:hops cycle:6 --fail-link 0,1@0 --crash 2@1 --stop-when-silent --json -"
    outputs = [answer["output"] for answer in json.loads(congest(line).out)["nodes"].values()]
    assert outputs == [0, None, None, 3, 2, 1]
    assert "FAILED" in congest("bellman-ford cycle:6 --loss 1", 1).out


def test_a_users_mistakes_point_at_their_line(congest):
    assert "(flood.py, line 11)" in congest("run flood.py:shout cycle:3", 1).err
    error = congest("run flood.py:divide cycle:3", 1).err
    assert all(words in error for words in ("return 1 / 0", "ZeroDivisionError", "in round 0"))
    assert error.count("File ") == 1


@pytest.mark.parametrize("line", ["sssp grid:8x8", "flow grid:4x4 --random-demands --epsilon 0.1"])
def test_a_narrow_bandwidth_is_bad_input_and_a_wider_one_is_named(congest, line):
    error = congest(f"{line} --bandwidth 50 --engine direct", 2).err
    congest(f"{line} --engine direct --bandwidth {re.search(r'here ([0-9]+) bits', error)[1]}")


@pytest.mark.parametrize(
    ("content", "line", "cause"),
    [
        ("a b -1\n", "sssp g.txt", "negative"),
        ("a b 1\nb c inf\n", "sssp g.txt", "line 2"),
        ("a b 1\nb c nan\n", "sssp g.txt", "line 2"),
        ("", "sssp g.txt", "empty"),
        ("p sp 2 1\na 1 x\n", "sssp g.txt", "line 2"),
        ("", "sssp missing.txt", "missing.txt"),
        ("a b 1\n", "sssp g.txt --source z", "'z'"),
        ("", "sssp fan:8 --beta 0.6", "beta"),
        ("", "sssp fan:8 --json nowhere/out.json", "nowhere/out.json"),
        ("a b 1\n", "sssp g.txt --json g.txt", "uses that file"),
        ("", "sssp fan:8 --crash 3", "@ROUND"),
        ("", "sssp fan:8 --trace -", "only --json"),
        ("", "sssp fan:8 --beta 2/3", "beta"),
        ("", "run flood.py:quits fan:8", "sys.exit"),
        ("", "flow fan:8", "no demands"),
        ("node,demand\n0,1\n", "flow fan:8 --demands g.txt", "add up to 1"),
        ("node,part\n0,a\n2,a\n", "shortcuts fan:8 --partition g.txt", "not connected"),
        ("", "run flood.py:hop fan:8", "hops"),
        ("def broken(:\n", "run g.txt:broken fan:8", "SyntaxError"),
        ("", "distance g.txt a b", "not a labels file"),
    ],
)
def test_bad_input_is_one_line_and_status_2(congest, content, line, cause):
    Path("g.txt").write_text(content)
    printed = congest(line, 2)
    [error] = [line for line in printed.err.splitlines() if not line.startswith("note: ")]
    assert cause in error
    assert (printed.out, Path("g.txt").read_text()) == ("", content)


def test_bad_input_leaves_the_old_output(congest):
    Path("out.json").write_text("old")
    congest("sssp fan:8 --beta 7 --json out.json", 2)
    assert Path("out.json").read_text() == "old"
