"""Random networks, written as edge lists in random dialects."""

import csv
import io
from random import Random

import attrs
import networkx as nx

KNOWN_ENDS = [
    *[("source", "target"), ("from", "to"), ("u", "v"), ("Node 1", "Node 2")],
    *[("from_node_id", "to_node_id"), ("ORIGIN", "DESTINATION")],
]
OTHER_ENDS = [
    *[("a_node", "b_node"), ("FNODE_", "TNODE_"), ("gene1", "gene2"), ("i", "j")],
    *[("von", "nach"), ("caller", "callee"), ("upstream", "downstream"), ("Départ", "Arrivée")],
]
WEIGHTS = ["weight", "Length", "dist", "DISTANCE", "cost", "Length (km)"]
ID_HEADINGS = ["id", "FID", "link_id", "", "edge", "Kante", "way"]
SYLLABLES = ["ka", "lo", "mü", "ré", "so", "ti", "van", "zed"]


@attrs.define
class Written:
    """`is_ordinary` files must be read, and `columns` settles any other."""

    content: bytes
    weights: dict
    columns: list
    is_ordinary: bool
    dialect: dict


def network(rng, sizes):
    """Connected, with nodes from 0, and its edges in one of the orders that programs use."""
    size = rng.randint(*sizes)
    graph = nx.Graph((rng.randrange(node), node) for node in range(1, size))
    for _ in range(rng.choice([0, size // 2, size, 2 * size])):
        graph.add_edge(*rng.sample(range(size), 2))
    graph = nx.relabel_nodes(graph, dict(enumerate(rng.sample(range(size), size))))
    edges = sorted(tuple(sorted(edge)) for edge in graph.edges)
    if rng.random() < 0.5:
        edges = [tuple(rng.sample(edge, 2)) for edge in rng.sample(edges, len(edges))]
    return size, edges


def names(rng, size, kind):
    if kind in ("from 0", "from 1"):
        return [str(node + int(kind[-1])) for node in range(size)]
    if kind == "sparse":
        return [str(node) for node in sorted(rng.sample(range(1000, 99999), size))]
    if kind == "coded":
        return [f"n{node}" for node in range(size)]
    words = [a + b + c for a in SYLLABLES for b in SYLLABLES for c in SYLLABLES]
    return [word.title() + " Road" * (kind == "phrases") for word in rng.sample(words, size)]


def extras(rng, count):
    return {
        "lanes": [rng.randint(1, 3) for _ in range(count)],
        "speed": [rng.choice([30, 50, 70]) for _ in range(count)],
        "year": [rng.randint(1990, 2020) for _ in range(count)],
        "surface": [rng.choice(["tar", "gravel", "old; worn"]) for _ in range(count)],
        "source": [rng.choice(["survey", "aerial"]) for _ in range(count)],
        "slope": [round(rng.uniform(0.01, 0.2), 2) for _ in range(count)],
    }


def written(seed, sizes=(6, 30)):
    rng = Random(seed)
    size, edges = network(rng, sizes)
    count = len(edges)
    dialect = {
        "names": rng.choice(["from 0", "from 1", "sparse", "coded", "words", "phrases"]),
        "ends": rng.choice([None, rng.choice(KNOWN_ENDS), rng.choice(OTHER_ENDS)]),
        "weights": rng.choice([None, 9, 100, "fractions"]),
        "first id": rng.choice([None, None, None, None, 0, 1, 100, "e"]),
        "extras": rng.choice([0, 0, 1, 3]),
        "shuffled": rng.random() < 0.3,
        "counts": rng.choice([None] * 8 + ["{n} {m}", "{n}", "{n}\n{m}", "{n} {m} 2"]),
        "separator": rng.choice(",,;\t| "),
        "encoding": rng.choice(["utf-8", "utf-8", "utf-8-sig", "utf-16", "cp1252"]),
        "line end": rng.choice(["\n", "\r\n"]),
    }
    node = names(rng, size, dialect["names"])
    most = dialect["weights"]
    weights = [
        rng.randint(1, 399) / 4 if most == "fractions" else rng.randint(1, most or 1) for _ in edges
    ]
    has_header = dialect["ends"] is not None
    tail, head = dialect["ends"] or ("tail", "head")
    table = {tail: [node[a] for a, _ in edges], head: [node[b] for _, b in edges]}
    wanted = [tail, head]
    if most:
        wanted.append(rng.choice(WEIGHTS))
        mark = "," if dialect["separator"] == ";" else "."
        table[wanted[2]] = [str(weight).replace(".", mark) for weight in weights]
    # Without a header, a third column is a weight by convention.
    if has_header or most:
        more = [item for item in extras(rng, count).items() if item[0] != tail]
        table |= rng.sample(more, dialect["extras"])
    order = list(table)
    if dialect["shuffled"] and has_header:
        rng.shuffle(order)
    if (first := dialect["first id"]) is not None:
        order.insert(0, rng.choice(ID_HEADINGS))
        table[order[0]] = [f"e{at}" if first == "e" else first + at for at in range(count)]
    dialect["order"] = order

    text = io.StringIO()
    separator = dialect["separator"]
    if dialect["counts"]:
        line = dialect["counts"].format(n=size, m=count)
        text.write(line.replace(" ", rng.choice([" ", separator])) + "\n")
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    if has_header:
        writer.writerow([name or ("id" if separator == " " else "") for name in order])
    writer.writerows(zip(*(table[name] for name in order), strict=True))

    comes_first = order[:2] == [tail, head] and not (dialect["counts"] and count <= size)
    has_numbers = most or dialect["names"] in ("from 0", "from 1", "sparse")
    return Written(
        text.getvalue().replace("\n", dialect["line end"]).encode(dialect["encoding"]),
        {tuple(sorted((node[a], node[b]))): w for (a, b), w in zip(edges, weights, strict=True)},
        wanted if has_header else [order.index(name) + 1 for name in wanted],
        dialect["ends"] in KNOWN_ENDS
        or (comes_first and count > size and bool(has_numbers or not has_header)),
        dialect,
    )
