import copy
import json
from random import Random

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import FAMILIES, clean, load
from congest_actors.graphs.families import spec_of_about
from tests.graphs.samples import SAMPLES, counts_of, lines, workbook

ONE_WAY = "1>2:5 2>1:6 2>3:7"
MIXED = "1>2:5 2>3:7 3>2:7"


def arcs(loaded):
    assert loaded.graph.graph["directed"] is True
    found = [
        f"{tail}>{b if tail == a else a}:{weight}"
        for a, b, tails in loaded.graph.edges(data="arcs")
        for tail, weight in tails.items()
    ]
    return " ".join(sorted(found))


def links(graph):
    """All but the arcs, in order."""
    return list(graph.nodes.items()), [
        (node, other, {key: value for key, value in values.items() if key != "arcs"})
        for node, around in graph.adjacency()
        for other, values in around.items()
    ]


def node_link(first, second, **top):
    edges = [{"source": 1, "target": 2, "weight": 5}, {"source": 2, "target": 3, "weight": 7}]
    return json.dumps({"edges": [edges[0] | first, edges[1] | second], **top})


def graphml(default, first, second):
    return (
        f'<graphml><key id="w" attr.name="weight"/><graph edgedefault="{default}">'
        f'<edge source="1" target="2" {first}><data key="w">5</data></edge>'
        f'<edge source="2" target="3" {second}><data key="w">7</data></edge></graph></graphml>'
    )


def gexf(default, first, second):
    return (
        f'<gexf><graph defaultedgetype="{default}"><edge source="1" target="2" weight="5" {first}/>'
        f'<edge source="2" target="3" weight="7" {second}/></graph></gexf>'
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("p sp 3 5 / a 1 2 9 / a 1 2 5 / a 2 1 6 / a 2 3 7 / a 3 3 1", ONE_WAY),
        ("<NUMBER OF NODES> 3 / <NUMBER OF LINKS> 3 / 1 2 9 5 / 2 1 9 6 / 2 3 9 7", ONE_WAY),
        ("%%MatrixMarket matrix coordinate real general / 3 3 3 / 1 2 5 / 2 1 6 / 2 3 7", ONE_WAY),
        ("*Vertices 3 / *Matrix / 0 5 0 / 6 0 7 / 0 0 0", ONE_WAY),
        ("*Vertices 3 / *Arcs / 1 2 5 / *Edges / 3 2 7", MIXED),
        (",3,2,1 / 1,0,5,0 / 2,7,0,6 / 3,0,0,0", ONE_WAY),
        ("1 2 5 / 2 1 6 / 2 3 7", ONE_WAY),
        ("to,from,weight / 2,1,5 / 1,2,6 / 3,2,7", ONE_WAY),
        ("to_town,from_town,weight / 2,1,5 / 1,2,6 / 3,2,7", ONE_WAY),
        ("parent,child,weight / 1,2,5 / 2,1,6 / 2,3,7", ONE_WAY),
        ("Source,Target,Type,Weight / 1,2,Directed,5 / 2,3,Undirected,7", MIXED),
        ("1 -> 2 5 / 2 -- 3 7", MIXED),
        ("a pd b / b pd c", "a>b:1 b>c:1"),
        ("digraph { 1 -> 2 [weight=5]; 2 -> 3 [weight=7 dir=both] }", MIXED),
        ("graph { 2 -- 1 [weight=5 dir=back]; 2 -- 3 [weight=7] }", MIXED),
        (
            "graph [ directed 1 edge [ source 1 target 2 weight 5 ] "
            "edge [ source 2 target 3 weight 7 directed 0 ] ]",
            MIXED,
        ),
        (graphml("directed", "", 'directed="false"'), MIXED),
        (graphml("undirected", 'directed="true"', ""), MIXED),
        (gexf("directed", "", 'type="mutual"'), MIXED),
        (gexf("undirected", 'type="directed"', ""), MIXED),
        (node_link({}, {"directed": False}, directed=True), MIXED),
        (node_link({}, {"undirected": True}, options={"type": "mixed"}), MIXED),
        (node_link({"arrows": "to"}, {}), MIXED),
    ],
)
def test_a_files_directions_are_kept_beside_the_same_links(saved, text, expected):
    path = saved(lines(text))
    loaded = load(path, directed=True)
    assert arcs(loaded) == expected
    assert links(loaded.graph) == links(load(path).graph)
    assert not any("no directions" in note.text or note.kind == "directed" for note in loaded.notes)


def test_chosen_columns_and_workbooks_go_from_the_first_to_the_second(saved):
    path = saved(workbook(A=[["from", "to", "cost"], [1, 2, 5], [2, 3, 7]]))
    assert arcs(load(path, directed=True)) == "1>2:5 2>3:7"
    assert arcs(load(path, directed=True, columns="to,from")) == "2>1:5 3>2:7"


@pytest.mark.parametrize(
    "text",
    [
        *(SAMPLES[format] for format in ("mtx", "metis", "lgl", "dot", "gml", "gexf", "json")),
        *(
            "p edge 2 1 / e 1 2",
            "IheA@GUAo",
            "0 1 2 / 1 0 3 / 2 3 0",
            "4 / a / b 7 / c 2 4 / d 0 0 9",
        ),
        *("% sym unweighted / 1 2", "# Undirected graph: roads / 1 2", "1 -- 2"),
    ],
)
def test_a_file_without_directions_says_so(saved, text):
    loaded = load(saved(lines(text)), directed=True)
    assert any("the file has no directions" in note.text for note in loaded.notes)
    for a, b, values in loaded.graph.edges(data=True):
        assert values["arcs"] == {a: values["weight"], b: values["weight"]}


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize("weight", [None, "unit"])
def test_families(family, weight):
    spec = spec_of_about(family, 16)
    plain, loaded = load(spec, weight=weight).graph, load(spec, weight=weight, directed=True)
    assert links(loaded.graph) == links(plain)
    assert arcs(clean(plain, directed=True)) == arcs(loaded)
    is_one_way = family in ("cycle", "path")
    assert ("undirected" in counts_of(loaded)) != is_one_way
    for a, b, tails in loaded.graph.edges(data="arcs"):
        assert set(tails) == ({a if b == a + 1 else b} if is_one_way else {a, b})


def random_digraph(rng):
    graph = nx.MultiDiGraph()
    for _ in range(25):
        graph.add_edge(rng.randrange(8), rng.randrange(8), length=rng.randrange(9))
    return graph


@pytest.mark.parametrize("seed", range(10))
def test_each_arc_is_the_lightest_and_cleaning_again_keeps_it(seed):
    graph = random_digraph(Random(seed))
    lightest = {
        (tail, head): min(values["length"] for values in graph[tail][head].values())
        for tail, head in graph.edges()
        if tail != head
    }
    once = clean(graph, directed=True)
    assert arcs(once).split() == sorted(f"{a}>{b}:{w}" for (a, b), w in lightest.items())
    assert counts_of(once)["parallel"] == len(graph.edges) - nx.number_of_selfloops(graph) - len(
        lightest
    )
    assert links(once.graph) == links(clean(graph).graph)

    before = copy.deepcopy(once.graph)
    twice = clean(once.graph, directed=True)
    assert (arcs(twice), links(twice.graph), twice.notes) == (arcs(once), links(once.graph), ())
    hops = clean(once.graph, directed=True, weight="unit")
    assert arcs(hops).split() == sorted(f"{a}>{b}:1" for a, b in lightest)
    assert nx.utils.graphs_equal(once.graph, before)


def test_the_argument_gets_no_arcs_and_neither_does_a_plain_cleaning():
    graph = nx.Graph([(1, 2, {"weight": 5, "colour": "red"})])
    directed = clean(graph, directed=True).graph
    assert directed.edges[1, 2] == {"weight": 5, "colour": "red", "arcs": {1: 5, 2: 5}}
    assert (graph.graph, graph.edges[1, 2]) == ({}, {"weight": 5, "colour": "red"})
    plain = clean(directed, weight="unit").graph
    assert (plain.graph, plain.edges[1, 2]) == ({}, {"weight": 1})


def test_a_graph_that_was_changed_since():
    graph = clean(nx.DiGraph([(1, 2, {"weight": 5})]), directed=True).graph
    graph.add_edge(2, 3, weight=7)
    assert arcs(clean(graph, directed=True)) == MIXED
    with pytest.raises(InputError, match="must map one or both of its ends"):
        clean(nx.relabel_nodes(graph, str), directed=True)
    graph.edges[1, 2]["weight"] = 4
    with pytest.raises(InputError, match="change its 'arcs' too"):
        clean(graph, directed=True)
    graph.edges[1, 2]["arcs"] = {1: 4, 2: "far"}
    with pytest.raises(InputError, match="'far' is not a number"):
        clean(graph, directed=True)
