"""Part-wise aggregation is right for any partition, and shortcuts make it fast."""

from collections import Counter
from operator import add, xor

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import build_backbone, connect_parts
from congest_actors.protocols.shortcuts.claiming import claim_shortcuts
from congest_actors.scenarios import arcs, shortcuts, sssp
from tests.strategies import graphs, seeds


def figures(graph, length):
    report = shortcuts(graph, arcs(graph, length), engine="direct")
    assert report.check.ok
    return report.figures


def rows_with_hub(rows, columns):
    graph = load(f"grid:{rows}x{columns}").graph
    graph.add_weighted_edges_from([("hub", name, 1000) for name in graph])
    return graph


@given(graphs(max_nodes=25), seeds, st.data())
def test_any_function_over_any_partition(graph, seed, data):
    labels = {name: data.draw(st.sampled_from([0, 0, 1, None])) for name in graph}

    async def program(node):
        routes = await connect_parts(node, await build_backbone(node), node.input)
        sparse = node.id if node.id % 3 == 0 else None
        return (
            await routes.aggregate(node, 1, add),
            await routes.aggregate(node, node.id, xor),
            await routes.aggregate(node, sparse, max),
        )

    result = run(graph, program, inputs=labels, seed=seed, engine="direct")
    inside = nx.subgraph_view(
        graph, filter_edge=lambda u, v: labels[u] is not None and labels[u] == labels[v]
    )
    for part in nx.connected_components(inside):
        ids, parity = [result.ids[name] for name in part], 0
        for id in ids:
            parity ^= id
        expected = len(part), parity, max((id for id in ids if id % 3 == 0), default=None)
        assert {result.outputs[name] for name in part} == {expected}


@pytest.mark.parametrize(
    "graph_for", [lambda length: load(f"fan:{3 * length + 1}").graph, lambda n: rows_with_hub(3, n)]
)
def test_aggregation_stays_constant_while_flooding_grows(graph_for):
    short, long = (figures(graph_for(length), length) for length in (8, 128))
    assert long["aggregation_rounds"] <= short["aggregation_rounds"] <= 4
    assert long["flooding_rounds"] >= 8 * short["flooding_rounds"]


def test_parts_that_compete_for_edges_beat_both_baselines():
    found = figures(load("canopy:1024").graph, 32)
    assert found["aggregation_rounds"] < min(found["flooding_rounds"], found["through_root_rounds"])


def test_no_shortcut_helps_on_the_lower_bound_graph():
    small, large = (figures(load(f"lower-bound:{k}").graph, k) for k in (8, 24))
    assert 2 <= large["aggregation_rounds"] / small["aggregation_rounds"] <= 4.5


@pytest.mark.parametrize("cap", [1, 3, 12])
def test_no_edge_goes_to_more_than_twice_the_cap(cap):
    async def program(node):
        backbone = await build_backbone(node)
        return await claim_shortcuts(node, backbone, node.id, cap, parts=node.n)

    result = run(nx.path_graph(200), program, engine="direct")
    load = Counter(
        (name, result.neighbour(name, port))
        for name, claimed in result.outputs.items()
        for ports in claimed.values()
        for port in ports
    )
    assert cap <= max(load.values()) <= 2 * cap
    assert all(load[u, v] == load[v, u] for u, v in list(load))


def test_a_zero_weight_path_does_not_cost_its_length():
    def rounds(n):
        graph = load(f"fan:{n}").graph
        nx.set_edge_attributes(graph, {(v, v + 1): 0 for v in range(n - 2)}, "weight")
        report = sssp(graph, 0, trials=1, baseline=False, engine="direct")
        assert report.check.max_stretch == 1
        return report.cost.rounds

    assert rounds(512) < 3 * rounds(64)
