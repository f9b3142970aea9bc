import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import MATRIX, SAVES, counts_of, edges_of, lines


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c,d / a,0,7,2,0 / b,7,0,4,0 / c,2,4,0,9 / d,0,0,9,0",
        "Distances / from\\to;d;c;b;a / a;0;2,0;7;0 / b;0;4;0;7 / c;9;0;4;2 / d;0;9;0;0",
        '"a" "b" "c" "d" / "a" 0 7 2 NA / "b" 7 0 4 NA / "c" 2 4 0 9 / "d" NA NA 9 0',
        "a,b,c,d / 0,7,2,inf / 7,0,4,inf / 2,4,0,9 / inf,inf,9,0",
        "a,0,7,2,0 / b,7,0,4,0 / c,2,4,0,9 / d,0,0,9,0",
        ",a,b,c,d / a,,7,2, / b,7,,4, / c,2,4,,9 / d,,,9,",
        ",a,b,c,d / a,-,7,2,- / b,-,-,4,- / c,-,-,-,9 / d,-,-,-,-",
        '"","V1","V2","V3","V4" / a,0,7,2,0 / b,7,0,4,0 / c,2,4,0,9 / d,0,0,9,0',
        "4 / a / b 7 / c 2 4 / d 0 0 9",
    ],
)
def test_with_names(saved, text):
    loaded = load(saved(lines(text)))
    assert edges_of(loaded) == "a-b:7 a-c:2 b-c:4 c-d:9"
    assert counts_of(loaded)["matrix"] == 4


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0 1 2 / 1 0 3 / 2 3 0", "1-2:1 1-3:2 2-3:3"),
        ("0 1 2 3 / 1 0 4 0 / 2 4 0 0 / 3 0 0 0", "1-2:1 1-3:2 1-4:3 2-3:4"),
        ("3 / 0 1 2 / 1 0 3 / 2 3 0", "1-2:1 1-3:2 2-3:3"),
        ("3 3 / 1 1 0 / 1 1 1 / 0 1 1", "1-2:1 2-3:1"),
        ("0 5 0 0 / 3 0 2 0 / 0 0 0 0 / 0 0 0 0", "1-2:3 2-3:2"),
        ("FALSE,TRUE,FALSE / TRUE,FALSE,TRUE / FALSE,TRUE,FALSE", "1-2:1 2-3:1"),
        ("0.0e+00 2.5e+00 / 2.5e+00 0.0e+00", "1-2:2.5"),
    ],
)
def test_without_names(saved, text, edges):
    assert edges_of(load(saved(lines(text)))) == edges


def test_a_row_of_zeros_is_a_node(saved):
    assert len(load(saved(lines("0 1 0 / 1 0 0 / 0 0 0"))).graph) == 3


@pytest.mark.parametrize("save", SAVES)
def test_however_saved(saved, save):
    assert edges_of(load(saved(SAVES[save](MATRIX)))) == "Zürich-b:5 Zürich-c:20 b-c:7 c-d:1"


@pytest.mark.parametrize("corner", ["", "plant"])
def test_rows_and_columns_may_be_different_nodes(saved, corner):
    path = saved(lines(f"{corner},Bern,Oslo,Rome / A,40,0,90 / B,50,30,"))
    with pytest.raises(InputError, match="--format matrix"):
        load(path)
    assert edges_of(load(path, format="matrix")) == "A-Bern:40 A-Rome:90 B-Bern:50 B-Oslo:30"


def test_a_small_square_may_be_either(saved):
    path = saved(lines("0 5 0 / 0 0 3 / 0 0 0"))
    with pytest.raises(InputError, match=r"--columns 1,2,3 .* --format matrix"):
        load(path)
    assert edges_of(load(path, format="matrix")) == "1-2:5 2-3:3"
    assert edges_of(load(path, columns="1,2,3")) == "0-5:0"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0 7 2 0 0 / 7 0 4 0 5 / 2 4 0 9 0", "line 1: .*not square; the file may be cut short"),
        (",a,b,c,d / a,0,1,2,0 / b,1,0,3,1", "line 2: .*not square"),
        ("1 0 0 1 / 0 1 1 0 / 1 1 0 0 / 0 0 1 1 / 1 0 1 0 / 0 1 0 1", "not square"),
        (",a,b / a,0,far / b,far,0", "line 2: .*'far' is not a number"),
        (",a,b / a,1,-1 / b,-1,1", "line 2: .*'-1' is negative"),
    ],
)
def test_what_is_no_adjacency_matrix(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(lines(text)))
