import json
import re
from collections import Counter
from random import Random

import networkx as nx
import pytest

from congest_actors import Deadlock, InputError, Ports, run, scenarios
from congest_actors.graphs import load
from congest_actors.replay import Recorder
from congest_actors.replay.frames import Frame
from tests.replay.pages import frames_in, page_of, recorded, recording_in

KNOWN_KEYS = """backbone cluster level tree coin merges part routes distance parent inflow
eliminated outline cell centre skeleton front potential upper_bound lower_bound"""
MARKUP = "</script><b>x"


def whole_run(frames):
    total = Frame(0, 0, 0, Counter(), {}, landmark=False)
    for frame in frames:
        total.extend(frame)
    return total


async def chatter(node):
    for count in range(400):
        node.send(node.rng.choice(node.ports), count)
        if count % 100 == 37:
            node.show(stage=count)
        await node.next_round()


async def greet(node):
    node.broadcast(node.id)
    node.show(mood="curious")
    inbox = await node.next_round()
    await node.receive(until=10**9)
    node.show(mood="content", friends=len(inbox))
    return len(inbox)


def test_recording_changes_no_result():
    graph = load("grid:4x4").graph
    watched = scenarios.sssp(graph, 0, engine="direct", observers=[Recorder(budget=20_000)])
    assert watched.to_json() == scenarios.sssp(graph, 0, engine="direct").to_json()


def test_engines_give_the_same_page():
    recorder, graph = Recorder(), nx.petersen_graph()
    run(graph, greet, engine="trio", observers=[recorder])
    assert recorder.page() == page_of(graph, greet)


def test_past_the_budget_totals_and_phase_snapshots_stay_exact():
    graph, budget = nx.cycle_graph(20), 15_000
    full = frames_in(page_of(graph, chatter))
    html = page_of(graph, chatter, Recorder(budget))
    thinned = frames_in(html)
    assert sum(len(frame.to_text()) for frame in thinned) <= budget
    assert 20 < len(thinned) < len(full) / 2
    assert thinned[0].mail
    assert not thinned[-1].mail
    assert whole_run(thinned) == whole_run(full)
    assert [frame.last for frame in thinned if frame.shown] == [37, 137, 237, 337]


def test_whatever_is_shown_stays_within_the_budget_and_is_copied():
    async def boast(node):
        items = [node.id]
        node.show(items=items)
        items.append(items)
        for count in range(100):
            node.show(cyclic=items, noise=node.rng.randbytes(2000).hex(), **{f"key {count}": node})
            await node.next_round()

    html = page_of(nx.path_graph(10), boast, Recorder(budget=200_000))
    facts, _ = json.loads(recording := recording_in(html))
    assert len(recording) < 200_000
    assert facts["leftOut"] > 0
    shown = whole_run(frames_in(html)).shown
    assert shown["items"] == {node: [id] for node, id in enumerate(facts["network"]["ids"])}


def test_a_page_needs_a_run():
    with pytest.raises(InputError, match="nothing is recorded"):
        Recorder().page()


@pytest.fixture(scope="module")
def shortest_paths():
    return recorded(scenarios.sssp, load("grid:5x6").graph, 0, trials=1)


def test_the_figures_equal_the_documents(open_page, shortest_paths):
    html, document = shortest_paths
    view, cost = open_page(html), document["cost"]
    for total in "rounds", "messages", "bits":
        assert view.text(f"#total-{total}") == f"{cost[total]:,}"
    assert view.text("#sent") == f"{cost['messages']:,} messages sent"
    summary = view.text("#summary")
    for phase in cost["phases"]:
        row = phase["name"].replace("/", " › "), f"{phase['rounds']:,}", f"{phase['messages']:,}"
        assert re.search(r"\s+".join(map(re.escape, row)), summary)
    assert re.search(rf"Bellman-Ford\s+{document['bellman_ford_rounds']}\n", summary)
    assert f"up to {document['check']['max_stretch']:.4g} times" in view.text("#heading")


def test_stepping_changes_the_picture(open_page, shortest_paths):
    view = open_page(shortest_paths[0], "#round=2")
    before = view.picture()
    view.tab.click("#back")
    assert view.text("#round").startswith("Round 1 of")
    assert view.picture() != before
    view.press("ArrowRight", "ArrowRight", "ArrowLeft")
    assert view.picture() == before


def test_the_chapters_tell_the_story_and_every_view_draws(open_page, shortest_paths):
    view = open_page(shortest_paths[0])
    story = "\n".join(view.headings("#chapter"))
    assert re.search("(?s)The backbone.*Level 0: 30 clusters.*A part of.*The final tree", story)
    view.tab.select_option("#lens", "clusters")
    assert "starts a wave" in view.text("#explanation")
    assert all(view.headings("#lens"))
    view.press("Home")
    assert all(view.headings("#lens"))


def test_play_skips_idle_rounds_and_stops_at_the_end(open_page):
    view = open_page(page_of(nx.path_graph(3), greet))
    view.tab.select_option("#speed", "5")
    view.tab.click("#play")
    view.picture()  # The button changes with the next paint.
    view.tab.wait_for_function("() => document.getElementById('play').textContent === 'Play'")
    assert view.text("#round") == "Round 1,000,000,000 of 1,000,000,000"
    view.tab.locator("#slider").fill("0")
    assert view.text("#round").startswith("Round 0 of")


def test_pan_zoom_and_a_click_on_a_node(open_page):
    graph = nx.path_graph(["west", "middle", "east"])
    nx.set_node_attributes(graph, {name: (x, 0) for x, name in enumerate(graph)}, "pos")
    view = open_page(page_of(graph, greet), "#round=0")
    fitted, box, mouse = view.picture(), view.tab.locator("#stage").bounding_box(), view.tab.mouse
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    view.press("+")
    assert view.picture() != fitted
    mouse.move(x, y)
    mouse.down()
    mouse.move(x + 80, y + 50)
    mouse.up()
    mouse.click(x + 80, y + 50)
    assert view.text("#inspector h2") == "middle"
    for expected in r"mood\s+curious", "Round 0 from west", "Round 0 to east", r"output\s+2":
        assert re.search(expected, view.text("#inspector"))
    view.press("Escape", "0")
    assert view.picture() == fitted


def test_a_programs_own_keys_colour_the_nodes(open_page):
    view = open_page(page_of(nx.star_graph(4), greet))
    view.tab.select_option("#lens", "shown:mood")
    assert view.text("#legend") == "content × 5"
    view.tab.select_option("#lens", "shown:friends")
    assert view.text("#legend").split() == ["friends", "1", "4"]


def test_markup_in_names_keys_and_phases_stays_text(open_page):
    async def mischief(node):
        with node.phase(MARKUP):
            node.broadcast(None)
            node.show(**{MARKUP: MARKUP})
            await node.next_round()
        return MARKUP

    html, _ = recorded(scenarios.run_protocol, nx.Graph([(MARKUP, "$script")]), mischief)
    view = open_page(html)
    view.tab.fill("#search", MARKUP)
    assert view.text("#inspector h2") == MARKUP
    assert view.text("#legend") == f"{MARKUP} × 2"
    assert view.tab.locator("b", has_text=re.compile("^x")).count() == 0


def test_a_thinned_page_says_so_and_keeps_its_totals(open_page):
    view = open_page(page_of(nx.cycle_graph(20), chatter, Recorder(budget=15_000)), "#node=3")
    assert "snapshots and totals in place of single messages" in view.text(".notice")
    assert view.text("#sent").startswith("8,000 messages sent")
    assert re.search(r"Rounds \d+–\d+ (to|from) [24], \d+ message", view.text("#inspector"))


def test_the_shortcut_edges_of_a_chosen_part(open_page):
    halves = {node: node < 20 for node in range(39)}
    html, _ = recorded(scenarios.shortcuts, load("fan:40").graph, halves)
    view = open_page(html, "#node=0")
    assert re.fullmatch(r"A part of 20 nodes, with \d+ shortcut edges", view.text("#heading"))
    assert " of 2 parts borrowed" in view.text("#explanation")  # The hub is in neither.
    assert re.search(r"parts\s+2\n", view.text("#summary"))


def test_heads_and_tails_merge_into_one_cluster(open_page):
    view = open_page(recorded(scenarios.cluster, nx.cycle_graph(12))[0])
    story = "\n".join(view.headings("#chapter"))
    heads, tails = re.search(r"tossed: (\d+) heads?, (\d+) tail", story).groups()
    assert int(heads) + int(tails) == 12
    assert "Tails have joined heads: 1 cluster\n" in story


def test_a_flow_on_a_real_network(open_page):
    graph = load("topohub:sndlib/germany50").graph
    first, *_, last = graph
    html, document = recorded(scenarios.flow, graph, {first: -7, last: 7}, trials=1)
    view = open_page(html, "#node=Berlin")
    assert view.text("#heading") == f"The flow, on {len(document['flow'])} edges"
    assert "flow, up to 7" in view.text("#legend")
    assert view.text("#inspector h2") == "Berlin"


def test_a_failed_run_is_replayed_up_to_its_error(open_page):
    async def stuck(node):
        node.broadcast(1)
        await node.receive()
        await node.receive()

    recorder = Recorder()
    with pytest.raises(Deadlock) as caught:
        run(nx.path_graph(3), stuck, observers=[recorder])
    recorder.failed(caught.value)
    view = open_page(recorder.page())
    assert str(caught.value) in view.text("#verdict")
    assert view.text("#sent") == "4 messages sent"


@pytest.mark.parametrize(
    "graph", [nx.empty_graph(1), nx.disjoint_union_all([nx.star_graph(5), nx.empty_graph(3)])]
)
@pytest.mark.parametrize("with_ports", [0, 3])
def test_odd_graphs_and_odd_values_under_the_known_keys(open_page, graph, with_ports):
    odd = [None, -1, 0, 1.5, 2**80, "x", [0, "y", 99], {0: None}, {"z": {"parent": 0}}, True]
    odd += [Ports([0]), Ports([99, "x"]), (Ports(), {"y": Ports([0])})] * with_ports

    async def confuse(node):
        rng = Random(node.id)
        for _ in range(3):
            node.show(**{key: rng.choice(odd) for key in KNOWN_KEYS.split()})
            await node.next_round()

    view = open_page(page_of(graph, confuse), "#node=0")
    assert all(view.headings("#lens"))
    assert "inflow" in view.text("#inspector")
