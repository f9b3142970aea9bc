import gzip
import re
import tracemalloc
from random import Random

import networkx as nx
import pytest

from congest_actors.errors import InputError
from congest_actors.graphs import clean, load, plain_text, read_demands, read_pairs, read_partition
from tests.graphs.samples import MATRIX, MIN_COST_FLOW, SAMPLES, SIF, TRIPS

HUGE = 10**12
ENTITIES = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
SPLINTERS = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"',;#%[]{}<>&:-.\\\x1b\xff"),
    *(b"nan", b"1e999", b"-1", b"0", b"null", b"[]", b"{}", b"9" * 5000, "²".encode()),
]


@pytest.mark.parametrize(
    "spec", [f"fan:{HUGE}", f"grid:{HUGE}x1", "snake:1000000", f"tree:{HUGE}", "regular:99999x9998"]
)
def test_family_beyond_the_limits(spec):
    with pytest.raises(InputError, match="more than the limit"):
        load(spec)


@pytest.mark.parametrize(
    "content",
    [
        f"p sp {HUGE} 1\na 1 2 1\n",
        f"p sp 2 {HUGE}\na 1 2 1\n",
        f"{HUGE} 1\n2\n1\n",
        f"%%MatrixMarket matrix coordinate pattern general\n{HUGE} {HUGE} 0\n",
        f"<NUMBER OF NODES> {HUGE}\n<NUMBER OF LINKS> 0\n",
        "graph [ " * 5000,
        "<graphml>" + "<a>" * 5000,
        '{"links": ' + "[" * 200 + "]" * 200 + "}",
        "[" * 200_000,
        f"*Vertices {HUGE}\n*Edges\n",
        f"{HUGE} 1\n1 2 5\n",
        "graph " + "{" * 5000,
        "graph {{{0}} -- {{0}}}".replace("{0}", " ".join(map(str, range(1000)))),
        "graph { edge [" + " ".join(f"k{key}=1" for key in range(300)) + "] }",
        "a b {'k': " + "[" * 200 + "]" * 200 + "}\n",
        "<graphml><graph/>"
        + "".join(f'<key id="{key}"><default>1</default></key>' for key in range(300))
        + "</graphml>",
        gzip.compress(b"1 2\n" * 2**18, mtime=0) * 2000,
    ],
    ids=lambda content: ascii(content[:16]),
)
def test_file_beyond_the_limits(saved, content):
    with pytest.raises(InputError, match="than the limit"):
        load(saved(content, "network.graph"))


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 9000000\n*Edges\n1 2\n",
        "p sp 9000000 1\na 1 2 5\n",
        "%%MatrixMarket matrix coordinate pattern general\n9000000 9000000 1\n1 2\n",
        "<NUMBER OF NODES> 9000000\n<NUMBER OF LINKS> 1\n1 2 9 5 ;\n",
        "9000000 1\n1 2 5\n",
        ":~~??aTP?\n",
    ],
)
def test_nodes_that_are_only_promised_take_no_memory(saved, content):
    def refused():
        with pytest.raises(InputError, match="promises 9,000,000 nodes"):
            load(saved(content))

    assert peak_bytes(refused) < 2**22


@pytest.mark.parametrize("top", ["1 2\n", "2 1\n2\n1\n"])
def test_blank_lines_take_little_memory(saved, top):
    blanks = 200_000
    path = saved(gzip.compress((top + "\n" * blanks).encode()))
    assert peak_bytes(lambda: load(path)) < 20 * blanks + 2**21


def test_a_lack_of_memory_is_one_line(saved, monkeypatch):
    monkeypatch.setattr(nx.Graph, "add_nodes_from", lambda *_: bytearray(2**62))
    with pytest.raises(InputError, match=r"network\.dat: there is not enough memory"):
        load(saved("a b\n"))


def test_entity_bomb(saved):
    bomb = f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{ENTITIES}]><graphml>&e9;</graphml>'
    with pytest.raises(InputError, match=r"XML entities .* are refused"):
        load(saved(bomb))


def mutants(text, count):
    rng = Random(text)
    for _ in range(count):
        pieces = re.findall(rb"\w+|\W", text.encode())
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(pieces) + 1)
            removed = rng.choice([0, 1, 1, 1, 5, len(pieces)])
            added = rng.choice([b"", rng.choice(SPLINTERS), rng.choice(pieces or [b""])])
            pieces[at : at + removed] = [added]
        yield b"".join(pieces)


def refusals(read, saved, text):
    """The errors that mutants of the text get. Anything but an `InputError` fails the test."""
    for mutant in mutants(text, 150):
        try:
            read(saved(mutant))
        except InputError as error:
            yield str(error)


def load_soundly(path):
    graph = load(path).graph
    assert clean(graph).graph is graph


GRAPH = nx.path_graph(4)
READS = {format: (load_soundly, text) for format, text in SAMPLES.items()} | {
    "min": (load_soundly, MIN_COST_FLOW),
    "matrix": (load_soundly, MATRIX),
    "bare matrix": (load_soundly, "4\n0 5 2 0\n5 0 7 0\n2 7 0 1\n0 0 1 0\n"),
    "sif": (load_soundly, SIF),
    "ids": (load_soundly, "4 4\nFID,a1,a2,cost,x\n1,1,2,5,a\n2,2,3,7,b\n3,1,3,2,a\n4,3,4,0,c\n"),
    "dicts": (load_soundly, "(0, 0) (0, 1) {'weight': 1, 'a': {'b': [2]}}\n(0, 1) (1, 1) {}\n"),
    "blanks": (load_soundly, '# Nodes: 3 Edges: 2\n# from to\n"a b" c\nc d\n'),
    "trips": (lambda path: read_demands(path, GRAPH), TRIPS),
    "netted": (lambda path: read_demands(path, GRAPH), "node,supply,demand\n1,6,2\n3,,4\n"),
    "demands": (lambda path: read_demands(path, GRAPH), "Title\nnode;demand\n1;-2,5\n3;2,5\n"),
    "partition": (lambda path: read_partition(path, GRAPH), "node,part\n1,a\n2,b\n"),
    "pairs": (lambda path: read_pairs(path, ["1", "2"]), "1,2\n2,1\n"),
}


@pytest.mark.parametrize("kind", READS)
def test_mutant_loads_or_gets_one_plain_line(saved, kind):
    read, text = READS[kind]
    errors = list(refusals(read, saved, text))
    assert errors
    assert all(error == plain_text(error) and "network.dat: " in error for error in errors)
