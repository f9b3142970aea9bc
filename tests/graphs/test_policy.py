import copy
import math
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

from congest_actors import run, scenarios
from congest_actors.errors import InputError
from congest_actors.graphs import clean, csv_cell, find_node, plain_text
from tests.graphs.samples import counts_of, weights_of


def one_edge(**attributes):
    return nx.Graph([("a", "b", attributes)])


def test_each_change_is_counted_and_the_argument_is_untouched():
    a, b, c = (0, 0), (0, 1), (1, 1)
    graph = nx.MultiDiGraph()
    graph.add_weighted_edges_from([(a, b, 3), (a, b, 2), (b, a, 4), (b, c, 0), (c, c, 1)])
    graph.add_node("alone")
    before = copy.deepcopy(graph)
    loaded = clean(graph)
    assert nx.utils.graphs_equal(graph, before)
    assert type(loaded.graph) is nx.Graph
    assert list(loaded.graph) == list(graph)
    assert weights_of(loaded.graph) == {(a, b): 2, (b, c): 0}
    assert counts_of(loaded) == {"self-loops": 1, "directed": 4, "parallel": 2}
    assert all(str(note.count) in note.text for note in loaded.notes)


@pytest.mark.parametrize("graph", [one_edge(weight=0), one_edge(weight=2.5), nx.empty_graph(1)])
def test_graph_that_meets_the_policy_is_not_copied(graph):
    assert clean(graph).graph is graph


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        (2.0, 2),
        (" 2.5 ", 2.5),
        (np.int64(2**62 + 1), 2**62 + 1),
        (np.float32(0.5), 0.5),
        (np.float64(3), 3),
        (Fraction(1, 4), 0.25),
        (Decimal("7"), 7),
    ],
)
def test_weights_become_python_numbers(given, expected):
    weight = clean(one_edge(weight=given)).graph.edges["a", "b"]["weight"]
    assert (weight, type(weight)) == (expected, type(expected))


@pytest.mark.parametrize("weight", [-1, -0.5, math.nan, math.inf, 1e200, 10**400, "far", [1], 1j])
def test_bad_weight_names_its_edge(weight):
    with pytest.raises(InputError, match="bad weight on the edge from 'a' to 'b'"):
        clean(one_edge(weight=weight))


@pytest.mark.parametrize(("weight", "expected"), [(None, 3), ("cost", 2), ("TIME", 4), ("unit", 1)])
def test_choice_of_weight(weight, expected):
    graph = one_edge(cost=2, LENGTH=3, time=4)
    assert weights_of(clean(graph, weight=weight).graph) == {("a", "b"): expected}


CALLS = {
    "clean": lambda graph, **options: clean(graph, **options),
    "run": lambda graph, **options: run(graph, idle, engine="direct", **options),
    "scenario": lambda graph, **options: scenarios.bellman_ford(graph, "a", **options),
}


async def idle(node):
    return None


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("attribute", ["weight", "length"])
def test_none_for_a_weight_takes_the_usual_one_and_says_so(call, attribute):
    def said(graph, **options):
        return [n.text for n in CALLS[call](graph, **options).notes if n.kind == "weights-used"]

    graph = one_edge(**{attribute: 3})
    (text,) = said(graph, weight=None)
    assert 'weight="unit"' in text
    assert not said(graph)
    assert not said(graph, weight="unit")
    assert not said(one_edge(colour=3), weight=None)


def test_unweighted_graph_is_noted_with_what_it_has():
    (note,) = clean(one_edge(time=4)).notes
    assert note.kind == "unit-weights"
    assert "'time'" in note.text


def test_absent_attribute_lists_those_present():
    with pytest.raises(InputError, match="no edge attribute 'km': the edges have 'weight', 'time'"):
        clean(one_edge(weight=1, time=4), weight="km")


def test_partly_missing_weight_needs_filling():
    graph = nx.path_graph(4)
    graph.edges[1, 2]["weight"] = 5
    with pytest.raises(InputError, match=r"missing on 2 of 3 edges.*--fill-weight"):
        clean(graph)
    loaded = clean(graph, fill=0.0)
    assert list(weights_of(loaded.graph).values()) == [0, 5, 0]
    assert counts_of(loaded) == {"filled": 2}
    with pytest.raises(InputError, match="--fill-weight: '-1' is negative"):
        clean(graph, fill=-1)


def test_geo_weights():
    graph = nx.path_graph(3)
    with pytest.raises(InputError, match="needs coordinates"):
        clean(graph, weight="geo")
    graph.add_nodes_from([(0, {"lon": 10, "lat": 0}), (1, {"lon": "10", "lat": "90"})])
    with pytest.raises(InputError, match="coordinates is missing on 1 of 2 edges"):
        clean(graph, weight="geo")
    weights = weights_of(clean(graph, weight="geo", fill=1).graph)
    assert weights == {(0, 1): pytest.approx(10_007, abs=1), (1, 2): 1}
    graph.nodes[1]["lat"] = 4_000_000
    with pytest.raises(InputError, match="needs longitudes and latitudes"):
        clean(graph, weight="geo")


@pytest.mark.parametrize(("graph", "cause"), [(nx.Graph(), "empty"), ([(0, 1)], "got list")])
def test_what_is_no_network(graph, cause):
    with pytest.raises(InputError, match=cause):
        clean(graph)


def test_node_is_found_by_id_then_by_unique_label():
    graph = nx.Graph()
    labels = {1: "2", 2: "Zürich", 3: "None", 4: "None"}
    graph.add_nodes_from((node, {"label": label}) for node, label in labels.items())
    assert [find_node(graph, name) for name in ("2", "Zürich", "Zu\u0308rich")] == [2, 2, 2]
    with pytest.raises(InputError, match="2 nodes are called 'None'; use an id: '3', '4'"):
        find_node(graph, "None")
    with pytest.raises(InputError, match="no node 'zurich'; did you mean 'Zürich'"):
        find_node(graph, "zurich")


def test_names_stay_text():
    assert plain_text("Köln\x1b[2J\n\u202e") == r"Köln\x1b[2J\n\u202e"
    assert [csv_cell(name) for name in ("=1+1", " @x", "-1+2", "\t=1", -7, "a-b")] == [
        "'=1+1",
        "' @x",
        "'-1+2",
        r"\t=1",
        "-7",
        "a-b",
    ]
