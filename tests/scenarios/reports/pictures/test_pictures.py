from itertools import pairwise

import networkx as nx
import pytest
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from congest_actors import Faults, scenarios
from congest_actors.graphs import load
from congest_actors.scenarios.reports.pictures.palette import SCALE, categories_for
from tests.replay.pages import texts_in

NAME = "<b>&$x^$"
GRID = load("grid:3x4").graph


def drawn(report):
    axes = Figure().subplots()
    assert report.draw(axes) is axes
    return axes


def legend_of(axes):
    return [text.get_text() for text in axes.get_legend().get_texts()]


async def echo(node):
    return node.input


def test_the_tree_and_the_colours_are_the_answer():
    report = scenarios.bellman_ford(GRID, 0, engine="direct")
    axes = drawn(report)
    _, tree, dots, source = axes.collections
    at = {point: name for name, point in GRID.nodes(data="pos")}
    parents = {at[tuple(child)]: at[tuple(parent)] for child, parent in tree.get_segments()}
    assert parents == {name: answer["parent"] for name, answer in report.nodes.items() if name}
    farthest = max(answer["distance"] for answer in report.nodes.values())
    for point, colour in zip(dots.get_offsets(), dots.get_facecolors(), strict=True):
        assert tuple(colour) == SCALE(report.nodes[at[tuple(point)]]["distance"] / farthest)
    assert at[tuple(source.get_offsets()[0])] == 0
    assert axes.get_title("left") == "Shortest paths from 0"


def test_arrowheads_point_the_way_of_the_flow():
    graph = load("grid:1x3").graph
    axes = drawn(scenarios.flow(graph, {2: -4, 0: 4}, trials=1, engine="direct"))
    darts = [path.vertices for path in axes.collections[2].get_paths()]
    assert [dart[0, 0] == dart[:, 0].min() for dart in darts] == [True, True]
    assert legend_of(axes) == ["flow of 4", "supplies", "receives"]


def test_the_shortcut_edges_are_those_that_leave_the_parts():
    graph = load("fan:40").graph
    halves = {node: node < 20 for node in range(39)}
    report = scenarios.shortcuts(graph, halves, baseline=False, engine="direct")
    spokes = report.nodes[39]["shortcut_neighbours"]
    assert spokes
    assert all(report.nodes[name]["shortcut_neighbours"] == [39] for name in spokes)
    assert drawn(report).get_title("left") == f"2 parts, with shortcuts on {len(spokes)} edges"


def test_the_centres_of_real_clusters_are_marked_among_many_single_nodes():
    report = scenarios.ldd(load("grid:16x16").graph, engine="direct")
    at = {point: name for name, point in report.graph.nodes(data="pos")}
    marked = {at[tuple(point)] for point in drawn(report).collections[-1].get_offsets()}
    assert marked == {got["centre"] for name, got in report.nodes.items() if got["centre"] != name}
    assert [note.kind for note in report.notes] == ["small clusters"]


def test_faults_are_drawn_on_what_the_survivors_found():
    faults = Faults(crashes={1: 0}, link_failures={(4, 5): 0, (8, 9): 0})
    axes = drawn(scenarios.bellman_ford(GRID, 0, faults=faults, engine="direct"))
    assert legend_of(axes)[1:] == ["not reached", "source", "failed link", "crashed"]
    assert any("(2 lost)\nThe check failed" in text.get_text() for text in axes.texts)


@pytest.mark.parametrize("graph", [nx.empty_graph(1), nx.disjoint_union(GRID, nx.empty_graph(2))])
@pytest.mark.parametrize(
    ("scenario", "arguments", "title"),
    [
        (scenarios.sssp, [0], "aths from 0"),
        (scenarios.flow, [{}], "A flow of cost 0"),
        (scenarios.shortcuts, [], "part"),
        (scenarios.ldd, [], "A low-diameter decomposition"),
        (scenarios.cluster, [], "Heads/Tails clustering"),
        (scenarios.forest, [], "A low-stretch spanning"),
        (scenarios.mst, [], "A minimum spanning"),
        (scenarios.labels, [], "The sizes of the distance labels"),
        (scenarios.run_protocol, [echo], "The outputs of echo"),
    ],
)
def test_every_answer_is_drawn_on_odd_graphs(graph, scenario, arguments, title):
    axes = drawn(scenario(graph, *arguments, engine="direct"))
    assert title in axes.get_title("left")
    dots = {tuple(p) for each in axes.collections if each.zorder == 3 for p in each.get_offsets()}
    assert len(dots) == len(graph)


def test_names_stay_text_and_a_file_is_the_same_each_time(tmp_path):
    graph = nx.path_graph([NAME, "漢\a"])
    report = scenarios.run_protocol(graph, echo, inputs={NAME: f"_{NAME}"}, engine="direct")
    for name in "one.svg", "other.svg", "one.pdf", "other.pdf":
        report.save_picture(tmp_path / name)
    assert {NAME, f"_{NAME}", r"漢\x07"} <= texts_in(tmp_path / "one.svg")
    for ending in "svg", "pdf":
        one, other = ((tmp_path / f"{name}.{ending}").read_bytes() for name in ("one", "other"))
        assert one == other
    assert b"/Type3" not in one


def test_the_scale_darkens_steadily():
    colours = (to_rgb(SCALE(step / 16)) for step in range(17))
    greys = [0.299 * red + 0.587 * green + 0.114 * blue for red, green, blue in colours]
    assert all(lighter > darker for lighter, darker in pairwise(greys))


def test_groups_that_touch_differ_in_colour():
    graph = nx.grid_2d_graph(6, 6)
    categories = categories_for(graph, {name: name for name in graph})
    assert all(categories[one] != categories[other] for one, other in graph.edges)
