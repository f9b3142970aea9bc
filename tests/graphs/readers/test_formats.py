import gzip
import json
import sys

import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import FORMATS, load
from tests.graphs.samples import MIN_COST_FLOW, SAMPLES, SAVES, WEIGHTS, counts_of, weights_of


@pytest.mark.parametrize("save", SAVES)
@pytest.mark.parametrize("format", SAMPLES)
def test_every_format_is_told_by_content_however_saved(saved, format, save):
    graph = load(saved(SAVES[save](SAMPLES[format]))).graph
    assert list(graph) == ["1", "2", "3", "4"]
    assert weights_of(graph) == WEIGHTS
    assert {type(weight) for weight in weights_of(graph).values()} == {int}
    assert graph.nodes["1"].get("label") == ("Zürich" if "Zürich" in SAMPLES[format] else None)


@pytest.mark.parametrize("format", SAMPLES)
def test_negative_weight_is_an_error_with_its_line(saved, format):
    above, _, below = SAMPLES[format].replace("2e1", "20").partition("20")
    line = above.count("\n") + 1
    with pytest.raises(InputError, match=rf"network.dat: line {line}: .*'-20.*' is negative"):
        load(saved(f"{above}-20{below.replace('20', '-20')}"))


@pytest.mark.parametrize("format", sorted(set(SAMPLES) - {"edges", "counted", "lgl"}))
def test_file_cut_short_is_an_error(saved, format):
    with pytest.raises(InputError, match="cut short"):
        load(saved("".join(SAMPLES[format].splitlines(keepends=True)[:-1]), "cut.graph"))


def test_every_format_has_a_sample():
    assert set(FORMATS) == {*SAMPLES, "matrix", "sif", "graph6"}


def test_labels_and_coordinates_are_kept(saved):
    graph = load(saved(SAMPLES["gml"])).graph
    assert graph.nodes["2"] == {"label": "Köln", "pos": (7.0, 50.9)}
    assert graph.graph["geographic"]
    for format in "gexf", "json":
        graph = load(saved(SAMPLES[format])).graph
        assert graph.nodes["1"]["pos"] == (3, 4)
        assert not graph.graph.get("geographic")


def test_xml_in_a_declared_code_page(saved):
    text = SAMPLES["graphml"].replace("UTF-8", "ISO-8859-2").replace("Zürich", "Łódź")
    assert load(saved(text.encode("iso-8859-2"))).graph.nodes["1"]["label"] == "Łódź"


def test_guessed_code_page_is_noted(saved):
    assert counts_of(load(saved("Köln,Zürich,3\n".encode("cp1252")))) == {"encoding": 2}


def test_supplies_become_demands(saved):
    loaded = load(saved(MIN_COST_FLOW))
    assert loaded.demands == {"1": -4, "3": 4}
    assert weights_of(loaded.graph) == {("1", "2"): 5, ("2", "3"): 7}


def test_gexf_means_1_by_a_missing_weight(saved):
    text = SAMPLES["gexf"].replace(' weight="7"', "")
    by_gephi = text.replace("<graph ", "<meta><creator>Gephi 0.9</creator></meta><graph ")
    for content, fill, weight in (text, None, 1), (text, 9, 9), (by_gephi, 9, 1):
        loaded = load(saved(content), fill=fill)
        assert loaded.graph.edges["2", "3"]["weight"] == weight
        assert counts_of(loaded) == {"filled": 1}


@pytest.mark.parametrize(
    ("nodes", "ends", "expected"),
    [
        ([{"name": "a"}, {"name": "b"}], (0, 1), ("0", "1")),
        ([{"name": "a"}, {"name": "b"}], ("a", "b"), ("a", "b")),
        ([{"id": 7}, {"id": 8}], (7.0, 8.0), ("7", "8")),
        ([{"id": "a"}, {"id": "b"}], (0, 1), ("a", "b")),
        ([{"id": [0, 0]}, {"id": [0, 1]}], ([0, 0], [0, 1]), ("[0, 0]", "[0, 1]")),
        ([{"id": "\ud800"}, {"id": "🚲"}], ("\ud800", "🚲"), ("\ufffd", "🚲")),
    ],
)
def test_ways_that_json_links_name_nodes(saved, nodes, ends, expected):
    text = json.dumps({"nodes": nodes, "links": [{"source": ends[0], "target": ends[1]}]})
    graph = load(saved(text)).graph
    assert (tuple(graph), list(graph.edges)) == (expected, [expected])


def test_metis_with_node_weights_and_an_isolated_node(saved):
    assert list(load(saved("3 1\n3\n\n1\n")).graph.degree) == [("1", 1), ("2", 0), ("3", 1)]
    loaded = load(saved("2 1 11 2\n8 9 2 5\n8 9 1 5\n"))
    assert weights_of(loaded.graph) == {("1", "2"): 5}
    assert counts_of(loaded) == {"node-weights": 2}


def test_format_overrides_content(saved):
    path = saved("4 4\n2 4\n1 3\n2 4\n1 3\n")
    assert load(path).graph.number_of_edges() == 4
    assert load(path, format="edges").graph.number_of_edges() == 2
    with pytest.raises(InputError, match="unknown format 'xls'; choose from edges, dimacs"):
        load(path, format="xls")


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        ("LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("NAME : berlin52\nTYPE : TSP\n", "TSPLIB"),
        ("1 a\n2 b\n#\n1 2\n", "Trivial Graph Format"),
        ("nodedef>name VARCHAR\na\n", "GDF"),
        ('<?xml version="1.0"?>\n<osm version="0.6"></osm>', "OpenStreetMap"),
        ("<!DOCTYPE html>\n<html></html>", "web page"),
        ("<network>\n <link/>\n</network>", "XML other than"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ("p max 2 1\na 1 2 3\n", "DIMACS problem of the kind 'max'"),
        ("%%MatrixMarket matrix array real general\n1 1\n0\n", "dense Matrix Market"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "adjacency list"),
        (b"\xd0\xcf\x11\xe0rest", "old format .xls"),
        ("&DI?AO?\n", "digraph6"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\r", "binary file"),
    ],
)
def test_unsupported_format_is_named(saved, content, kind):
    with pytest.raises(InputError, match=f"{kind}.*not supported"):
        load(saved(content))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (" \n", "the file is empty"),
        ("p sp 0 0\n", "no nodes"),
        ("p sp 2 1\na 1 3 5\n", "line 2: node 3 is outside"),
        ("p sp 2 1\na 1 2\n", "line 2: expected 'a FROM TO WEIGHT'"),
        ("p sp 2 1\na 1 2 5\na 2 1 5\n", "promises 1 edge, but the file has 2"),
        ("a 1 2 5\na 2 3 5\n", "line 1: expected a DIMACS problem line"),
        ("My roads\np sp 2 1\na 1 2 5\n", "line 1: expected a DIMACS problem line"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0\n", "line 2: .*square"),
        ("graph [ node [ id 1 ]\nnode [ id 1 ] ]", "line 2: a second node has the id '1'"),
        ('{"links": [{"source": 1}]}', "an edge has no target"),
        ("<TOTAL OD FLOW> 1\nOrigin 1\n", "trip table, give it as the demands"),
        (gzip.compress(b"a b 1\n", mtime=0)[:-6], "gzip data is damaged or cut short"),
    ],
)
def test_malformed_file_names_the_cause(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(content))


def test_missing_file_and_folder(tmp_path):
    for path in tmp_path, tmp_path / "absent.gr":
        with pytest.raises(InputError, match="cannot read it"):
            load(path)


def test_topohub():
    pytest.importorskip("topohub")
    graph = load("topohub:sndlib/germany50").graph
    assert (len(graph), graph.nodes["0"]["label"]) == (50, "Aachen")
    assert graph.graph["geographic"]
    with pytest.raises(InputError, match="did you mean 'sndlib/germany50'"):
        load("topohub:germany50")


def test_topohub_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "topohub", None)
    with pytest.raises(InputError, match=r"congest-actors\[topohub\]"):
        load("topohub:sndlib/germany50")
