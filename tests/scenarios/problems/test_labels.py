import json
from math import inf
from pathlib import Path

import attrs
import networkx as nx
import pytest
from hypothesis import given

from congest_actors import InputError
from congest_actors.graphs import load
from congest_actors.scenarios import DistanceLabels, labels
from congest_actors.scenarios.problems.distance_labels import check_none_too_small
from congest_actors.scenarios.running.experiment import WrongAnswer
from tests.strategies import graphs, presets, seeds

FORMAT_1 = Path(__file__).with_name("labels-format-1.json")


@given(graphs(), seeds, presets)
def test_no_estimate_is_too_small(graph, seed, preset):
    report = labels(graph, seed=seed, preset=preset, engine="direct")
    assert report.check.ok
    stored = DistanceLabels.of(report)
    for one, true in nx.all_pairs_dijkstra_path_length(graph):
        assert stored.distance(one, one) == 0
        for other in graph:
            estimate = stored.distance(one, other)
            assert (estimate == inf) == (other not in true)
            assert estimate >= true.get(other, 0) * (1 - 1e-6)


def test_labels_on_a_grid_are_short_and_close():
    report = labels(load("grid:12x12").graph, engine="direct")
    assert report.check.mean_stretch <= 1.7
    assert report.figures["max_label_entries"] <= 40


@pytest.mark.parametrize("preset", ["default", "paper"])
def test_the_check_refuses_a_label_that_is_too_small(preset):
    report = labels(load("grid:4x4").graph, preset=preset, engine="direct")
    outputs = report.result.outputs
    outputs[5] = attrs.evolve(outputs[5], entries=dict.fromkeys(outputs[5].entries, 0))
    with pytest.raises(WrongAnswer, match="too small"):
        check_none_too_small(report.graph, report.result)


def test_a_saved_file_opens_equal(tmp_path):
    stored = DistanceLabels.of(
        labels(nx.Graph([("a", "b", {"weight": 0.25}), ("c", "d", {"weight": 1})]))
    )
    stored.save(tmp_path / "labels.json")
    assert DistanceLabels.open(tmp_path / "labels.json") == stored
    assert (stored.distance("a", "b"), stored.distance("a", "c")) == (0.25, inf)


def test_format_1_stays_readable():
    stored = DistanceLabels.open(FORMAT_1)
    assert [stored.distance("a", other) for other in "abcd"] == [0, 1.5, 3.5, inf]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:-20], "damaged"),
        (lambda text: text.replace('"scale": 10', '"scale": 100'), "checksum"),
        (lambda text: text.replace('"format": 1', '"format": 3'), "format 3, which needs a newer"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "checksum"),
        (lambda text: json.dumps([1]), "not a labels file"),
        (lambda text: "[" * 100_000, "not JSON"),
    ],
)
def test_damaged_and_newer_files_are_refused(tmp_path, damage, cause):
    (tmp_path / "labels.json").write_text(damage(FORMAT_1.read_text()))
    with pytest.raises(InputError, match=cause):
        DistanceLabels.open(tmp_path / "labels.json")
