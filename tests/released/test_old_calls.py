"""Calls as the releases' manuals describe them, and the attributes of what they return."""

import importlib
from fractions import Fraction
from operator import add, attrgetter
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import (
    ChannelFull,
    Node,
    SteppedNetwork,
    graphs,
    open_network,
    protocols,
    run,
    run_async,
    scenarios,
    testing,
)
from tests.released.releases import FILES

GRAPH = nx.cycle_graph(5)
OPTIONS = {
    "seed": 1,
    "engine": "direct",
    "weight": "weight",
    "bandwidth": 200,
    "max_rounds": 10**6,
    "faults": None,
    "observers": (),
    "model": "congest",
    "ids": {node: 2 * node for node in GRAPH},
}
SETTINGS = {"beta": 1 / 4, "trials": 2, "preset": "default"}


async def echo(node):
    assert isinstance(node, Node)
    return node.input


SSSP = {"source": 0, "epsilon": 0.5, "plain_relaxation": False, "baseline": True, **SETTINGS}
OWN = {"program": echo, "inputs": {0: 1}, "max_value": 9, "stop_when_silent": True}
SCENARIOS = [
    ("sssp", SSSP),
    ("sssp", SSSP | {"skeleton": False}),
    ("bellman_ford", {"source": 0}),
    ("gather", {"source": 0}),
    ("labels", SETTINGS),
    ("flow", {"demands": {0: -1, 2: 1}, "baseline": True, **SETTINGS}),
    ("flow", {"demands": {0: -1, 2: 1}, "epsilon": 0.5}),
    ("shortcuts", {"partition": {0: "a", 1: "a", 3: "b"}, "baseline": True}),
    ("ldd", {"beta": 1 / 4, "preset": "paper"}),
    ("forest", {"beta": 1 / 4, "preset": "paper"}),
    ("cluster", {}),
    ("mst", {}),
    ("run_protocol", OWN | {"edge_inputs": {(0, 1): 1}, "check": lambda graph, outputs: True}),
]


def read(value, attributes):
    return attrgetter(*attributes.split())(value)


@pytest.mark.parametrize(("name", "keywords"), SCENARIOS)
async def test_scenarios_take_all_their_keywords(name, keywords):
    report = getattr(scenarios, name)(GRAPH, **keywords, **OPTIONS)
    awaited = await getattr(scenarios, f"{name}_async")(GRAPH, **keywords, **OPTIONS)
    assert report.check.ok
    assert report.to_json() == awaited.to_json()
    assert set(report.to_networkx()) == set(report.nodes) == set(report.graph) == set(GRAPH)
    assert "<table" in report._repr_html_()
    read(report, "check.problem check.mean_stretch check.max_stretch cost.rounds figures flow")
    read(report, "parameters notes result.outputs result.notes")


async def every_protocol(node):
    first, settings = node.input == 0, protocols.Settings(**SETTINGS)
    backbone = await protocols.build_backbone(node, central=True)
    read(backbone, "leader parent children depth height")
    assert await backbone.aggregate(node, 1 if first else None, add) == 1
    assert await backbone.agree(node, 1, add) == 5
    assert await backbone.anyone(node, first)

    routes = await protocols.connect_parts(node, backbone, int(node.input < 2))
    start = node.round
    assert await routes.aggregate(node, 1, add) == (2 if node.input < 2 else 3)
    assert node.round - start == 2 * routes.length
    assert await routes.aggregate(node, node.id == routes.part.id, add) == 1
    costs = dict(enumerate(node.weights))
    read(await protocols.heads_tails(node, backbone, costs), "levels ports part.id")

    ports = await protocols.minimum_spanning_tree(node, backbone)
    for always_cluster in (False, True):
        tree = await protocols.root_tree(
            node, backbone, ports, first, always_cluster=always_cluster
        )
        assert (tree.parent is None) == first
        assert {tree.parent, *tree.children} - {None} == set(ports)
        assert (await tree.subtree(node, 1, add) == 5) == first
        assert await tree.path_to_root(node, int(first), add) == 1

    zero = await protocols.zero_weight_forest(node, backbone)
    read(zero, "part.id ports radius")
    read(await protocols.ldd_subroutine(node, backbone, zero, settings), "part.id ports radius")
    assert (await protocols.low_stretch_forest(node, backbone, zero, settings))[-1].ports
    tree, depth = await protocols.tree_distance(node, backbone, zero, settings, first, node.weights)
    assert (tree.parent is None) == (depth == 0) == first

    path = await protocols.sssp_tree(node, backbone, first, settings)
    read(path, "distance parent children bound")
    path = await protocols.certified_sssp_tree(node, backbone, first, 0, settings)
    assert (path.distance, path.bound) == (min(node.input, 5 - node.input), 1)
    read(path, "parent children")
    label = await protocols.distance_label(node, backbone, settings)
    assert label.estimate(label) == 0 < label.bits
    flow = await protocols.transship(node, backbone, -4 if first else 1, settings)
    assert sum(flow.inflow.values()) == (-4 if first else 1)
    assert flow.cost >= 6
    flow = await protocols.certified_transship(node, backbone, -4 if first else 1, 0.5)
    assert sum(flow.inflow.values()) == (-4 if first else 1)
    assert flow.lower_bound <= 6 <= flow.cost <= Fraction(3, 2) * flow.lower_bound
    read(flow, "potential gathered")

    assert (await backbone.subtree(node, 1, add) == 5) == (backbone.parent is None)
    assert await backbone.path_to_root(node, 1, add) == backbone.depth + 1
    minor = await protocols.contract(node, backbone, ports)
    assert await minor.consensus(node, node.id == minor.id, add) == 1
    assert await minor.across(node, 1, lambda port, theirs: theirs, add) is None
    await protocols.sleep_until(node, node.round + 3)
    return node.round, read(await protocols.bellman_ford(node, first), "distance parent")[0]


def test_protocols_chain_and_return_their_attributes():
    inputs = {node: node for node in GRAPH}
    result = run(GRAPH, every_protocol, inputs=inputs, max_value=8, stop_when_silent=True)
    rounds, distances = zip(*result.outputs.values(), strict=True)
    assert len(set(rounds)) == 1
    assert distances == (0, 1, 2, 2, 1)


def test_a_violation_names_its_place():
    async def twice(node):
        if node.input:
            node.send(1, None)
            node.send(1, None)

    with pytest.raises(ChannelFull) as caught:
        run(GRAPH, twice, inputs={3: True})
    assert read(caught.value, "node port round") == (3, 1, 0)


async def test_every_way_to_run_takes_the_options_of_run():
    options = {key: value for key, value in OPTIONS.items() if key != "engine"}
    options |= {"inputs": {0: 1}, "edge_inputs": {(0, 1): 1}, "max_value": 9}
    options |= {"stop_when_silent": True}
    result = run(GRAPH, echo, **options)
    assert await run_async(GRAPH, echo, **options) == result
    assert testing.run_many(GRAPH, echo, seeds=1, shuffles=1, **options) == {1: result}
    stepped = SteppedNetwork(GRAPH, echo, **options)
    assert stepped.run() == result
    stepped.close()
    async with open_network(GRAPH, echo, hosted=(), **options) as network:
        (round,) = [round async for round in network.rounds()]
    assert read(round, "number messages outputs") == (0, 0, network.result.outputs)
    assert network.result == result


async def test_the_host_of_a_live_network_causes_faults():
    async with open_network(GRAPH, echo) as network:
        assert network.crash(0) == network.fail_link(1, 2) == 0
        assert (await network.run()).crashed == {0}


@pytest.mark.parametrize("name", ["all_pairs", "boruvka", "bridges", "colouring", "luby"])
def test_a_recipe_passes_its_check(name):
    recipe = importlib.import_module(f"congest_actors.scenarios.cookbook.{name}")
    graph = nx.lollipop_graph(3, 2)
    nx.set_edge_attributes(graph, 1, "weight")
    assert scenarios.run_protocol(graph, getattr(recipe, name), check=recipe.check).check.ok


def test_graph_helpers(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in (FILES | {"pairs.csv": "a,b\nc,d\n"}).items():
        Path(name).write_text(text, "utf-8")
    loaded = graphs.load("roads.csv", weight="km", fill=3)
    graph = loaded.graph
    assert (graph["d"]["e"]["weight"], loaded.demands) == (3, None)
    assert ("self-loops", 1) in [read(note, "kind count text")[:2] for note in loaded.notes]
    assert graphs.load("roads.csv", fill=3, columns=(1, 2, 3)).graph.edges == graph.edges
    assert graphs.clean(nx.DiGraph(graph)).graph.size() == graph.size() == 6
    assert graphs.find_node(graph, "a") == "a"
    assert graphs.read_demands("demands.csv", graph) == {"a": -2, "c": 2}
    assert graphs.read_partition("parts.csv", graph).keys() == set("abcd")
    assert graphs.read_pairs("pairs.csv", graph) == [("a", "b"), ("c", "d")]
    assert sum(scenarios.random_demands(graph, seed=1).values()) == 0
    assert len(set(scenarios.random_partition(GRAPH, parts=2, seed=1).values())) == 2
    assert scenarios.arcs(graphs.load("fan:8").graph, 3)
