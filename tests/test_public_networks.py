"""The published networks of docs/networks.md, in the folder that CONGEST_NETWORKS names."""

import csv
import json
import os
import shlex
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import InputError, scenarios
from congest_actors.graphs import find_node, load, read_demands
from tests.released.probes import congest

if "CONGEST_NETWORKS" not in os.environ:
    pytest.skip("optional: set CONGEST_NETWORKS, see docs/networks.md", allow_module_level=True)

FOLDER = Path(os.environ["CONGEST_NETWORKS"]).resolve(strict=True)
TABLE = FOLDER / "expected.tsv"
LINES = TABLE.read_text(encoding="utf-8").splitlines() if TABLE.exists() else []
EXPECTED = list(csv.DictReader(LINES, delimiter="\t"))
NETGEN_OPTIMUM = 39164324


def public(name):
    if not (FOLDER / name).exists():
        pytest.skip(f"{name} is not in CONGEST_NETWORKS")
    return FOLDER / name


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_published_file_matches_an_independent_reader(row):
    graph = load(public(row["file"])).graph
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
        load(public("1138_bus.mtx"))
    assert len(load(public("1138_bus.mtx"), weight="unit").graph) == 1138


def test_netgen_demands_give_the_known_optimum():
    loaded = load(public("netgen_sr_08a.min"))
    network = loaded.graph.to_directed()
    nx.set_node_attributes(network, loaded.demands, "demand")
    assert nx.min_cost_flow_cost(network) == NETGEN_OPTIMUM


def test_trip_table_balances():
    graph = load(public("Anaheim_net.tntp")).graph
    demands = read_demands(public("Anaheim_trips.tntp"), graph)
    assert len(demands) == 38
    assert sum(demands.values()) == pytest.approx(0, abs=1e-9)


def test_great_circles_agree_with_published_lengths():
    published = load(public("germany50.json")).graph
    computed = load(public("germany50.json"), weight="geo").graph
    assert computed.size("weight") == pytest.approx(published.size("weight"), rel=0.005)


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_the_commands_give_the_expected_figures(row):
    file = shlex.quote(str(public(row["file"])))
    graph = json.loads(congest(f"info {file} --json -"))["graph"]
    assert (graph["nodes"], graph["edges"]) == (int(row["nodes"]), int(row["edges"]))
    assert graph["total_weight"] == pytest.approx(float(row["total_weight"]), rel=1e-6)

    options = f"{file} --source {shlex.quote(row['source'])} --engine direct --json -"
    nodes = json.loads(congest(f"bellman-ford {options}"))["nodes"]
    found = [answer["distance"] for answer in nodes.values() if answer["distance"] is not None]
    expected = [float(row[column]) for column in ("reached", "sum_of_distances", "max_distance")]
    assert [len(found), sum(found), max(found)] == pytest.approx(expected, rel=1e-6)
    if graph["nodes"] < 1000:
        assert json.loads(congest(f"sssp {options} --trials 1"))["check"]["ok"]


def test_labels_with_a_guarantee_on_rome():
    report = scenarios.labels(load(public("rome99.gr")).graph, stretch=5, engine="direct")
    assert report.check.ok
    assert report.check.mean_stretch <= 1.15
    assert report.figures["mean_label_entries"] <= 4 * len(report.graph) ** (1 / 3)
    assert report.cost.rounds <= 1000


def test_the_papers_flow_on_netgen():
    loaded = load(public("netgen_sr_08a.min"))
    report = scenarios.flow(loaded.graph, loaded.demands, engine="direct")
    assert report.check.ok
    assert report.figures["optimal_cost"] == NETGEN_OPTIMUM
    assert report.figures["total_cost"] <= 1.6 * NETGEN_OPTIMUM


def test_a_certified_flow_on_netgen():
    loaded = load(public("netgen_sr_08a.min"))
    options = {"epsilon": 0.01, "baseline": False, "engine": "direct"}
    report = scenarios.flow(loaded.graph, loaded.demands, **options)
    assert report.check.ok
    assert "optimal_cost" not in report.figures
    assert report.figures["lower_bound"] <= NETGEN_OPTIMUM <= report.figures["total_cost"]
    assert report.figures["certified_stretch"] <= 1.01
    assert report.cost.rounds <= 6385


@pytest.mark.parametrize("name", ["piedmont.graphml", "rome99.gr"])
def test_bellman_ford_follows_one_way_streets(name):
    if name.endswith(".gr"):
        lines = [line.split() for line in public(name).read_text().splitlines()]
        arcs = [(line[1], line[2], int(line[3])) for line in lines if line[:1] == ["a"]]
    else:
        streets = nx.read_graphml(public(name)).edges(data="length")
        arcs = [(tail, head, float(length)) for tail, head, length in streets]
    network = nx.MultiDiGraph((tail, head, {"weight": weight}) for tail, head, weight in arcs)
    line = f"bellman-ford {shlex.quote(str(public(name)))} --source {arcs[0][0]} --directed"
    nodes = json.loads(congest(f"{line} --engine direct --json -"))["nodes"]
    found = {name: node["distance"] for name, node in nodes.items() if node["distance"] is not None}
    assert found == pytest.approx(nx.single_source_dijkstra_path_length(network, arcs[0][0]))
