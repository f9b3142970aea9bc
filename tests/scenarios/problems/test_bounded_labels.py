import json
from math import inf, nan

import attrs
import networkx as nx
import pytest
from hypothesis import given, settings, strategies as st

from congest_actors import InputError, run
from congest_actors.graphs import load
from congest_actors.protocols import bounded_label, build_backbone
from congest_actors.scenarios import DistanceLabels, labels, labels_async
from congest_actors.scenarios.problems.distance_labels import check_none_too_large
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.hosting.programs import slow_links
from tests.strategies import graphs, seeds, winding_graphs

stretches = st.sampled_from([3, 4.5, 5, 7, 10**9])


def assert_every_pair_within(graph, report, stretch):
    assert report.check.problem is None
    stored = DistanceLabels.of(report)
    for one, true in nx.all_pairs_dijkstra_path_length(graph):
        for other in graph:
            distance = true.get(other, inf)
            estimate = stored.distance(one, other)
            assert distance * (1 - 1e-6) <= estimate <= stretch * distance * (1 + 1e-6)


@given(graphs(max_nodes=20), seeds, stretches)
def test_every_pair_is_within_the_bound_and_the_engines_agree(graph, seed, stretch):
    report = labels(graph, stretch=stretch, seed=seed, engine="direct")
    assert_every_pair_within(graph, report, stretch)
    assert labels(graph, stretch=stretch, seed=seed, engine="trio").result == report.result


@settings(max_examples=8)
@given(winding_graphs(), seeds, stretches, st.sampled_from([None, inf]))
def test_so_is_every_pair_where_paths_are_long(graph, seed, stretch, bandwidth):
    report = labels(graph, stretch=stretch, seed=seed, bandwidth=bandwidth, engine="direct")
    assert_every_pair_within(graph, report, stretch)


def test_a_looser_bound_gives_shorter_labels():
    graph = load("grid:16x16").graph
    tight, loose = (labels(graph, stretch=s, engine="direct").figures for s in (3, 7))
    assert loose["mean_label_entries"] < tight["mean_label_entries"] <= 3 * 16


def test_all_nodes_leave_together_with_nothing_in_flight():
    async def program(node):
        await bounded_label(node, await build_backbone(node), 3)
        return node.round, len(await node.next_round())

    [(_, mail)] = set(run(load("canopy:32").graph, program, engine="direct").outputs.values())
    assert not mail


def without_the_farthest(entries):
    return dict(sorted(entries.items(), key=lambda entry: entry[1])[:-1])


@pytest.mark.parametrize(
    ("damage", "problem"),
    [
        (without_the_farthest, "misses a way"),
        (lambda entries: {key: 2 * length for key, length in entries.items()}, "misses a way"),
        (lambda entries: {key: d for key, d in entries.items() if d}, "lacks the node|misses"),
        (lambda entries: entries | {(0, 2): 10**6}, "level 2|misses"),
    ],
)
def test_the_check_refuses_a_label_that_voids_the_proof(damage, problem):
    report = labels(load("grid:6x6").graph, stretch=3, engine="direct")
    outputs = report.result.outputs
    outputs[0] = attrs.evolve(outputs[0], entries=damage(outputs[0].entries))
    with pytest.raises(WrongAnswer, match=problem):
        check_none_too_large(report.graph, report.result, 3)


@pytest.mark.parametrize("stretch", [2.99, 1, -3, inf, nan, True, "3"])
def test_a_stretch_below_three_is_bad_input(stretch):
    with pytest.raises(InputError, match="stretch must be a finite number, at least 3"):
        labels(nx.path_graph(3), stretch=stretch)


def test_the_papers_options_get_a_note_and_change_nothing():
    graph = load("grid:4x4").graph
    plain, tuned = labels(graph, stretch=3), labels(graph, stretch=3, beta=1e-9, trials=1)
    assert (plain.result, plain.parameters) == (tuned.result, tuned.parameters)
    assert [len(plain.notes), len(tuned.notes)] == [0, 1]


def test_the_file_records_the_bound_under_its_checksum(tmp_path):
    path, stored = tmp_path / "labels.json", DistanceLabels.of(labels(nx.path_graph(4), stretch=5))
    stored.save(path)
    assert DistanceLabels.open(path) == stored
    assert stored.stretch == 5
    path.write_text(json.dumps(json.loads(path.read_text()) | {"stretch": 3}))
    with pytest.raises(InputError, match="checksum"):
        DistanceLabels.open(path)


def test_the_hosts_own_links_give_the_same_labels(host):
    graph = nx.disjoint_union(nx.cycle_graph(6), nx.path_graph(2))
    nx.set_edge_attributes(graph, {edge: sum(edge) % 3 for edge in graph.edges}, "weight")
    report = host.run(lambda: labels_async(graph, stretch=3, engine=slow_links(host)))
    assert_every_pair_within(graph, report, 3)
    assert report.result == labels(graph, stretch=3, engine="direct").result
