"""What the page tells of exact paths and of the certified flow."""

import re
from math import ceil

import networkx as nx
import pytest

from congest_actors import RoundLimit, scenarios
from congest_actors.graphs import load
from congest_actors.replay import Recorder
from tests.replay.pages import recorded, texts_in


def test_the_skeleton_is_built_and_corrected_while_bellman_ford_crawls(open_page):
    graph = load("strip:2x60").graph
    html, document = recorded(scenarios.sssp, graph, 0, epsilon=0, method="skeleton")
    view = open_page(html)
    texts = texts_in(view.save("svg"))
    assert "tree of parents: 121" in texts
    (crawled,) = (int(text.split()[-1]) for text in texts if text.startswith("Bellman-Ford: "))
    hops = nx.single_source_shortest_path_length(graph.subgraph(range(120)), 0)
    assert 0 < crawled <= sum(far <= document["cost"]["rounds"] for far in hops.values()) < 120
    assert any(text.endswith("(Bellman-Ford's front)") for text in texts)

    story = "\n".join(view.headings("#chapter"))
    assert re.search(r"(?s)The skeleton: \d+ cells, joined by \d+ links.*tree of parents", story)
    view.tab.select_option("#lens", "corrections")
    assert "0 wrong turns, and exact at 121 of 121 nodes" in view.text("#heading")


def test_relays_eliminate_on_the_way_up_and_distances_come_down(open_page):
    graph = load("canopy:64").graph
    options = {"epsilon": 0, "method": "elimination", "plain_relaxation": False}
    story = "\n".join(
        open_page(recorded(scenarios.sssp, graph, 0, **options)[0]).headings("#chapter")
    )
    *_, halfway, top = map(int, re.findall(r"Relays eliminate: (\d+) of 127 nodes left", story))
    assert top < halfway < 127
    assert top < 30
    assert re.search(r"(?s)nodes left.*Distances: known at \d+ of 127", story)


def test_wrong_turns_are_counted_against_the_true_distances(open_page):
    async def guess(node):
        """The long way round a triangle, and then the short one."""
        near, far = sorted(node.ports, key=node.weights.__getitem__)
        if node.input:
            node.show(distance=0, parent=None, front=0)
        elif node.weights[far] == 5:
            node.show(distance=5, parent=far)
            await node.next_round()
            node.show(distance=2, parent=near)
        else:
            node.show(distance=1)

    graph = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1}), (0, 2, {"weight": 5})])
    html, _ = recorded(scenarios.run_protocol, graph, guess, inputs={0: True})
    view = open_page(html, "#round=0")
    assert view.text("#heading") == "The tree of parents: 1 wrong turn, and exact at 2 of 3 nodes"


def test_the_bounds_close_in_the_users_units(open_page):
    graph = nx.disjoint_union(load("grid:3x4").graph, nx.Graph([(0, 1, {"weight": 0.25})]))
    demands = {0: -1.5, 3: 1, 8: -2, 11: 2.5, 12: -3, 13: 3}
    html, document = recorded(scenarios.flow, graph, demands, epsilon=0.05)
    view = open_page(html)
    texts = texts_in(view.save("svg"))
    shown = dict(text.split(": ") for text in texts if " bound: " in text)
    for bound, field in ("upper bound", "total_cost"), ("lower bound", "lower_bound"):
        assert abs(float(shown[bound].replace(",", "")) - document[field]) < 0.01
    proven = ceil(1000 * document["total_cost"] / document["lower_bound"]) / 1000
    assert view.text("#heading") == f"The flow is proven within {proven:g} times the least"
    assert "potential" in view.text("#legend")


def test_a_run_that_broke_off_claims_no_true_distances(open_page):
    recorder = Recorder()
    with pytest.raises(RoundLimit):
        scenarios.sssp(load("strip:2x60").graph, 0, epsilon=0, max_rounds=9, observers=[recorder])
    view = open_page(recorder.page())
    assert view.tab.locator("#chart").is_hidden()
    assert not [heading for heading in view.headings("#lens") if "exact" in heading]
