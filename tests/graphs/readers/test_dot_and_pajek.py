import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import SAMPLES, WEIGHTS, counts_of, edges_of, lines, weights_of


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("digraph{a->b->c[weight=2]}", "a-b:2 b-c:2"),
        ("graph { {a b} -- {c; d} }", "a-c:1 a-d:1 b-c:1 b-d:1"),
        ("graph { a, b -- c:port:ne }", "a-c:1 b-c:1"),
        ("graph { a -- subgraph s { b -- c [weight=3] } }", "a-b:1 a-c:1 b-c:3"),
        ("graph { subgraph s { a } subgraph s { b } -- c }", "a-c:1 b-c:1"),
        (
            "graph { a -- b; edge [weight=4]; { edge [weight=5] b -- c } c -- d }",
            "a-b:1 b-c:5 c-d:4",
        ),
        ("strict graph { a -- b [weight=2]; b -- a [weight=6]; a -- b }", "a-b:6"),
        ("graph { a -- b [weight=6]; b -- a [weight=2] }", "a-b:2"),
        ('graph { "a" + "b" -- "say \\"c\\"" -- "node" }', 'ab-say "c":1 node-say "c":1'),
        ("graph { -1.5 -- .5 -- <<b>x</b>> }", "-1.5-.5:1 .5-<b>x</b>:1"),
        (
            '# 1 "x.gv" / // a -- z / graph G / { rankdir=LR /* b -- z */ a--b [x=1][dist=2] }',
            "a-b:2",
        ),
        ('graph { a -- b [label="] -- {; // no"] }', "a-b:1"),
        ("*Vertices 3 / *Edgeslist / 1 2 3 / *Arcslist / 2 3", "1-2:1 1-3:1 2-3:1"),
        ("*Network roads / *Vertices 3 / *Edges / 1 2 c Red / 2 3 2.5 c Red", "1-2:1 2-3:2.5"),
        ("*Vertices 3 / *Matrix / 0 5 0 / 0 0 7 / 0.0 0 0", "1-2:5 2-3:7"),
        ("*Vertices 3 1 / *Matrix / 5 7", "1-2:5 1-3:7"),
        ('*Vertices 3 / *Arcs :1 "likes" / 1 2 4 / *Arcs :2 "owes" / 2 3 6', "1-2:4 2-3:6"),
        ("*Vertices 2 / *Edges / 1 2 3 / *Partition sex / *Vertices 2 / 1 / 2", "1-2:3"),
    ],
)
def test_constructs(saved, text, edges):
    assert edges_of(load(saved(lines(text)))) == edges


@pytest.mark.parametrize("case", [str.upper, str.lower])
@pytest.mark.parametrize("format", ["dot", "pajek"])
def test_letter_case(saved, format, case):
    assert weights_of(load(saved(case(SAMPLES[format]))).graph) == WEIGHTS


def test_labels_positions_and_directions(saved):
    assert load(saved(SAMPLES["dot"])).graph.nodes["1"] == {"label": "Zürich", "pos": (3, 4)}
    loaded = load(saved(SAMPLES["pajek"]))
    assert loaded.graph.nodes["1"] == {"label": "Zürich", "pos": (0.1, 0.2)}
    assert counts_of(loaded) == {"directed": 1}
    unplaced = load(saved(lines("*vertices 2 / 1 a 0.0 0.0 box / 2 b 0.0 0.0 box / *edges / 1 2")))
    assert unplaced.graph.nodes["2"] == {"label": "b"}


def test_no_beginning_of_a_dot_file_is_a_network(saved):
    text = SAMPLES["dot"].rstrip()
    for length in range(text.index("{") + 1, len(text)):
        with pytest.raises(InputError):
            load(saved(text[:length]))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("graph { / a -- ; }", "line 2: expected '{' in DOT, found ';'"),
        ("graph { a -- 10.0.0.1 }", "'10.0.0.1' is not a DOT name"),
        ("graph { a } / graph { b }", "line 2: expected the end of the file"),
        ("*Vertices 2 / *Edges / 1 3", "line 3: node 3 is outside"),
        ("*Vertices 2 / *Edges / 1", "line 3: expected 'FROM TO"),
        ('*Vertices 2 / 1 "a"', "cut short"),
        ("*Vertices 2 / *Matrix / 0 1 / 1", "line 2: expected 2 rows of 2"),
        ("*Vertices 2 / *Events / AV 1", r"line 2: expected \*Edges"),
        ("*Vertices 1 / *Edges / *Network b / *Vertices 1", "line 4: a second network"),
    ],
)
def test_malformed(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(lines(text)))
