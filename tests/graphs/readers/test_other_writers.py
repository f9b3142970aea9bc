"""Valid files as less common programs write them, and formats that look like edge lists."""

import json

import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import SAMPLES, SIF, WEIGHTS, counts_of, edges_of, lines, weights_of

TNTP = "<NUMBER OF NODES> 3 / <NUMBER OF LINKS> 2 / 70 20 900 5 ; / 20 450 900 7 ;"
FOREIGN_XML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:x="urn:x">
<key id="w" for="edge" attr.name="weight"/><x:graph/><graph>
<node id="a"><data key="d"><node id="q"/><x:hyperedge/></data></node><node id="b"/>
<x:node id="z"/><edge xmlns="urn:y" source="a" target="z"/>
<edge source="a" target="b"><data key="w">5</data><x:data key="w">9</x:data></edge>
</graph></graphml>"""


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (SIF, "Zürich-b:1 Zürich-c:1 b-c:1 c-d:1"),
        ("1 pp 2 / 2 pp 3 / 3 pd 4 / 1 pp 4", "1-2:1 1-4:1 2-3:1 3-4:1"),
        ("a b\tbinds to\tc / c\tbinds to\td", "a b-c:1 c-d:1"),
        ("# a / b 7 / c 2 / # b / c 4", "a-b:7 a-c:2 b-c:4"),
        ("# a / b / c / # b / c", "a-b:1 a-c:1 b-c:1"),
        ("# triangle / 1 2 / 2 3 / # tail / 3 4", "1-2:1 2-3:1 3-4:1"),
        ("p edge 3 2 / n 1 9 / e 1 2 5 / e 2 3 7", "1-2:5 2-3:7"),
        (TNTP, "20-450:7 20-70:5"),
        ("graph [ node [ id 01 ] node [ id 2 ] edge [ source 1 target +002 ] ]", "01-2:1"),
        ("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 a [ cost 4 ] ] ]", "1-2:4"),
        (FOREIGN_XML, "a-b:5"),
    ],
)
def test_read_right(saved, text, edges):
    loaded = load(saved(lines(text)))
    assert edges_of(loaded) == edges
    assert all(degree for _, degree in loaded.graph.degree)


def test_gml_with_tabs_and_brackets_on_lines_of_their_own(saved):
    text = 'Version\t"2.18"\n' + SAMPLES["gml"].replace(" [", "\n[").replace(
        "Creator ", "Creator\t"
    )
    assert weights_of(load(saved(text)).graph) == WEIGHTS


def test_a_name_or_an_option_settles_lgl(saved):
    text = lines("# 1 / 2 7 / 3 12 / # 2 / 3 4")
    with pytest.raises(InputError, match=r"--format edges .* --format lgl"):
        load(saved(text))
    assert edges_of(load(saved(text, "layout.LGL"))) == "1-2:7 1-3:12 2-3:4"
    assert edges_of(load(saved(text), format="edges")) == "12-3:1 2-7:1 3-4:1"


def test_a_kind_of_edge_in_the_third_column_is_not_sif(saved):
    path = saved(lines("a b friend / a c foe / b c friend"))
    assert edges_of(load(path, weight="unit")) == "a-b:1 a-c:1 b-c:1"


def test_skew_symmetric_has_no_weights_but_has_edges(saved):
    path = saved(SAMPLES["mtx"].replace("symmetric", "skew-symmetric"))
    with pytest.raises(InputError, match=r"skew-symmetric.*--weight unit"):
        load(path)
    assert load(path, weight="unit").graph.size() == 4


def test_tntp_with_more_nodes_than_promised(saved):
    with pytest.raises(InputError, match="promises 2 nodes"):
        load(saved(lines(TNTP.replace("NODES> 3", "NODES> 2"))))


@pytest.mark.parametrize(
    ("nodes", "edge"),
    [
        ([{"key": "1"}, {"key": "2"}], {"source": "1", "target": "2", "attributes": {"weight": 7}}),
        ([{"key": 1}, {"key": 2}], {"source": 1, "target": 2, "weight": 7}),
        ([{"id": 1}, {"id": 2}], {"from": 1, "to": 2, "length": 7, "font": {"weight": 400}}),
        ([{"id": 1}, {"id": 2}], {"from": 1, "to": 2, "source": "survey", "weight": 7}),
        ([{"id": 1}, {"id": 2}], {"source": 0, "target": 1, "road": {"weight": 7}}),
        ([{"id": 1}, {"id": 2}], {"source": {"id": 1}, "target": {"id": 2}, "weight": 7}),
        ([{"data": {"id": 1}}, {"data": {"id": 2}}], {"data": {"u": 1, "v": 2, "cost": 7}}),
        ([{"id": 1, "name": "a"}, {"id": 2, "name": "b"}], {"from": "a", "to": "b", "cost": 7}),
    ],
)
def test_json_of_other_libraries(saved, nodes, edge):
    loaded = load(saved(json.dumps({"nodes": nodes, "edges": [edge]})))
    assert (len(loaded.graph), edges_of(loaded)) == (2, "1-2:7")


def test_json_links_by_position_are_noted_or_doubted(saved):
    def path(ids):
        links = [{"source": 0, "target": 1}, {"source": 1, "target": 2}]
        return saved(json.dumps({"nodes": [{"id": id} for id in ids], "links": links}))

    assert counts_of(load(path([1, 2, 3])))["by-position"] == 2
    with pytest.raises(InputError, match="by id or by position"):
        load(path([1, 2, 3, 4]))


def test_two_nested_weights(saved):
    link = {"source": "a", "target": "b", "there": {"cost": 1}, "back": {"cost": 2}}
    path = saved(json.dumps({"links": [link]}))
    with pytest.raises(InputError, match="--weight picks one"):
        load(path)
    assert edges_of(load(path, weight="back.cost")) == "a-b:2"


def test_gexf_weights_that_change_over_time_are_noted(saved):
    spells = (
        '<attvalue for="weight" value="2" end="3"/><attvalue for="weight" value="8" start="3"/>'
    )
    text = SAMPLES["gexf"].replace(' weight="7"/>', f"><attvalues>{spells}</attvalues></edge>")
    loaded = load(saved(text))
    assert loaded.graph.edges["2", "3"]["weight"] == 8
    assert "Took the last of several values of 'weight' on 1 edge." in [
        note.text for note in loaded.notes
    ]
    assert "several-values" not in counts_of(load(saved(text.replace('"8"', '"2"'))))


def test_a_gml_weight_that_stands_twice_is_noted(saved):
    text = SAMPLES["gml"].replace("weight 20", "weight 3 weight 20")
    assert counts_of(load(saved(text)))["several-values"] == 1


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("R&notes;", "R&notes;"),
        ("&ampere; &#12ab;", "&ampere; &#12ab;"),
        ("&not;&amp;&#xe9;", "¬&é"),
    ],
)
def test_gml_has_only_whole_entities(saved, written, label):
    graph = load(saved(f'graph [ node [ id 1 label "{written}" Label "x" ] ]')).graph
    assert graph.nodes["1"]["label"] == label


@pytest.mark.parametrize(
    "edge",
    ["a -- b [weight=5, Weight=9]", "edge [weight=5]; a -- b [Weight=9]", "a -- b [Weight=5]"],
)
def test_dot_tells_weight_from_its_capitalised_twin(saved, edge):
    loaded = load(saved(f"graph {{ a [label=A, LABEL=x]; {edge} }}"))
    assert (edges_of(loaded), loaded.graph.nodes["a"]["label"]) == ("a-b:5", "A")
