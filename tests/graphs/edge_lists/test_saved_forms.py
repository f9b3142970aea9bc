import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import load
from tests.graphs.samples import counts_of, weights_of

FORMS = {
    "no header": "a,b,1.5\nb,c,1200\n",
    "blanks": "a  b 1.5\n b\tc   1200 # a remark\n",
    "tabs": "source\ttarget\tweight\na\tb\t1.5\nb\tc\t1200\n",
    "bars": "from|to|cost\na|b|1.5\nb|c|1200\n",
    "decimal commas": "Source;Target;Weight\na;b;1,5\nb;c;1200\n",
    "decimal commas and thousands": "a;b;1,5\nb;c;1.200\n",
    "decimal commas between blanks": "a b 1,5\nb c 1200,0\n",
    "quoted decimal commas": 'a,b,"1,5"\nb,c,1200\n',
    "thousands": 'a,b,1.5\nb,c,"1,200"\n',
    "separator hint": "sep=;\nsource;target;weight\na;b;1.5\nb;c;1200\n",
    "title": "Roads, 2024\n\nsource,target,weight\na,b,1.5\nb,c,1200\n",
    "padded title": "Roads;;\n;;\nsource;target;weight\na;b;1,5\nb;c;1200\n",
    "title without a header": "Roads of the north\na b 1.5\nb c 1200\n",
    "blank rows": "source,target,weight\n\na,b,1.5\n,,\nb,c,1200\n,,\n",
    "reordered and extra": "id,LENGTH,To,note,From\n1,1.5,b,x,a\n2,1200,c,,b\n",
    "pandas index": ",source,target,weight\n0,a,b,1.5\n1,b,c,1200\n",
    "left margin": ",source,target,weight\n,a,b,1.5\n,b,c,1200\n",
    "padding": 'source , target , weight\n "a" , b , 1.5 \nb, "c", 1200,\n',
    "unknown header": "here,there,distance\na,b,1.5\nb,c,1200\n",
    "header of node names": "a,b,weight\na,b,1.5\nb,c,1200\n",
    "commented header": "# weight source target\n1.5 a b\n1200 b c\n",
    "two files joined": "\ufeffu,v,dist\na,b,1.5\n\ufeffu,v,dist\nb,c,1200\n",
    "cell of two lines": 'source,target,note,weight\na,b,"one\ntwo",1.5\nb,c,,1200\n',
    "networkx": "a b {'weight': 1.5, 'k': 'x'}\nb c {'weight': np.int64(1200), 'k': 'y'}\n",
    "a comment of one word": "# roads\na,b,1.5\nb,c,1200\n",
    "a comment that is no header": "# edges: from to\na b 1.5\nb c 1200\n",
    "empty last column": "here,there,cost,remark\na,b,1.5,\nb,c,1200,\n",
    "tuples": "[('a', 'b', 1.5),\n ('b', 'c', 1200)]\n",
    "tuples with dicts": "('a', 'b', {'weight': 1.5})\n('b', 'c', {'weight': 1200})\n",
    "tuples as keys": "(a, b): 1.5\n(b, c): 1200\n",
    "lists": "[a, b, 1.5],\n[b, c, 1200]\n",
    "arrows": "a->b: 1.5\nb -> c: 1200\n",
    "dashes": "Roads\na - b 1.5\nb - c 1200\n",
    "closing semicolons": "a,b,1.5;\nb,c,1200;\n",
    "counts on top": "3 2\na b 1.5\nb c 1200\n",
    "KONECT": "% sym weighted\na b 1.5 99\nb c 1200 98\n",
}


@pytest.mark.parametrize("form", FORMS)
def test_saved_form_gives_the_same_network(saved, form):
    assert weights_of(load(saved(FORMS[form])).graph) == {("a", "b"): 1.5, ("b", "c"): 1200}


@pytest.mark.parametrize(
    ("text", "nodes"),
    [
        ('"Doe, J.","the ""Boss""",1\n', ["Doe, J.", 'the "Boss"']),
        ('"New York" Boston 1\n', ["New York", "Boston"]),
        ("New York,Los Angeles\nLos Angeles,San Jose\n", ["New York", "Los Angeles", "San Jose"]),
        ("u v\nv w\n", ["u", "v", "w"]),
        ("source,target\nsource,x\nx,target\n", ["source", "x", "target"]),
        ("source,target\n#cats,#dogs\n#dogs,#pets\n", ["#cats", "#dogs", "#pets"]),
        ("source target\n#red ann\n#blue ann\n", ["#red", "ann", "#blue"]),
        ("source,target\n#a,b\n#b,c\na,c\n", ["a", "c"]),
        ("a-1 b-1\nb-1 c-1\n", ["a-1", "b-1", "c-1"]),
        ("007,7,1\nNA,null,1\n", ["007", "7", "NA", "null"]),
        ("0 1 5\n1 0 3\n2 1 0\n", ["0", "1", "2"]),
        ("c d 1\np q 2\n", ["c", "d", "p", "q"]),
        ("10 3\n2 3\n1 3\n1 2\n", ["10", "3", "2", "1"]),
        ("<b>x</b>,[red]y,1\n", ["<b>x</b>", "[red]y"]),
    ],
)
def test_names_are_kept_as_written(saved, text, nodes):
    assert list(load(saved(text)).graph) == nodes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("source,target,weight\n", "no edges"),
        ("# only a comment\n", "no edges"),
        ("source,target,weight\na,b,1,5\n", "line 2: found 4 cells where line 1 has 3"),
        ("a,b,2\nDoe, J.,b,3\n", "line 2: found 4 cells"),
        ('a,b,"1,200"\nb,c,7\n', "line 1: '1,200' may hold decimals or thousands"),
        ("a;b;7\nb;c;1.200\n", "line 2: '1.200' may hold decimals or thousands"),
        ("a;b;1,5\nb;c;2.5\n", "line 2: .*'2.5' is not a number"),
        ("a,b,heavy\nb,c,2\n", "line 1: .*'heavy' is not a number"),
        ("a b nan\n", "line 1: .*not a finite number"),
        ("a b 1\nb c 1e999\n", "line 2: .*not a finite number"),
        ("a b 1\nb c 1_0\n", "line 2: .*not a number"),
        ("a b\nb c 2\n", "line 1: 'weight' is missing on 1 of 2 edges"),
        ("a,b,1\nb,,2\n", "line 2: an edge needs two nodes"),
        (",2\n2,3\n3,1\n", "line 1: an edge needs two nodes"),
        ("1 2\n2 3\n3\n", "line 3: an edge needs two nodes"),
        ('a,b,1\n"b,c,2\nc,d,3\n', "line 2: a quote is misplaced or never closed"),
        ("source,target,weight,Weight\na,b,1,2\n", "weight column is repeated"),
        ("# Nodes: 3 Edges: 3\n0\t1\n1\t2\n", "promises 3 edges, but the file has 2"),
    ],
)
def test_doubt_is_an_error_that_names_the_cause(saved, text, cause):
    with pytest.raises(InputError, match=cause):
        load(saved(text))


@pytest.mark.parametrize(
    ("text", "counts"),
    [
        ("Roads\nsource,target,weight\na,b,1\n#b,c,2\n", {"titles": 1, "comments": 1}),
        ("1,2.0,5\n2,Bern,5\nbern,1,5\n", {"lookalikes": 2}),
        ("Road network 2024\n1 2 5\n2 3 7\n", {"titles": 1}),
        ("x,y\na,b\nb,c\n", {"header": 1, "unit-weights": 3}),
        ("10 3\n2 3\n1 3\n1 2\n", {"header": 1, "unit-weights": 4}),
        ("Source,Target,Type,Weight\na,b,Directed,1\nb,c,Undirected,1\n", {"directed": 1}),
    ],
)
def test_what_was_skipped_or_guessed_is_noted(saved, text, counts):
    assert counts_of(load(saved(text))) == counts


def test_long_whole_weights_keep_every_digit(saved):
    graph = load(saved(f"a b {2**70 + 1}\nb c {2**70 + 1}.0\n")).graph
    assert set(weights_of(graph).values()) == {2**70 + 1}


def test_a_first_line_that_may_be_an_edge_is_not_skipped_in_silence(saved):
    assert [note.kind for note in load(saved("#x,a,1\na,b,2\n")).notes] == ["comments"]
