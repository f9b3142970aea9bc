"""`congest test`, `Ports`, invariants and the newer faults, on the command line."""

import json
from pathlib import Path

import networkx as nx
import pytest

MINE = """
from congest_actors import Ports

async def first_wave(node):
    inbox = {} if node.input else await node.receive()
    node.broadcast(None)
    node.show(reached=True)
    return node.round, Ports(list(inbox)[:1])

def is_bfs(graph, outputs, result):
    import networkx as nx
    [source] = [name for name in graph if result.inputs[name]]
    hops = nx.single_source_shortest_path_length(graph, source)
    return all(outputs[v][0] == hops[v] and outputs[v][1] <= set(graph[v]) for v in graph)

def few_reached(graph, round, states):
    assert sum(map(len, states.values())) < 4, "too many"

async def lives(node):
    node.storage["lives"] = node.storage.get("lives", 0) + 1
    heard = 0
    while node.round < 10:
        node.broadcast(None)
        heard += len(await node.next_round())
    return node.storage["lives"], heard
"""


@pytest.fixture(autouse=True)
def _mine(command):
    Path("mine.py").write_text(MINE)


def test_the_status_says_whether_a_counterexample_was_found(command):
    line = "test mine.py:first_wave --check mine.py:is_bfs --examples 30"
    assert "No counterexample in 30 runs" in command(f"{line} cycle grid:2x2").out
    assert "first_wave fails on 2 nodes" in command(f"{line} --delay 1 --report a.html", 1).out
    assert Path("a.html").stat().st_size


def test_ports_are_names_in_checks_files_summaries_and_pictures(command):
    files = "--json a.json --save-graph a.graphml --picture a.svg"
    summary = command(
        f"run mine.py:first_wave path:3 --weight unit --check mine.py:is_bfs {files}"
    ).out
    assert json.loads(Path("a.json").read_text())["nodes"]["2"] == {"output": [2, ["1"]]}
    assert all(marked for _, _, marked in nx.read_graphml("a.graphml").edges(data="in_tree"))
    assert "The 2 edges of first_wave, of weight 2" in Path("a.svg").read_text()
    assert all(words in summary for words in ("2, of total weight 2", "[2, ['1']] at node 2"))


def test_an_invariant_ends_the_run_in_its_round(command):
    error = command("run mine.py:first_wave path:6 --invariant mine.py:few_reached", 1).err
    assert error.startswith("InvariantBroken: round 3: few_reached: too many")


def test_faults_that_end(command):
    faults = "--crash 0@1..2 --crash 0@3..5 --fail-link 1,2@0..2 --drop 2,1@5..6 --anonymous"
    document = json.loads(command(f"run mine.py:lives path:3 {faults} --json -").out)
    assert [node["output"] for node in document["nodes"].values()] == [[3, 5], [1, 14], [1, 8]]
    assert document["parameters"]["faults"]["crashes"] == {"0": "1..2,3..5"}


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("run mine.py:lives path:3 --crash 0@5..5", "empty"),
        ("run mine.py:lives path:3 --crash 0@1..5 --crash 0@4", "1..5 and 4 for 0 overlap"),
        ("run mine.py:lives path:3 --drop 0,2@1", "not an edge"),
        ("run mine.py:lives path:3 --drop 0,1@1...2", "@FROM..TO"),
        ("run mine.py:lives path:3 --delay -1", "delay"),
        ("mst path:3 --anonymous", "needs ids"),
    ],
)
def test_bad_faults(command, line, cause):
    assert cause in command(line, 2).err


def test_directed_distances_and_files_follow_the_arcs(command):
    line = "bellman-ford cycle:4 --weight unit --directed --json -"
    for ending in "json", "gml", "graphml", "gexf":
        document = json.loads(command(f"{line} --save-graph a.{ending}").out)
        assert [node["distance"] for node in document["nodes"].values()] == [0, 1, 2, 3]
        again = json.loads(command(f"bellman-ford a.{ending} --directed --json -").out)
        assert again["nodes"] == document["nodes"]
    assert command("bellman-ford grid:2x2 --directed").err.count("no directions") == 1
