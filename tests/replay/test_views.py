"""Faults on the page, small windows, saved views, and the page inside a notebook."""

import re

import networkx as nx
import pytest
from PIL import Image

from congest_actors import Faults, scenarios
from congest_actors.graphs import load
from congest_actors.replay import Recorder
from tests.replay.pages import frames_in, recorded, texts_in

NAME = "<b>&$x^"
FAULTS = Faults(loss=0.2, crashes={7: 3, 8: 500}, link_failures={(0, 1): 2})


async def chat(node):
    for _ in range(30):
        node.broadcast(1)
        await node.next_round()


@pytest.fixture(scope="module")
def faulty():
    return recorded(scenarios.run_protocol, load("grid:3x4").graph, chat, faults=FAULTS)


@pytest.fixture(scope="module")
def named():
    graph = nx.relabel_nodes(load("grid:3x4").graph, {0: NAME, 5: "bell\a"})
    html, _ = recorded(scenarios.bellman_ford, graph, NAME)
    return html


def test_losses_stay_exact_past_the_budget(faulty):
    graph, thin = load("grid:3x4").graph, Recorder(budget=2000)
    html, document = recorded(scenarios.run_protocol, graph, chat, recorder=thin, faults=FAULTS)
    assert len(frames_in(html)) < len(frames_in(faulty[0]))
    assert sum(frame.lost.total() for frame in frames_in(html)) == document["lost_messages"] > 0


def test_faults_appear_in_their_round(open_page, faulty):
    html, document = faulty
    view = open_page(html, "#round=1&node=7")
    assert not re.search("crashed|failed link", view.text("#legend") + view.text("#inspector"))
    view.press("ArrowRight")
    assert re.findall("crashed|failed link", view.text("#legend")) == ["failed link"]
    view.press("ArrowRight")
    assert "crashed" in view.text("#legend")
    assert "It crashed in round 3." in view.text("#inspector")
    view.press("End")
    assert view.text("#sent").endswith(f", {document['lost_messages']} lost")
    assert re.findall(r"Node \d+ crashes", view.text("#summary")) == ["Node 7 crashes"]
    view.tab.select_option("#lens", "losses")
    assert view.text("#heading").startswith(f"{document['lost_messages']} of ")


def test_a_message_on_a_failed_link_is_listed_as_lost(open_page, faulty):
    view = open_page(faulty[0], "#round=5&node=0")
    assert re.search(r"Round 5 to 1, \d+ bits, lost", view.text("#inspector"))


def test_a_narrow_window_cuts_nothing_and_squashes_nothing(open_page):
    html, _ = recorded(scenarios.sssp, load("grid:5x5").graph, 0, trials=1)
    view = open_page(html, width=420)
    too_wide = "[...document.querySelectorAll(it)].filter((e) => e.scrollWidth > e.clientWidth + 1)"
    assert not view.once_painted(f"{too_wide}.map((e) => e.id)", "html, h1, #heading, #controls")
    stage = view.tab.locator("#stage").bounding_box()
    assert stage["height"] == pytest.approx(stage["width"], rel=0.1)


def test_the_view_is_saved_with_its_heading_names_and_legend(open_page, named):
    view = open_page(named, "#round=2")
    expected = {view.text("#heading"), f"{NAME} (source)", "bell\ufffd", "distance"}
    assert expected <= texts_in(view.save("svg"))
    with Image.open(view.save("png")) as image:
        assert max(image.size) == 3000
        assert (162, 218, 55) in {colour for _, colour in image.convert("RGB").getcolors(2**24)}


def test_the_page_plays_and_saves_inside_a_notebooks_frame(tab, named):
    tab.goto("about:blank")
    tab.set_content(named._repr_html_())
    frame = tab.frame_locator("iframe")
    frame.locator("#round", has_text="Round").wait_for()
    frame.locator("#back").click()
    frame.locator("#heading", has_text="Distances").wait_for()
    for ending in "png", "svg":
        with tab.expect_download() as download:
            frame.locator(f"#save-{ending}").click()
    assert f"{NAME} (source)" in texts_in(download.value.path())
