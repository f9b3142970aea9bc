"""Delays, outages that end, directions, chosen ports and anonymous nodes."""

import json
import re

import networkx as nx
import pytest

from congest_actors import Faults, protocols, run
from congest_actors.replay import Recorder
from tests.replay.pages import frames_in, page_of, recording_in, texts_in


async def stream(node):
    """Returns how long each message took."""
    taken = {}
    while node.round < 60:
        if node.input and node.round < 10:
            node.broadcast(node.round)
        for sent in (await node.receive(node.round + 1 if node.input else 60)).values():
            taken[sent] = node.round - sent
    return taken


@pytest.mark.parametrize("seed", range(4))
def test_a_late_message_is_recorded_with_its_real_arrival(seed):
    recorder, faults = Recorder(), Faults(delay=5, loss=0.2)
    options = {"inputs": {0: True}, "faults": faults, "seed": seed, "observers": [recorder]}
    taken = run(nx.path_graph(2), stream, engine="direct", **options).outputs[1]
    frames = [frame for frame in frames_in(recorder.page()) if not frame.lost]
    assert {f.first: max(f.extras.get("late", {}).values(), default=1) for f in frames} == taken
    assert max(taken.values()) > 1


def test_a_late_message_is_in_flight_until_it_arrives(open_page):
    recorder = Recorder()
    options = {"inputs": {0: True}, "faults": Faults(delay=5), "observers": [recorder]}
    arrival = 9 + run(nx.path_graph(2), stream, **options).outputs[1][9]
    view = open_page(recorder.page(), f"#round={arrival - 1}&node=1")
    assert view.text("#heading") == f"Round {arrival - 1}: 0 messages, and 1 still under way"
    assert f"9, due in round {arrival}" in texts_in(view.save("svg"))
    assert re.search(rf"Round 9 from 0, \d+ bits, due in round {arrival}", view.text("#inspector"))
    view.press("ArrowRight")
    assert view.text("#heading") == f"Round {arrival}: 0 messages"


async def insomniac(node):
    node.show(born=node.round, **({} if node.round else {"first_life": True}))
    node.broadcast(None)
    while node.round < (5 if node.input else 100):
        await node.receive(5 if node.input else 100)


OUTAGES = Faults(
    crashes={1: [range(1, 20), range(70, 200)], 3: 50},
    link_failures={(0, 1): range(30, 40)},
    drops={(2, 1): range(50, 60)},
)


def test_nodes_and_links_come_back_and_old_state_is_gone(open_page):
    html = page_of(nx.path_graph(4), insomniac, faults=OUTAGES, inputs={3: True})
    view = open_page(html, "#round=1&node=1")
    assert re.search(r"(?s)BEFORE THE CRASH.*first_life.*never read", view.text("#inspector"))
    legends = []
    for _ in range(6):
        legends += re.findall("crashed|failed link|drops|came back", view.text("#legend"))
        view.press("PageDown")
    assert legends == ["crashed", "came back", "failed link", "came back", "drops", "came back"]
    assert "Node 3" not in view.text("#summary")  # It had returned.
    assert "Messages from 2 to 1 are dropped" in view.text("#summary")

    view = open_page(html, "#round=20&node=1")
    assert re.search(r"(?s)restarted in round 20.*born\s+20", view.text("#inspector"))
    assert "first_life" not in view.text("#inspector")


def test_distances_follow_the_arcs(open_page):
    async def program(node):
        return await protocols.bellman_ford(node, bool(node.input), directed=True)

    graph, recorder = nx.DiGraph(), Recorder()
    graph.add_weighted_edges_from([("s", "a", 5), ("a", "s", 2), ("a", "b", 3), ("b", "s", 1)])
    options = {"inputs": {"s": True}, "stop_when_silent": True, "observers": [recorder]}
    paths = run(graph, program, directed=True, **options).outputs
    nodes = {name: {"distance": path.distance} for name, path in paths.items()}
    view = open_page(recorder.page({"parameters": {"source": "s"}, "nodes": nodes}), "#node=a")
    assert view.text("#heading") == "The final tree: every path is a shortest one"
    for expected in r"true distance\s+5", r"arc out\s+arc in", r"s\s+2\s+5\s", r"b\s+3\s+–\s":
        assert re.search(expected, view.text("#inspector"))
    arrowheads = view.save("svg").read_text().count('stroke="#1c2433" stroke-width="2.3"')
    assert arrowheads == graph.number_of_edges()

    nodes["b"]["distance"] = 1
    view = open_page(recorder.page({"parameters": {"source": "s"}, "nodes": nodes}))
    assert "below the true ones" in view.text("#heading")


def test_chosen_ports_keep_their_counts_and_anonymous_nodes_have_no_ids(open_page):
    async def uneven(node):
        for count in range(len(node.ports)):
            for port in node.ports[count:]:
                node.send(port, None)
            await node.next_round()

    for order in [1, 2, 3], [3, 2, 1]:
        html = page_of(nx.star_graph(3), uneven, ports={0: order}, anonymous=True)
        panel = open_page(html, "#node=0").text("#inspector")
        rows = re.findall(r"(\d):\s*(\d)\s+1\s+(\d)\s+1", panel)
        assert rows == [(str(port), str(order[port]), str(port + 1)) for port in range(3)]
        assert not re.search(r"\bid\b", panel)
        assert json.loads(recording_in(html))[0]["network"]["ids"] is None
