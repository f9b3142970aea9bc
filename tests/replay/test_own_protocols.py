"""Failed runs, `Ports`, and captions that claim only what is so."""

import re
from contextlib import suppress
from dataclasses import dataclass

import networkx as nx
import pytest

from congest_actors import Ports, run, scenarios
from congest_actors.replay import Recorder
from congest_actors.scenarios.cli import main
from tests.replay.pages import page_of, recorded, texts_in

FILE = """
from congest_actors import Ports

async def divide(node):
    with node.phase("counting"):
        node.broadcast(1)
        node.show(friends=len(await node.next_round()))
        return 1 / (len(node.ports) - 2)

async def first(node):
    return Ports([0])

def mutual(graph, outputs):
    assert all(a in outputs[b] for a in graph for b in outputs[a]), "the ends disagree"
"""


async def waits(node):
    with node.phase("greeting"):
        node.broadcast(1)
        await node.receive()
        if len(node.ports) == 2:
            await node.receive()


async def shouts(node):
    with node.phase("greeting"):
        node.broadcast(1)
        await node.receive()
        if len(node.ports) == 2:
            node.send(1, 2**999)


@pytest.mark.parametrize("engine", ["direct", "trio"])
@pytest.mark.parametrize(
    ("program", "heading", "labels"),
    [
        (waits, "Deadlock in round 1", {"1 (still waiting)"}),
        (shouts, "BandwidthExceeded in round 1", {"1 (at fault)", "port 1"}),
    ],
)
def test_a_recorder_explains_a_failure_by_itself(open_page, engine, program, heading, labels):
    recorder = Recorder()
    with suppress(Exception):
        run(nx.path_graph(3), program, engine=engine, observers=[recorder])
    view = open_page(recorder.page())
    assert (view.text("#title"), view.text("#heading")) == (program.__name__, heading)
    assert re.search(r"greeting\s+1\s+4", view.text("#summary"))
    assert {text for text in texts_in(view.save("svg")) if re.match(r"\d \(|port", text)} == labels
    view.press("ArrowLeft")
    assert view.text("#heading") == "Round 0: 4 messages"


@pytest.fixture
def page_by(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "own.py").write_text(FILE)

    def page_by(line):
        with suppress(SystemExit):
            main([*line.split(), "--report", "own.html"])
        return (tmp_path / "own.html").read_text("utf-8")

    return page_by


def test_the_commands_replay_an_exception_and_a_counterexample(open_page, page_by):
    view = open_page(page_by("run own.py:divide path:3"), "#node=1")
    assert view.text("#title") == "divide on path:3"
    assert re.search(r"division by zero, .* node 1 .*own.py, line 8", view.text("#verdict"))
    assert re.search(r"(?s)AT FAULT\s+1\n.*counting\s+1\s+4", view.text("#summary"))
    assert re.search(r"friends\s+2", view.text("#inspector"))

    view = open_page(page_by("test own.py:first --check own.py:mutual"))
    assert re.search(r"The check failed\s+mutual: the ends disagree", view.text("#verdict"))
    assert view.text("#explanation").startswith("An arrow starts")


@dataclass
class Place:
    depth: int
    edges: Ports


@pytest.mark.parametrize(
    ("wrap", "words"),
    [
        (lambda ports: ports, r"kept\s+[ac], [ac]"),
        (lambda ports: (7, [ports]), r"kept\s+\(7, \(\{[ac], [ac]\}\)\)"),
        (lambda ports: {"mine": ports}, r"kept\s+\{mine: \{[ac], [ac]\}\}"),
        (lambda ports: Place(7, ports), r"kept\s+\{depth: 7, edges: \{[ac], [ac]\}\}"),
    ],
)
def test_ports_are_drawn_and_named_wherever_they_are(open_page, wrap, words):
    async def light(node):
        value = wrap(Ports(port for port in node.ports if node.weights[port] < 9))
        node.show(kept=value)
        return value

    graph = nx.Graph()
    graph.add_weighted_edges_from([("a", "b", 1), ("b", "c", 2), ("a", "c", 9)])
    view = open_page(recorded(scenarios.run_protocol, graph, light)[0], "#node=b")
    assert view.text("#heading") == "Edges by final output: 2, of total weight 3"
    assert re.search(words, view.text("#inspector"))
    assert re.search(r"output\s.*\{[ac], [ac]\}", view.text("#inspector"))
    view.tab.select_option("#lens", "shown:kept")
    assert view.text("#heading") == "Edges by kept: 2, of total weight 3"


def test_a_users_keys_get_no_caption_of_a_shipped_protocol(open_page):
    async def merge(node):
        for level in range(3):
            node.show(level=level, tree=[0], backbone=None, coin="heads", merges=[])
            await node.next_round()
            node.show(cluster=level)
            await node.next_round()

    view = open_page(page_of(nx.path_graph(4), merge), "#round=3")
    for lens in "backbone", "coins", "clusters":
        view.tab.select_option("#lens", lens)
        assert not view.text("#explanation")
    assert view.text("#heading") == "Level 1: 1 cluster"
    assert not re.search("Forest|grows", view.text("#chapter"))


def test_a_passed_check_is_named(open_page):
    async def quiet(node):
        pass

    def lenient(graph, outputs):
        return True

    for check, words in (lenient, r"check passed\s+lenient"), (None, "No check was given"):
        html, _ = recorded(scenarios.run_protocol, nx.path_graph(2), quiet, check=check)
        assert re.search(words, open_page(html).text("#verdict"))
