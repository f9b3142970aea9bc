"""The small made-up files of `inputs/` and `ordinary/`, as tools write and people type them."""

import csv
from pathlib import Path

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load, read_demands
from tests.graphs.samples import advised

INPUTS = Path(__file__).with_name("inputs")
ROWS = [
    row | {"path": folder / row["file"]}
    for folder in (INPUTS, INPUTS.with_name("ordinary"))
    for row in csv.DictReader(
        (folder / "expected.tsv").read_text(encoding="utf-8").splitlines(), delimiter="\t"
    )
]
OPTIONS = {
    "": {},
    "--weight unit": {"weight": "unit"},
    "--weight minutes": {"weight": "minutes"},
    "--fill-weight 1": {"fill": 1},
}


def outcome(row, **options):
    try:
        graph = load(row["path"], **OPTIONS[row["options"]], **options).graph
    except InputError as error:
        return str(error)
    return len(graph), graph.size(), graph.size("weight")


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row["file"])
def test_expected_figures(row):
    found = outcome(row)
    if row["must"] == "refuse":
        assert isinstance(found, str)
        return
    expected = pytest.approx([float(row[key]) for key in ("nodes", "edges", "total_weight")])
    if row["must"] == "either" and isinstance(found, str):
        assert expected in [outcome(row, **option) for option in advised(found)]
    else:
        assert found == expected


@pytest.mark.parametrize("file", ["net-supply.csv", "supply-and-demand.csv"])
def test_demands(file):
    demands = read_demands(INPUTS / file, nx.path_graph("12345"))
    assert {node: demand for node, demand in demands.items() if demand} == {"1": -4, "5": 4}
