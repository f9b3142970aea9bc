"""Files that a release wrote still open, and new ones have all the old fields."""

import csv
import json
import shutil
from pathlib import Path

import networkx as nx
import pytest

from congest_actors import graphs
from congest_actors.scenarios import DistanceLabels
from tests.released import probes
from tests.released.probes import SAMPLES, congest
from tests.released.releases import RELEASES
from tests.released.stored import each_entry, each_file, found

MAY_BE_ABSENT = {".nodes.*.shortcut_neighbours[]"}
"""A shipped protocol chooses whether this list has items."""
READERS = {".graphml": nx.read_graphml, ".gexf": nx.read_gexf, ".gml": nx.read_gml}


@pytest.fixture(autouse=True)
def _in_a_folder_of_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    probes.write_inputs()


def changes(old, new, free=(), place=""):
    """Where `new` is not `old` with added fields. The fields in `free` keep just their type."""
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return [] if old == new else [f"{place} was {old!r}, and is {new!r}"]
    differences = [f"{place}.{key} is gone" for key in old if key not in new]
    for key in (key for key in old if key in new):
        pair = (type(old[key]), type(new[key])) if key in free else (old[key], new[key])
        differences += changes(*pair, free, f"{place}.{key}")
    return differences


def test_every_release_has_its_samples():
    assert {path.parent.name for path in found("sweep.csv")} == set(RELEASES)


@each_entry("distances.json", "name, distances")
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


@each_file("sweep.csv")
def test_a_sweep_keeps_its_old_rows_and_runs_only_the_new(path):
    old = rows_of(shutil.copy(path, "sweep.csv"))
    probes.sweep(path.parent.name, seeds=2, more="--plot sweep.svg")
    assert "median and range of 2 seeds" in Path("sweep.svg").read_text("utf-8")
    new = rows_of("sweep.csv")
    assert [row["seed"] for row in new] == ["0"] * len(old) + ["1"] * len(old)
    assert not changes(old, new[: len(old)], free=["format"])  # A migration may raise it.
    assert all(row["format"] and row["ok"] == "True" for row in new)


@each_entry("fields.json", "line, old")
def test_json_keeps_its_fields_and_their_types(line, old):
    new = probes.json_fields(line)
    assert not old.keys() - new.keys() - MAY_BE_ABSENT
    assert not [path for path, types in new.items() if old.get(path) and types != old[path]]


@each_entry("results.json", "line, old")
def test_the_json_of_a_users_protocol_keeps_its_values(line, old):
    assert not changes(old, probes.result(line), free=["notes", "problem"])


@each_file("traces/*.jsonl")
def test_a_trace_keeps_its_lines_and_fields(path):
    texts = path.read_text("utf-8"), probes.trace(path.stem.replace("-", " "))
    old, new = ([json.loads(line) for line in text.splitlines()] for text in texts)
    assert not changes(old, new, free=["text"])


@each_entry("graphs.json", "name, old")
def test_a_saved_graph_loads_as_it_did(name, old):
    assert not changes(old["loaded"], probes.contents(graphs.load(str(SAMPLES / name)).graph))


def read_with_networkx(path):
    if path.suffix in READERS:
        return READERS[path.suffix](path)
    document = json.loads(path.read_text("utf-8"))
    return nx.node_link_graph(document | {"links": document["edges"]})  # Its name before 3.6.


@each_entry("graphs.json", "name, old")
def test_networkx_finds_the_old_attributes_in_a_new_graph_file(name, old):
    paths = SAMPLES / name, Path(Path(name).name)
    congest(f"{old['command']} --save-graph {paths[1]}")
    before, after = (probes.contents(read_with_networkx(path)) for path in paths)
    assert not changes(before, after, free=["version", "rounds", "messages"])


@each_entry("packets.json", "name, old")
def test_packets_keep_their_bytes_and_those_of_an_old_run_are_ignored(name, old):
    stale = [packet for link in old["links"].values() for packet in link]
    assert probes.packets(name, stale) == old
