import json

import networkx as nx
import pytest

from congest_actors import Faults, InputError, scenarios
from congest_actors.graphs import find_node, load

NAMES = ["<b>&$x^", 'say "Köln" 漢', "7", "a\tb", "0", "alone"]


def read_node_link(path):
    document = json.loads(path.read_text("utf-8"))
    return nx.node_link_graph(document | {"links": document["edges"]})  # Its name before 3.6.


READERS = {
    "graphml": nx.read_graphml,
    "gexf": nx.read_gexf,
    "gml": nx.read_gml,
    "json": read_node_link,
}


@pytest.fixture(params=READERS)
def path(request, tmp_path):
    return tmp_path / f"answer.{request.param}"


def saved(report, path):
    report.save_graph(path)
    return READERS[path.suffix[1:]](path)


@pytest.mark.parametrize("weights", [[1, 2.5, 1e-7, 0], [3, 10**12, 2**31, 5]])
def test_names_weights_and_answers_read_back(path, weights):
    graph = nx.empty_graph(NAMES)
    graph.add_weighted_edges_from(zip(NAMES, NAMES[1:], weights, strict=False))
    nx.set_node_attributes(graph, {name: (x, -x / 2) for x, name in enumerate(NAMES)}, "pos")
    report = scenarios.bellman_ford(graph, NAMES[0], engine="direct")
    again, ours = saved(report, path), load(path).graph
    assert list(again) == NAMES
    assert len(ours) == len(graph)
    for name, answer in report.nodes.items():
        assert {field: again.nodes[name].get(field) for field in answer} == answer
        assert (again.nodes[name]["x"], again.nodes[name]["y"]) == graph.nodes[name]["pos"]
        assert ours.nodes[find_node(ours, name)]["pos"] == graph.nodes[name]["pos"]
    for one, other, weight in graph.edges(data="weight"):
        assert again[one][other]["weight"] == weight
        assert again[one][other]["in_tree"]
        assert ours[find_node(ours, one)][find_node(ours, other)]["weight"] == weight


def test_a_flow_keeps_its_direction(path):
    graph = nx.path_graph(4)
    report = scenarios.flow(graph, {2: -1.5, 0: 1.5}, trials=1, engine="direct")
    edges = saved(report, path).edges
    assert [edges[pair]["flow"] for pair in ("01", "12", "23")] == [1.5, 1.5, 0]
    assert (edges["0", "1"]["flow_from"], edges["0", "1"]["flow_to"]) == ("1", "0")


def test_a_map_stays_a_map(path):
    graph = load("topohub:sndlib/germany50").graph
    scenarios.bellman_ford(graph, next(iter(graph)), engine="direct").save_graph(path)
    again = load(path).graph
    assert again.graph["geographic"]
    assert dict(again.nodes(data="pos")) == dict(graph.nodes(data="pos"))


def test_faults_and_outputs_of_mixed_types(path):
    async def echo(node):
        await node.next_round()
        return node.input

    faults = Faults(crashes={3: 0}, link_failures={(1, 0): 1, (1, 2): 99})
    inputs = {0: 1, 1: "1", 2: (1, None)}
    report = scenarios.run_protocol(nx.path_graph(4), echo, inputs=inputs, faults=faults)
    again = saved(report, path)
    assert [bool(crashed) for _, crashed in again.nodes(data="crashed")] == [0, 0, 0, 1]
    assert [bool(failed) for *_, failed in again.edges(data="failed")] == [1, 0, 0]
    outputs = [again.nodes[name]["output"] for name in "012"]
    assert (outputs if path.suffix == ".json" else [*map(json.loads, outputs)]) == [
        1,
        "1",
        [1, None],
    ]


def test_xml_spells_out_control_codes_and_refuses_to_merge_nodes(tmp_path):
    path = tmp_path / "answer.graphml"
    again = saved(scenarios.bellman_ford(nx.path_graph(["a\0", "b"]), "a\0"), path)
    assert again.nodes["b"]["parent"] == r"a\x00" in again
    with pytest.raises(InputError, match="control codes"):
        scenarios.bellman_ford(nx.path_graph(["a\0", r"a\x00"]), "a\0").save_graph(path)
