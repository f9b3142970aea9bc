"""Files that the release wrote still open, and new ones have all the old fields."""

import csv
import json
import shutil
from pathlib import Path

import pytest

from congest_actors.scenarios import DistanceLabels
from tests.released import probes
from tests.released.probes import SAMPLES, congest, stored


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(("name", "distances"), stored("distances.json").items())
def test_labels_give_their_old_estimates(name, distances):
    DistanceLabels.open(SAMPLES / name).save("again.json")
    for labels in map(DistanceLabels.open, [SAMPLES / name, "again.json"]):
        assert {pair: str(labels.distance(*pair)) for pair in distances} == distances
    shutil.copy(SAMPLES / name, "old.json")
    Path("pairs.csv").write_text("a,d\na,y\n")
    assert float(congest("distance old.json a d")) == float(distances["ad"])
    printed = congest("distance old.json --pairs pairs.csv").split()
    assert list(map(float, printed)) == [float(distances["ad"]), float("inf")]


def rows_of(path):
    return list(csv.DictReader(Path(path).read_text("utf-8").splitlines()))


def test_a_sweep_keeps_its_old_rows_and_runs_only_the_new():
    shutil.copy(SAMPLES / "sweep.csv", "sweep.csv")
    old = rows_of("sweep.csv")
    congest(f"{probes.SWEEP} --seeds 2 --out sweep.csv")
    new = rows_of("sweep.csv")
    assert [row["seed"] for row in new] == ["0"] * len(old) + ["1"] * len(old)
    for before, after in zip(old, new, strict=False):
        del before["format"]  # A migration may raise it.
        assert before.items() <= after.items()
    assert all(row["format"] and row["ok"] == "True" for row in new)


@pytest.mark.parametrize(("line", "old"), stored("fields.json").items(), ids=probes.COMMAND_LINES)
def test_json_keeps_its_fields_and_their_types(line, old):
    new = probes.json_fields(line)
    assert not old.keys() - new.keys()
    assert not [path for path, types in old.items() if types and new[path] != types]


def within(old, new):
    """Whether `new` is `old` but for added fields."""
    if isinstance(old, dict) and isinstance(new, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


def test_a_trace_keeps_its_lines_and_fields():
    old = [json.loads(line) for line in (SAMPLES / "trace.jsonl").read_text("utf-8").splitlines()]
    assert {line["event"] for line in old} == {"start", "show", "message", "end", "failed"}
    for before, after in zip(old, probes.trace(), strict=True):
        if before["event"] == "failed":  # The wording may improve.
            before["text"] = after["text"]
        assert within(before, after), (before, after)
