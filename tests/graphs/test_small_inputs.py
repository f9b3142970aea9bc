"""The small made-up files of `inputs/`, in shapes that real tools use."""

import csv
from pathlib import Path

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load, read_demands

INPUTS = Path(__file__).with_name("inputs")
LINES = (INPUTS / "expected.tsv").read_text(encoding="utf-8").splitlines()
OPTIONS = {"": {}, "--weight unit": {"weight": "unit"}, "--fill-weight 1": {"fill": 1}}


def outcome(row):
    try:
        graph = load(INPUTS / row["file"], **OPTIONS[row["options"]]).graph
    except InputError as error:
        return str(error)
    return len(graph), graph.size(), graph.size("weight")


@pytest.mark.parametrize(
    "row", list(csv.DictReader(LINES, delimiter="\t")), ids=lambda row: row["file"]
)
def test_expected_figures(row):
    found = outcome(row)
    if row["must"] == "refuse":
        assert isinstance(found, str)
    elif row["must"] == "either" and isinstance(found, str):
        assert "--columns" in found or "--format" in found
    else:
        assert found == pytest.approx(
            [float(row[key]) for key in ("nodes", "edges", "total_weight")]
        )


@pytest.mark.parametrize("file", ["net-supply.csv", "supply-and-demand.csv"])
def test_demands(file):
    demands = read_demands(INPUTS / file, nx.path_graph("12345"))
    assert {node: demand for node, demand in demands.items() if demand} == {"1": -4, "5": 4}
