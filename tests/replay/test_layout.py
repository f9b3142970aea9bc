from itertools import combinations
from math import dist

import networkx as nx
import pytest

from congest_actors.graphs import load
from congest_actors.replay.layout import lay_out


def test_a_grid_without_coordinates_comes_out_square_and_upright():
    graph = nx.grid_2d_graph(6, 9)
    points = lay_out(graph)
    for one, other in graph.edges:
        across, along = sorted(abs(a - b) for a, b in zip(points[one], points[other], strict=True))
        assert across < 0.25
        assert 0.9 < along < 1.5


def test_no_two_nodes_share_a_spot_in_any_component():
    shapes = [nx.star_graph(9), nx.path_graph(2), nx.empty_graph(3), *[nx.complete_graph(3)] * 2]
    points = lay_out(nx.disjoint_union_all(shapes))
    assert min(dist(a, b) for a, b in combinations(points.values(), 2)) > 0.3


def test_a_node_without_coordinates_goes_between_its_neighbours():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: (0, 0), 1: "somewhere", 2: (10, 4)}, "pos")
    points = lay_out(graph)
    assert (points[0], points[2]) == ((0, 0), (10, 4))
    assert dist(points[1], (5, 2)) < 0.1


def test_a_map_keeps_its_proportions():
    graph = load("topohub:sndlib/germany50").graph
    points = lay_out(graph)
    scales = [km / dist(points[u], points[v]) for u, v, km in graph.edges(data="weight")]
    assert max(scales) == pytest.approx(min(scales), rel=0.15)
