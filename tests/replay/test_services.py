"""News, changed weights, and networks that their host closes."""

import re

import networkx as nx
import pytest

from congest_actors import Ports, SteppedNetwork
from congest_actors.replay import Recorder
from tests.replay.pages import frames_in, texts_in

IDLE = 10**6


async def junction(node):
    """Takes its lightest edge; the destination has none."""
    with node.phase("serving"):
        while True:
            best = min(node.ports, key=node.weights.__getitem__)
            node.show(next_hop=Ports([] if node.input else [best]))
            while not (await node.listen())[1]:
                pass
            node.broadcast(None)
            await node.next_round()


@pytest.fixture(scope="module")
def city():
    roads, recorder = nx.Graph(), Recorder()
    roads.add_weighted_edges_from([("a", "b", 2.5), ("b", "end", 1), ("a", "end", 4)])
    with SteppedNetwork(roads, junction, inputs={"end": True}, observers=[recorder]) as network:
        network.step(IDLE)
        network.set_weight("b", "a", 5)
        network.step(IDLE)
        network.tell("b", ("open", 3))
        network.run_until_idle()
    return recorder.page(), network.cost


def test_a_closed_service_has_its_cost_and_a_chapter_for_each_piece_of_news(open_page, city):
    html, cost = city
    view = open_page(html)
    assert "closed" in view.text("#verdict")
    assert view.text("#total-rounds") == f"{cost.rounds:,}"
    assert re.search(rf"serving\s+{cost.rounds:,}\s+{cost.messages}", view.text("#summary"))
    assert int(view.tab.get_attribute("#slider", "max")) < 20
    chapters = view.text("#chapter")
    assert re.search(r"1,000,000 · Weight 2.5 → 5 on . – .\n.* · Settled", chapters)
    assert "2,000,000 · News for b: (open, 3)" in chapters


def test_weights_and_news_are_those_of_the_round_on_view(open_page, city):
    view = open_page(city[0], "#round=0&node=b")
    assert re.search(r":\s*a\s+2.5\s", view.text("#inspector"))
    assert "NEWS" not in view.text("#inspector")
    view.press("ArrowRight")
    assert re.search(r":\s*a\s+5\s", view.text("#inspector"))
    assert "the edge to a now weighs 5" in view.text("#inspector")
    assert "(open, 3)" not in view.text("#inspector")
    assert "2.5 → 5" in texts_in(view.save("svg"))
    view = open_page(city[0], f"#round={2 * IDLE}")
    assert "b (news: (open, 3))" in texts_in(view.save("svg"))
    view.press("ArrowRight")
    assert "gets news" not in view.text("#legend")


def test_a_jam_shows_whose_routes_it_changes(open_page, city):
    view = open_page(city[0], "#round=0")
    assert view.text("#heading") == "Routes by next hop: 2, of mean length 2.25"
    view.press("ArrowRight")
    assert view.text("#heading") == "Routes by next hop: 1 over the heavier edge"
    view.press("End")
    assert view.text("#heading").endswith("0 over the heavier edge, where there were 1")
    assert view.text("#explanation").endswith("from 3.5 to 6. On their new routes it is 4.")


def test_endless_news_stays_within_the_budget_and_keeps_the_last_weight():
    recorder, budget = Recorder(budget=10_000), 10_000
    with SteppedNetwork(nx.path_graph(3), junction, max_value=999, observers=[recorder]) as network:
        for count in range(500):
            network.tell(0, "x" * 100)
            network.set_weight(*[(1, 2), (2, 1)][count % 2], count)
            network.run_until_idle()
    frames = frames_in(recorder.page())
    assert sum(len(frame.to_text()) for frame in frames) <= budget
    last = {arc: w for frame in frames for arc, (_, w) in frame.extras.get("weights", {}).items()}
    assert [*last.values()] == [499]
