import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import read_demands, read_pairs, read_partition
from tests.graphs.samples import MIN_COST_FLOW, TRIPS

GRAPH = nx.path_graph([1, 2, 3])
GRAPH.nodes[3]["label"] = "Köln, Hbf"
NAMES = {"1", "2", "a", "b", "Doe, J."}


@pytest.mark.parametrize(
    "content",
    [
        "node,demand\n1,-2.5\n3,2.5\n",
        "1 -2.5\n3 +2.5\n",
        '1,−2.5\n"Köln, Hbf",2.5\n',
        "Deliveries;;\r\n\r\nDemand (t);note;Node ID\r\n-2,5;x;1\r\n;;\r\n2,5;;3\r\n",
        "Knoten\tBedarf\n1\t-2,5\nKöln, Hbf\t2,5\n".encode("utf-16"),
        "1;-2,5\rKöln, Hbf;2,5\r".encode("cp1252"),
        "node,supply\n1,2.5\n3,-2.5\n",
    ],
)
def test_demands_as_people_save_them(saved, content):
    assert read_demands(saved(content), GRAPH) == {1: -2.5, 3: 2.5}


def test_demands_from_other_formats(saved):
    assert read_demands(saved(MIN_COST_FLOW), GRAPH) == {1: -4, 3: 4}
    assert read_demands(saved(TRIPS), GRAPH) == {1: -6.1, 2: -2.1, 3: 8.2}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("node,demand\n", "no rows of node and demand"),
        ("9,1\n1,-1\n", "line 1: there is no node '9'"),
        ("Koln,1\n1,-1\n", "line 1: there is no node 'Koln'"),
        ("1,lots\n2,3\n", "line 1: 'lots' is not a number"),
        ("1,2\n2,inf\n", "line 2: 'inf' is not a finite number"),
        ("1,2\n2,\n", "line 2: expected node and demand"),
        ("1,2\n1,-2\n", "line 2: node '1' is listed a second time"),
        ("1,2,5\n3,-2,5\n", "line 1: found 3 cells"),
        ("p sp 2 1\na 1 2 3\n", "no demands"),
        (TRIPS.partition("Origin 2")[0], "promises 10.3 trips, but the file has 8.1"),
    ],
)
def test_bad_demands(saved, content, cause):
    with pytest.raises(InputError, match=f"network.dat: .*{cause}"):
        read_demands(saved(content), GRAPH)


@pytest.mark.parametrize(
    "content",
    [
        "node,part\n1,west\n3,7\n",
        "1 west\n3 7\n",
        "\ufeffRegions\nPart;size;Node\nwest;1;1\n\n7;1;3\n",
        "Knoten,Teil\n1,west\n3,7\n",
    ],
)
def test_partitions_as_people_save_them(saved, content):
    assert read_partition(saved(content), GRAPH) == {1: "west", 3: "7"}


@pytest.mark.parametrize(
    "content",
    [
        'a,b\n"Doe, J.",1\na,b\n',
        "Queries\nsource;target\na;b\nDoe, J.;1\n\na;b\n",
        'to,why,from\nb,,a\n1,x,"Doe, J."\nb,,a\n'.encode("utf-16"),
    ],
)
def test_pairs_keep_their_order_and_repeats(saved, content):
    assert read_pairs(saved(content), NAMES) == [("a", "b"), ("Doe, J.", "1"), ("a", "b")]


@pytest.mark.parametrize("first", ["x,y", "x,a", "8,9"])
def test_mistyped_first_pair_is_not_taken_for_a_header(saved, first):
    with pytest.raises(InputError, match="line 1: there is no node"):
        read_pairs(saved(f"{first}\na,b\n"), NAMES)


def test_a_known_name_is_not_a_comment(saved):
    graph = nx.Graph([("a", "#x y"), ("a", "%z")])
    path = saved("# of 2020\nnode,demand\n#x y,-5\n%z,4\n#old,1\na,1\n")
    assert read_demands(path, graph) == {"#x y": -5, "%z": 4, "a": 1}


@pytest.mark.parametrize(
    "content",
    [
        "node,Net supply\n1,0.2\n3,-0.2\n",
        "totalSupply_t,Town\n0.2,1\n-0.2,3\n",
        "Town,note,Net production (MW)\n1,x,0.2\n3,y,-0.2\n",
        "node,supply - demand\n1,0.2\n3,-0.2\n",
        "node,demand minus supply\n1,-0.2\n3,0.2\n",
        "node,demand (negative for supply)\n1,-0.2\n3,0.2\n",
        "node,supply,demand\n1,0.3,0.1\n3,,0.2\n",
        "bus;demand_mw;supply_mw\n1;0,1;0,3\n3;0,2;\n",
        "node,supply,demand\n1,0.2,-0.2\n3,-0.2,0.2\n",
        "node,supply cost,demand\n1,9,-0.2\n3,9,0.2\n",
        "node,supply,demand,net demand\n1,1,0.8,-0.2\n3,0,0.2,0.2\n",
    ],
)
def test_the_heading_gives_the_sign(saved, content):
    assert read_demands(saved(content), GRAPH) == {1: -0.2, 3: 0.2}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("node,Supply/Demand\n1,4\n3,-4\n", "does not say whether a positive amount"),
        ("node,demand 2020,demand 2021\n1,4,5\n", "may be under any of 'demand 2020'"),
        ("node,supply,demand\n1,4,0\n3,0,-4\n", "cannot be negative"),
    ],
)
def test_a_sign_in_doubt(saved, content, cause):
    with pytest.raises(InputError, match=cause):
        read_demands(saved(content), GRAPH)
