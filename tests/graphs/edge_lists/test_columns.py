import csv

import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import find_node, load
from tests.graphs.samples import SAMPLES, counts_of, edges_of, lines

TRIANGLE = "1-2:7 1-3:9 2-3:4"


@pytest.mark.parametrize(
    "text",
    [
        "OBJECTID,JUNC_A,JUNC_B,LENGTH / 1,1,2,7 / 2,2,3,4 / 3,1,3,9",
        "arc,von,nach,cost / 0,1,2,7 / 1,2,3,4 / 2,1,3,9",
        "road,n1,n2,dist / High St,1,2,7 / High St,2,3,4 / Quay,1,3,9",
        "lanes,stop_a,dist,stop_b / 2,1,7,2 / 1,2,4,3 / 2,1,9,3",
        "source,u,v,length / survey,1,2,7 / aerial,2,3,4 / survey,1,3,9",
        "origin,destination,source,cost / 1,2,web,7 / 2,3,web,4 / 1,3,book,9",
        "source_name,target_name,source_id,target_id,weight / A,B,1,2,7 / B,A,2,3,4 / A,A,1,3,9",
        "from_name,to_name,u,v,weight / A,B,1,2,7 / B,A,2,3,4 / A,A,1,3,9",
        "FNODE_,TNODE_,LPOLY_,RPOLY_,LENGTH / 1,2,5,6,7 / 2,3,6,7,4 / 1,3,7,5,9",
        '"from" "to" "weight" / "1" 1 2 7 / "2" 2 3 4 / "3" 1 3 9',
        "from\tto\tweight / 1\t1\t2\t7 / 2\t2\t3\t4 / 3\t1\t3\t9",
        "\ti\tj\tLength (km) / 0\t1\t2\t7 / 1\t2\t3\t4 / 2\t1\t3\t9",
        ",0,1,2 / 0,1,2,7 / 1,2,3,4 / 2,1,3,9 / 3,3,1,9",
        "u,v,cost,note / 1,2,7,old; worn / 2,3,4,old; wet / 1,3,9,new; dry",
    ],
)
def test_the_values_show_which_columns_are_nodes(saved, text):
    assert edges_of(load(saved(lines(text)))) == TRIANGLE


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("0,a,b,1.5 / 1,b,c,2", "a-b:1.5 b-c:2"),
        ("from,to,cost / 1,2.0,5 / 2,3.0,7", "1-2.0:5 2.0-3.0:7"),
        ("FID,a,b,cost / #DIV/0!,1,2,5 / 7,2,3,7", "1-2:5 2-3:7"),
        ("gene1 gene2 / TP53 MDM2 / MDM2 ATM / ATM TP53", "ATM-MDM2:1 ATM-TP53:1 MDM2-TP53:1"),
        ("who,whom,how / a,b,kin / b,c,kin / c,a,kin", "a-b:1 a-c:1 b-c:1"),
        ("a -- b 5 / b -- c 3", "a-b:5 b-c:3"),
        ("0,1,2 / a,b,5 / b,c,7", "a-b:5 b-c:7"),
        ("id,parent,length / 2,1,5 / 3,1,4 / 4,2,1", "1-2:5 1-3:4 2-4:1"),
        ("(0, 0),(1, 0),1 / (0, 0),(0, 1),2", "(0, 0)-(0, 1):2 (0, 0)-(1, 0):1"),
        ("((0, 0), 1) ('a', 2) 2.5", "('a', 2)-((0, 0), 1):2.5"),
        ("1,2,{'k': 'a, b', 'weight': 7} / 2,3,{'weight': 2}", "1-2:7 2-3:2"),
        ("1 2 {'k': [{'weight': 9}], 'weight': 7, 'font': {'weight': 1}}", "1-2:7"),
        ('1 2 {"road": {"length": 7}}', "1-2:7"),
        ("1 2 {'style': {'weight': 7}}", "1-2:1"),
        ("0 1 2 0.7 / 1 2 3 0.4 / 2 3 4 1 / 3 1 3 0.9", "1-2:0.7 1-3:0.9 2-3:0.4 3-4:1"),
        ("e1 1 2 / e2 2 3 / e3 1 3", "1-2:1 1-3:1 2-3:1"),
        ("0.5 1 2 / 0.7 2 3 / 0.2 3 1", "1-2:0.5 1-3:0.2 2-3:0.7"),
        ("p1,p2,start,end / a,b,1990,1995 / b,c,1995,2000", "a-b:1 b-c:1"),
        ("node,target,source / 1,2,web / 2,3,web", "1-2:1 2-3:1"),
        ("from_name,to_name,from_id,to_id / A,B,1,2 / b,A,2,3", "1-2:1 2-3:1"),
        ("#,from,to,weight / 1,a,b,4 / 2,b,c,5", "a-b:4 b-c:5"),
        ("Person,Friend / Gus,Eve / Eve,Alice", "Alice-Eve:1 Eve-Gus:1"),
        ("Alice,Bob / Carol,Dave / Dave,Eve", "Alice-Bob:1 Carol-Dave:1 Dave-Eve:1"),
        ("a b w / a b 3 / b c 4", "a-b:3 b-c:4"),
        ("id,lon1,lat1,lon2,lat2,cost / 1,0.5,2,3,4,7", "(0.5, 2)-(3, 4):7"),
        ("a b 0x1.8p+1 / b c 0X1P-2", "a-b:3 b-c:0.25"),
        ("% bip weighted / % 2 2 1 / 1 1 5 / 2 1 7", "L1-R1:5 L2-R1:7"),
    ],
)
def test_other_shapes(saved, text, edges):
    assert edges_of(load(saved(lines(text)))) == edges


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3 / 2 3 4 / 3 4 5",
        "1 2 3 / 2 3 1 / 3 1 2",
        "1 0 1 / 2 0 1 / 3 0 1",
        "0 1 2 / 0 2 4 / 0 3 4 / 0 4 1",
        "2 1 1 / 3 1 2 / 4 2 3 / 5 2 1 / 6 3 2",
        "1 2 6 / 3 4 2 / 5 6 9 / 7 8 6",
        "0 1 5 100 / 1 2 3 101 / 2 3 7 102 / 3 0 1 103",
        "ann film 5 / ann play 3 / bob film 4",
        "2 1 5 / 3 2 2",
        "1 0 5 / 2 1 3 / 3 2 5 / 4 1 4",
    ],
)
def test_two_nodes_and_a_weight_stay_that(saved, text):
    rows = [line.split() for line in text.split(" / ")]
    expected = sorted("{}-{}:{}".format(*sorted(row[:2]), row[2]) for row in rows)
    assert edges_of(load(saved(lines(text)))).split() == expected


@pytest.mark.parametrize(
    ("text", "columns", "edges"),
    [
        ("1 0 1 / 2 0 2 / 3 1 2 / 4 2 3", (2, 3), "0-1:1 0-2:1 1-2:1 2-3:1"),
        ("1 0 1 / 2 0 2 / 3 1 2 / 4 2 3", [1, 2, 3], "0-1:1 0-2:2 1-3:2 2-4:3"),
        ("Who,Whom / a,b / b,c", "Who,Whom", "a-b:1 b-c:1"),
        ("Who,Whom / a,b / b,c", "1,2", "Who-Whom:1 a-b:1 b-c:1"),
        ("0,1,2 / 0,1,5 / 1,2,7", "0,1,2", "0-1:5 1-2:7"),
        ("from to / 1 2 5 / 2 3 7", "1,2,3", "1-2:5 2-3:7"),
        ("link_id,a,b,cost / 1,1,2,5 / 2,2,3,7 / Total,3,5,12", "a,b", "1-2:5 2-3:7 3-5:12"),
        ("user,film,kind,also / u,f,war,art / u,g,art,fun", "User,Film", "f-u:1 g-u:1"),
        ("u,v,weight,Weight / a,b,1,2", "u,v,4", "a-b:2"),
        ("id,x,y / 1,10.5,20 / 2,30,40.5", "id,x", "1-10.5:1 2-30:1"),
    ],
)
def test_doubt_names_the_option_that_settles_it(saved, text, columns, edges):
    path = saved(lines(text))
    with pytest.raises(InputError, match="--columns"):
        load(path)
    assert edges_of(load(path, columns=columns)) == edges


@pytest.mark.parametrize(
    "text",
    [
        "Id,Label / 1,Ann / 2,Bob",
        "name,age,city / Ann,31,Bern / Bob,25,Oslo / Cid,31,Bern",
        "id,x,y / 1,10,20 / 2,30,40 / 3,20,30",
        "node,group / 1,3 / 2,3 / 3,2 / 4,3 / 5,1",
        "1 Ann / 2 Bob / 3 Cid",
        "1 0.5 0.2 / 2 0.1 0.9 / 3 0.4 0.4",
        "train,station,leaves / T1,Elm,08:01 / T1,Fir,08:11 / T2,Elm,09:01",
        "day,time,room / Mon,9:00,A / Mon,10:00,B / Tue,9:00,A",
    ],
)
def test_a_table_without_edges_is_refused(saved, text):
    path = saved(lines(text))
    with pytest.raises(InputError, match=r"no two columns look like the ends of edges.*--columns"):
        load(path)
    assert load(path, columns="1,2").graph.size() > 1


def test_chosen_columns_and_the_weight(saved):
    path = saved(lines('Roads / "a, b",c,km,cost / x,y,3,8'))
    assert edges_of(load(path, columns='"a, b",c,km')) == "x-y:3"
    assert edges_of(load(path, columns=["a, b", "c"])) == "x-y:8"
    assert edges_of(load(path, columns="1,2,km", weight="unit")) == "x-y:1"
    assert edges_of(load(saved("x y 3\n"), columns="1,2")) == "x-y:1"


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("u", "takes FROM,TO or FROM,TO,WEIGHT"),
        ("u,v,w,x", "takes FROM,TO"),
        (7, "takes FROM,TO"),
        ("u,1", "one column twice"),
        ("u,nach", "no column 'nach'; the table has 3 columns, .* headed 'u', 'v', 'w'"),
        ("1,9", "no column '9'"),
        ("0,1", "no column '0'.* numbered from 1"),
    ],
)
def test_bad_choice(saved, columns, cause):
    with pytest.raises(InputError, match=cause):
        load(saved("u,v,w\n1,2,3\n"), columns=columns)


def test_columns_are_only_for_edge_lists(saved):
    for spec in "grid:2x2", saved(SAMPLES["gml"]):
        with pytest.raises(InputError, match="--columns is for edge lists"):
            load(spec, columns="1,2")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("FID,A,B,dist / 1,1,2,7 / 2,2,3,4", "the nodes in columns 'A' and 'B'"),
        ("u,v,source / 1,2,x / 2,3,y", "the nodes in columns 'u' and 'v'"),
        ("0,a,b,1.5 / 1,b,c,2", "columns 2 and 3 for the 2 nodes, and column 4 for the weights"),
        ("1 2 1 / 2 3 1 / 3 4 2", "if it numbers the edges, give --columns"),
    ],
)
def test_inferred_columns_are_said(saved, text, said):
    assert any(said in note.text for note in load(saved(lines(text))).notes)


def test_attributes_that_share_values_are_not_nodes(saved):
    lands = ["de", "fr", "it", "pl", "nl"]
    rows = (f"u{at % 20},f{at // 3},{lands[at % 5]},{lands[at % 5 - 1]}" for at in range(60))
    assert load(saved("\n".join(["user,film,land1,land2", *rows]))).graph.size() == 60


def test_a_line_of_units_is_not_taken_for_the_header(saved):
    with pytest.raises(InputError, match=r"line 2: .*'km' is not a number"):
        load(saved(lines("a_node,b_node,distance / -,-,km / 1,2,7 / 2,3,4 / 3,4,9")))


def test_names_beside_ids_are_labels(saved):
    text = "from_name,to_name,from_id,to_id / Mill,Quay,1,2 / Quay,Mill,2,3"
    assert find_node(load(saved(lines(text))).graph, "Quay") == "2"


@pytest.mark.parametrize("gap", ["NA", "N/A", "#N/A", "NULL", "None", "\\N"])
def test_a_missing_weight_can_be_filled(saved, gap):
    path = saved(lines(f"here,there,cost / a,b,{gap} / b,c,4 / c,NA,{gap}"))
    with pytest.raises(InputError, match=r"missing on 2 of 3 edges.*--fill-weight"):
        load(path)
    loaded = load(path, fill=2)
    assert (edges_of(loaded), counts_of(loaded)["filled"]) == ("NA-c:2 a-b:2 b-c:4", 2)


def test_nan_is_a_gap_only_when_filling(saved):
    assert edges_of(load(saved("a b NaN\nb c 4\n"), fill=2)) == "a-b:2 b-c:4"


def test_a_long_geometry_leaves_the_csv_module_as_it_was(saved):
    limit = csv.field_size_limit()
    geometry = f'"LINESTRING ({"13.4 52.5, " * 15_000}0 0)"'
    assert edges_of(load(saved(f"u,v,geometry,length\n1,2,{geometry},7\n"))) == "1-2:7"
    assert csv.field_size_limit() == limit
