import math

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import FAMILIES, clean, load
from tests.graphs.samples import weights_of

SIZES = {
    "grid:3x5": (15, 22),
    "grid:1x1": (1, 0),
    "fan:2": (2, 1),
    "fan:20": (20, 37),
    "snake:1": (2, 1),
    "snake:5": (26, 65),
    "canopy:1": (1, 0),
    "canopy:11": (21, 30),
    "strip:1x1": (2, 1),
    "strip:3x5": (16, 37),
    "arbour:1x1": (1, 0),
    "arbour:2x8": (31, 52),
    "ladder:1": (3, 3),
    "ladder:8": (31, 52),
    "outerplanar:1": (1, 0),
    "outerplanar:20": (20, 37),
    "tangle:3": (3, 3),
    "cycle:9": (9, 9),
    "tree:1": (1, 0),
    "tree:2": (2, 1),
    "tree:30": (30, 29),
    "regular:30": (30, 60),
    "regular:30x27": (30, 405),
    "geometric:1": (1, 0),
    "lower-bound:1": (2, 1),
    "lower-bound:6": (47, 76),
    "loom:2": (7, 8),
    "loom:5": (28, 47),
    "path:1": (1, 0),
    "star:1": (1, 0),
    "complete:1": (1, 0),
    "torus:1x1": (1, 0),
    "torus:2x3": (6, 9),
    "erdos-renyi:1": (1, 0),
    "erdos-renyi:6": (6, 15),
    "barabasi-albert:30": (30, 56),
    "barabasi-albert:30x1": (30, 29),
}


def build(spec, **options):
    return load(spec, **options).graph


@pytest.mark.parametrize("spec", SIZES)
def test_size_and_shape(spec):
    graph = build(spec)
    assert (len(graph), graph.number_of_edges()) == SIZES[spec]
    assert list(graph) == list(range(len(graph)))
    assert nx.is_connected(graph)
    assert clean(graph).graph is graph
    assert graph.graph["family"] == spec.partition(":")[0]
    if graph.graph["family"] not in ("tree", "regular", "erdos-renyi", "barabasi-albert"):
        assert len({pos for _, pos in graph.nodes(data="pos")} - {None}) == len(graph)
    on_paths = graph.graph.get("path_nodes", 0)
    row = graph.graph.get("row_length", on_paths)
    assert all(graph.has_edge(node - 1, node) for node in range(on_paths) if node % row)


@pytest.mark.parametrize("family", sorted(set(FAMILIES) - {"snake", "ladder"}))
def test_seed_decides(family):
    spec = f"{family}:4x4" if family in ("grid", "strip", "arbour", "torus") else f"{family}:8"
    first, again, other = (weights_of(build(spec, seed=seed)) for seed in (1, 1, 2))
    assert first == again != other


@pytest.mark.parametrize("spec", ["fan:40", "canopy:40", "outerplanar:40", "lower-bound:16"])
def test_shortest_path_has_many_hops_where_the_diameter_is_small(spec):
    graph = build(spec)
    length = graph.graph.get("row_length", graph.graph["path_nodes"])
    assert nx.dijkstra_path(graph, 0, length - 1) == list(range(length))
    assert nx.eccentricity(graph, 0) <= 2 * math.ceil(math.log2(length)) + 2


@pytest.mark.parametrize("spec", ["strip:3x64", "arbour:3x64", "tangle:192"])
def test_the_edges_that_make_the_diameter_small_are_too_heavy_to_use(spec):
    graph = build(spec)
    paths = nx.single_source_dijkstra_path(graph, 0)
    assert all(max(paths[node]) < 192 for node in range(192))
    assert max(nx.path_weight(graph, paths[node], "weight") for node in range(192)) < 1920
    assert max(map(len, paths.values())) > 4 * nx.eccentricity(graph, 0)
    assert spec.startswith("strip") or max(degree for _, degree in graph.degree) <= 5


@pytest.mark.parametrize(
    ("spec", "shape"),
    [
        ("path:7", nx.path_graph(7)),
        ("star:7", nx.star_graph(6)),
        ("complete:7", nx.complete_graph(7)),
        ("hypercube:4", nx.hypercube_graph(4)),
        ("torus:3x5", nx.grid_2d_graph(3, 5, periodic=True)),
    ],
)
def test_textbook_families_are_those_of_networkx(spec, shape):
    assert nx.is_isomorphic(build(spec), shape)


def test_a_loom_is_planar_with_a_constant_diameter():
    graph = build("loom:12")
    assert nx.is_planar(graph)
    assert nx.diameter(graph) == 4


def test_an_outerplanar_graph_stays_planar_under_a_hub():
    graph = build("outerplanar:60")
    graph.add_edges_from(("hub", node) for node in range(60))
    assert nx.is_planar(graph)


def test_the_far_end_of_a_long_ladder_is_reached_over_the_other_rail():
    graph = build("ladder:10002")
    assert nx.dijkstra_path(graph, 0, 10001) == [0, *range(10002, 20004), 10001]


def test_erdos_renyi_has_its_mean_degree():
    assert 2700 < build("erdos-renyi:1000x6").number_of_edges() < 3300
    assert nx.is_connected(build("erdos-renyi:300"))


def test_snake_winds_through_its_rows():
    graph = build("snake:3")
    winding = [0, 1, 2, 5, 4, 3, 6, 7, 8]
    assert nx.path_weight(graph, winding, "weight") == 80
    assert sorted(weights_of(graph).values()) == [10] * 8 + [11] * 4 + [90] * 9


def test_geometric_joins_exactly_the_near_pairs():
    graph = build("geometric:150")
    points = dict(graph.nodes(data="pos"))
    near, far = (
        [math.dist(points[u], points[v]) for u, v in pairs]
        for pairs in (graph.edges, nx.non_edges(graph))
    )
    assert max(near) < min(far)
    assert nx.is_connected(graph)


def test_weight_option_keeps_what_describes_the_family():
    graph = build("grid:2x3", weight="unit")
    assert set(weights_of(graph).values()) == {1}
    assert graph.graph == build("grid:2x3").graph


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        ("grid:4", "write grid:RxC"),
        ("fan", "write fan:N"),
        ("fan:0", "from 1 up"),
        ("tree:-3", "from 1 up"),
        ("cycle:2", "at least 3 nodes"),
        ("regular:4", "needs more than 4 nodes"),
        ("regular:7x3", "even number of nodes"),
        ("hypercube:99999999999", "at most 23"),
        ("complete:1000000", "more than the limit"),
        ("erdos-renyi:5x5", "more than 5 nodes"),
        ("barabasi-albert:2", "more than 2 nodes"),
        ("donut:4", "the families are grid, fan"),
    ],
)
def test_bad_family(spec, cause):
    with pytest.raises(InputError, match=cause):
        load(spec)
