"""Lines that are not edges."""

import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import counts_of, edges_of, lines

PAIRS = "1 2 / 2 3 / 3 4 / 1 3 / 2 4"
WEIGHTED = "1 2 7 / 2 3 4 / 3 4 9 / 1 3 12 / 2 4 20"
PLACES = "1 0.5 10 / 2 1.5 30 / 3 7 20 / 4 2.5 50"


@pytest.mark.parametrize("edges", [PAIRS, WEIGHTED])
@pytest.mark.parametrize(
    "top",
    [
        *("4", "5", "4 5", "4 / 5", "4 5 2", "4 4 5", "1 / 4 5", "4,5", "Roads / 4 5"),
        *("nodes 4 / edges 5", "n=4 m=5", "4 nodes, 5 edges"),
        *(f"4 5 / {PLACES}", f"4 / {PLACES} / 5"),
    ],
)
def test_counts_that_agree_are_skipped_and_noted(saved, top, edges):
    loaded = load(saved(lines(f"{top} / {edges}")))
    assert "header" in counts_of(loaded)
    assert sorted(loaded.graph) == ["1", "2", "3", "4"]
    assert edges_of(loaded) == edges_of(load(saved(lines(edges))))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("3 2 / from,to,weight / 1,2,5 / 2,3,7", "1-2:5 2-3:7"),
        ("3 2 / caller callee / a b / b c", "a-b:1 b-c:1"),
        ("3 2 / 1 2 5 / 2 1 5 / 2 3 7 / 3 2 7", "1-2:5 2-3:7"),
        ("3 2 / a / b / c / a b 5 / b c 7", "a-b:5 b-c:7"),
        ("4 3 / 0 1 / 1 2 / 1 3", "0-1:1 1-2:1 1-3:1"),
        ("4 3 / 3 2 / 2 1 / 1 0", "0-1:1 1-2:1 2-3:1 3-4:1"),
    ],
)
def test_counts_among_other_lines(saved, text, edges):
    assert edges_of(load(saved(lines(text)))) == edges


def test_counted_nodes_without_edges_are_kept(saved):
    assert list(load(saved(lines("4 2 / 1 2 5 / 2 4 7"))).graph) == ["1", "2", "4", "3"]
    assert list(load(saved(lines("4 2 / 0 1 5 / 1 2 7"))).graph) == ["0", "1", "2", "3"]
    assert counts_of(load(saved(lines("4 2 / a b 5 / b c 7"))))["isolated"] == 1


def test_listed_nodes_keep_their_coordinates(saved):
    graph = load(saved(lines(f"4 5 / {PLACES} / {WEIGHTED}"))).graph
    assert graph.nodes["2"]["pos"] == (1.5, 30)


@pytest.mark.parametrize(
    "text",
    [
        f"4 9 / {PAIRS}",
        f"4 6 / {WEIGHTED}",
        f"4 / 6 / {WEIGHTED}",
        f"4 6 / u v weight / {WEIGHTED}",
        f"# 4 nodes, 6 edges / {PAIRS}",
        f"% sym unweighted / % 6 4 4 / {PAIRS}",
        "3 5 / a b / b c",
    ],
)
def test_fewer_edges_than_promised(saved, text):
    with pytest.raises(InputError, match="cut short"):
        load(saved(lines(text)), fill=1)


def test_a_first_line_that_may_be_either(saved):
    path = saved(lines("5 4 / 2 1 / 5 2 / 3 4 / 4 2"))
    with pytest.raises(InputError, match=r"line 1: .*--format edges .*--format counted"):
        load(path)
    assert load(path, format="edges").graph.size() == 5
    assert load(path, columns="1,2").graph.size() == 5
    assert load(path, format="counted").graph.size() == 4


def test_the_format_edges_is_obeyed_where_the_first_line_can_be_one(saved):
    loaded = load(saved(lines(f"4 5 / {PAIRS}")), format="edges")
    assert loaded.graph.has_edge("4", "5")
    assert "--format counted" in loaded.notes[0].text
    assert load(saved(lines(f"4 5 / {WEIGHTED}")), format="edges").graph.size() == 5


def test_a_lone_count_that_agrees_with_nothing(saved):
    path = saved(lines(f"9 / {WEIGHTED}"))
    with pytest.raises(InputError, match="--format counted"):
        load(path)
    assert len(load(path, format="counted").graph) == 9


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            f"1 110 860 / 2 210 820 / 3 310 790 / 4 410 750 / {WEIGHTED}",
            "line 1: a block of 4 lines",
        ),
        (f"{PAIRS} / 0 0", "line 6: this seems to mark the end"),
        (f"{PAIRS} / 5 rows", "line 6: this seems to sum up the rows"),
        (f"{PAIRS} / 4 NA", "line 6: found 'NA', where all other nodes are numbers"),
        (f"{WEIGHTED} / in all 52", "line 6: found 'in', 'all'"),
    ],
)
def test_stray_lines_are_doubted(saved, text, cause):
    path = saved(lines(text))
    with pytest.raises(InputError, match=f"{cause}.*--columns"):
        load(path)
    assert len(load(path, columns="1,2").graph) > 4
