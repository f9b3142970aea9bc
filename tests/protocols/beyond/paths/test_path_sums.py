from unittest.mock import patch

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from congest_actors import run
from congest_actors.graphs import load
from congest_actors.protocols import build_backbone
from congest_actors.protocols.beyond.paths import path_sums
from tests.strategies import graphs, seeds


def rounds_to_sum(graph, parents, values, seed=0):
    """Checks the sums. `parents` lists every parent before its children."""
    ids = {name: number for number, name in enumerate(graph)}

    async def program(node):
        backbone = await build_backbone(node)
        node.broadcast(node.id)
        port_of = {id: port for port, id in (await node.next_round()).items()}
        parent, value = node.input
        start = node.round
        total = await path_sums.sum_to_root(node, backbone, port_of.get(parent), value)
        return total, node.round - start

    inputs = {name: (ids.get(parents.get(name)), values[name]) for name in graph}
    largest = max(map(abs, values.values()))
    result = run(
        graph, program, inputs=inputs, ids=ids, max_value=largest, seed=seed, engine="direct"
    )
    totals = dict(values)
    for name, parent in parents.items():
        totals[name] += totals[parent]
    assert {name: total for name, (total, _) in result.outputs.items()} == totals
    return max(rounds for _, rounds in result.outputs.values())


@given(graphs(max_nodes=30), seeds, st.data())
def test_sums_are_exact_in_any_forest(graph, seed, data):
    """With waves of two steps, even a small graph needs several levels."""
    cuts = data.draw(st.sets(st.sampled_from(sorted(graph)), max_size=3))
    parents = {child: parent for parent, child in nx.dfs_edges(graph) if child not in cuts}
    values = {name: (-2) ** name for name in graph}  # So that a sum names its terms.
    with patch.multiple(path_sums, WAVE_ROUNDS=0, FEWEST_STEPS=2):
        rounds_to_sum(graph, parents, values, seed)


@pytest.mark.parametrize(("spec", "depth"), [("fan:513", 512), ("canopy:1024", 1024)])
def test_a_path_is_summed_in_fewer_rounds_than_it_has_hops(spec, depth):
    graph = load(spec).graph
    parents = {name: name - 1 for name in range(1, depth)}
    assert rounds_to_sum(graph, parents, dict.fromkeys(graph, 1)) < depth
