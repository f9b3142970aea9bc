import json
import math
from random import Random

import networkx as nx
import pytest

from congest_actors.graphs import load
from tests.graphs.samples import counts_of

CITIES = {
    "Aachen": (6.08, 50.78),
    "Berlin": (13.40, 52.52),
    "Hamburg": (9.99, 53.55),
    "München": (11.58, 48.14),
    "Dresden": (13.74, 51.05),
}


def km(start, end):
    """By the spherical law of cosines, which the reader does not use."""
    x, y, u, v = map(math.radians, (*start, *end))
    return 6371 * math.acos(math.sin(y) * math.sin(v) + math.cos(y) * math.cos(v) * math.cos(x - u))


def cities(length, **about):
    nodes = [{"id": name, "pos": point} for name, point in CITIES.items()]
    links = [
        {"source": a, "target": b, "dist": round(length(CITIES[a], CITIES[b]), 2)}
        for a, b in nx.complete_graph(CITIES).edges
    ]
    return json.dumps({"graph": about, "nodes": nodes, "links": links})


@pytest.mark.parametrize("unit", [1, 1000, 0.6214])
@pytest.mark.parametrize("detour", [0, 0.25])
def test_lengths_that_follow_great_circles_show_degrees(saved, unit, detour):
    rng = Random(0)
    path = saved(cities(lambda a, b: km(a, b) * unit * rng.uniform(1, 1 + detour)))
    for weight in None, "unit":
        loaded = load(path, weight=weight)
        assert loaded.graph.graph["geographic"]
        assert counts_of(loaded)["geographic"] == 5


@pytest.mark.parametrize(
    "length", [math.dist, lambda a, b: 100 * math.dist(a, b), lambda a, b: 400, lambda a, b: 0]
)
def test_small_coordinates_alone_do_not(saved, length):
    assert not load(saved(cities(length))).graph.graph.get("geographic")


def test_a_file_that_says_so_is_believed(saved):
    assert not load(saved(cities(km, geographic=False))).graph.graph["geographic"]
    assert load(saved(cities(math.dist, crs="EPSG:4326"))).graph.graph["geographic"]


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml])
@pytest.mark.parametrize("geographic", [True, False])
def test_the_mark_survives_saving(tmp_path, write, geographic):
    graph = nx.Graph([(0, 1)], geographic=geographic)
    graph.add_nodes_from([(0, {"x": 6.0, "y": 50.0}), (1, {"x": 13.0, "y": 52.0})])
    write(graph, tmp_path / "map")
    assert load(tmp_path / "map").graph.graph["geographic"] is geographic
