import io
import sys
import zipfile

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load, read_demands, read_pairs, read_partition
from tests.graphs.samples import edges_of, workbook, zipped

ROADS = [["from", "to", "weight"], ["Köln, Hbf", 7, 1.234], [7, "x y", 1200]]
READ = "7-Köln, Hbf:1.234 7-x y:1200"
DEMANDS = [["node", "demand"], [7, -2.5], ["x y", 2.5]]
SHEET = "xl/worksheets/sheet1.xml"


def edited(content, old, new):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        parts = {name: archive.read(name).decode() for name in archive.namelist()}
    assert old in parts[SHEET]
    return zipped(parts | {SHEET: parts[SHEET].replace(old, new, 1)})


def test_the_only_sheet_with_a_table(saved):
    content = workbook(About=[["Roads"], ["of 2024"]], Empty=[], Roads=ROADS)
    for packed in content, zipped({"roads.xlsx": content}):
        loaded = load(saved(packed))
        assert edges_of(loaded) == READ
        assert "Read 'Roads', of 3 sheets." in [note.text for note in loaded.notes]


def test_several_tables_need_a_choice(saved):
    path = saved(workbook(Roads=ROADS, Demands=DEMANDS))
    with pytest.raises(InputError, match="'Roads', 'Demands' each have a table; --sheet"):
        load(path)
    with pytest.raises(InputError, match="no sheet 'Rails', only 'Roads', 'Demands'"):
        load(path, sheet="Rails")
    graph = load(path, sheet="roads").graph
    assert read_demands(path, graph, sheet="Demands") == {"7": -2.5, "x y": 2.5}


def test_partitions_pairs_and_matrices(saved):
    graph = nx.path_graph(3)
    assert read_partition(saved(workbook(A=[["node", "part"], [1, "west"]])), graph) == {1: "west"}
    assert read_pairs(saved(workbook(A=[[1, 2.0]])), ["1", "2"]) == [("1", "2")]
    matrix = [[None, "a", "b", "c"], ["a", None, 5], ["b", 5, None, 7], ["c", None, 7]]
    assert edges_of(load(saved(workbook(A=matrix)))) == "a-b:5 b-c:7"


def test_a_sheet_is_only_for_workbooks(saved):
    for spec in "grid:2x2", saved("a b\n"):
        with pytest.raises(InputError, match="--sheet is for Excel workbooks"):
            load(spec, sheet="Roads")


def test_a_formula_needs_its_value(saved):
    content = workbook(A=[["from", "to", "weight", "note"], ["a", "b", "=2*3"]])
    with pytest.raises(InputError, match="line 2: a formula has no value"):
        load(saved(content))
    assert edges_of(load(saved(edited(content, "</f><v />", "</f><v>6</v>")))) == "a-b:6"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<sheetData>", "<a>" * 200 + "</a>" * 200 + "<sheetData>", "deeper than the limit"),
        ("<worksheet", '<!DOCTYPE a [<!ENTITY e "ha">]><worksheet', "XML entities"),
        ("<sheetData>", " " * 2**23 + "<sheetData>", "grows more than the limit"),
        ('<row r="3"', '<row r="9999999999"', "more rows than the limit"),
        ("</sheetData>", "", "the workbook is damaged"),
        ("<v>1200</v>", "<v>-1</v>", "line 3: .*'-1' is negative"),
    ],
    ids=lambda value: value[:20],
)
def test_a_workbook_that_is_refused(saved, old, new, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(edited(workbook(A=ROADS), old, new)))


def test_a_workbook_names_its_extra(saved, monkeypatch):
    path = saved(workbook(A=ROADS))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(InputError, match=r"congest-actors\[excel\]"):
        load(path)
