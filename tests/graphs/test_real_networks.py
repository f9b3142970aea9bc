import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import find_node, load, read_demands
from tests.samples import EXPECTED, FOLDER

pytestmark = pytest.mark.skipif(not EXPECTED, reason="../shared/graphs is absent")


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_published_file_matches_an_independent_reader(row):
    graph = load(FOLDER / row["file"]).graph
    distances = nx.single_source_dijkstra_path_length(graph, find_node(graph, row["source"]))
    found = {
        "nodes": len(graph),
        "edges": graph.number_of_edges(),
        "total_weight": graph.size("weight"),
        "reached": len(distances),
        "sum_of_distances": sum(distances.values()),
        "max_distance": max(distances.values()),
    }
    assert found == pytest.approx({key: float(row[key]) for key in found}, rel=1e-9)


def test_negative_matrix_offers_unit_weights():
    with pytest.raises(InputError, match=r"line 16: .* is negative; --weight unit"):
        load(FOLDER / "1138_bus.mtx")
    assert len(load(FOLDER / "1138_bus.mtx", weight="unit").graph) == 1138


def test_netgen_demands_give_the_known_optimum():
    loaded = load(FOLDER / "netgen_sr_08a.min")
    network = loaded.graph.to_directed()
    nx.set_node_attributes(network, loaded.demands, "demand")
    assert nx.min_cost_flow_cost(network) == 39164324


def test_trip_table_balances():
    graph = load(FOLDER / "Anaheim_net.tntp").graph
    demands = read_demands(FOLDER / "Anaheim_trips.tntp", graph)
    assert len(demands) == 38
    assert sum(demands.values()) == pytest.approx(0, abs=1e-9)


def test_great_circles_agree_with_published_lengths():
    published = load(FOLDER / "germany50.json").graph
    computed = load(FOLDER / "germany50.json", weight="geo").graph
    assert computed.size("weight") == pytest.approx(published.size("weight"), rel=0.005)
