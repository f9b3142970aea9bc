import csv
from functools import partial

import pytest
from typer.testing import CliRunner

from congest_actors.graphs import load
from congest_actors.scenarios import flow, sssp
from congest_actors.scenarios.cli.application import application

GRID = load("grid:4x4").graph
SETTINGS = {"beta": 1e-9, "trials": 2, "preset": "paper"}
WAYS = {"method": "shortcuts", "skeleton": False, "plain_relaxation": False}


@pytest.mark.parametrize(
    ("scenario", "unused"),
    [
        (partial(sssp, GRID, 0, epsilon=0), SETTINGS),
        (partial(flow, GRID, {0: -1, 15: 1}, epsilon=0.1), SETTINGS),
        (partial(sssp, GRID, 0), WAYS),
    ],
)
def test_each_gets_a_note_and_changes_nothing(scenario, unused):
    plain = scenario(engine="direct")
    assert not plain.notes
    for name, value in unused.items():
        report = scenario(engine="direct", **{name: value})
        assert report.result == plain.result
        [note] = report.notes
        assert note.text.endswith(f"1 option has no effect: {name.replace('_', ' ')}.")


def test_a_sweep_runs_a_certified_algorithm_once_for_all_betas(tmp_path):
    out = tmp_path / "sweep.csv"
    line = f"sweep path:6 --algorithms elimination-alone --betas 1/4,1/16 --seeds 1 --out {out}"
    done = CliRunner().invoke(application(None), [*line.split(), "--jobs", "1"])
    assert "1 option has no effect: beta." in done.output
    [row] = csv.DictReader(out.read_text().splitlines())
    assert (row["beta"], row["preset"], row["ok"]) == ("", "", "True")


@pytest.mark.parametrize(
    ("options", "shown", "hidden"),
    [
        ({}, ["beta", "trees built", "trees 15"], ["skeleton", "elimination", "evaluations"]),
        ({"epsilon": 0}, ["epsilon 0", "method"], ["beta", "trials", "trees", "skeleton"]),
    ],
)
def test_a_summary_has_only_what_applies(options, shown, hidden):
    report = sssp(GRID, 0, **options)
    summary = report._repr_html_()
    assert [word for word in shown + hidden if word in summary] == shown
    assert "skeleton" in report.to_json()["distances_set_by"]
