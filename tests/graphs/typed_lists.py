"""Small plain edge lists, as people type them."""

from random import Random

import attrs
import networkx as nx

SEPARATORS = [" ", " ", "  ", "\t", ",", ", ", ";", "|"]
COMMENTS = [
    *("# roads", "# my test graph", "% edges", "#graph", "# 2024", "# from to weight"),
    *("# u v w", "# edges: from to", "# source -> target"),
]


@attrs.frozen
class Typed:
    """With `options`, nothing is left to infer."""

    text: str
    weights: dict
    options: dict


def shape(rng, size):
    graph = rng.choice(
        [nx.path_graph(size), nx.cycle_graph(size), nx.star_graph(size - 1)]
        + [nx.Graph((rng.randrange(node), node) for node in range(1, size))] * 9
    )
    for _ in range(rng.choice([0, 1, 2, size // 2, size])):
        graph.add_edge(*rng.sample(range(size), 2))
    if rng.random() < 0.1:
        graph.remove_edge(*rng.choice(list(graph.edges)))
        graph.remove_nodes_from(list(nx.isolates(graph)))
    order = rng.sample(list(graph), len(graph)) if rng.random() < 0.5 else sorted(graph)
    return nx.relabel_nodes(graph, {node: at for at, node in enumerate(order)})


def typed(seed):
    rng = Random(seed)
    graph = shape(rng, rng.randint(4, 11))
    edges = sorted(tuple(sorted(edge)) for edge in graph.edges)
    if rng.random() < 0.5:
        edges = [tuple(rng.sample(edge, 2)) for edge in rng.sample(edges, len(edges))]
    names = rng.choice([range(11), range(1, 12), "abcdefghijk", "ABCDEFGHIJK"])
    most = rng.choice([None, None, 5, 9, 20, 100])
    weights = {(str(names[a]), str(names[b])): rng.randint(1, most or 1) for a, b in edges}

    separator = rng.choice(SEPARATORS)
    rows = [[*ends, weight][: 3 if most else 2] for ends, weight in weights.items()]
    has_counts = rng.random() < 0.25
    rows[:0] = [[len(graph), len(edges)]] * has_counts
    lines = [separator.join(map(str, row)) for row in rows]
    for _ in range(rng.choice([0, 0, 1, 2])):
        lines.insert(rng.choice([0, 0, rng.randrange(len(lines))]), rng.choice(COMMENTS))
    return Typed(
        "\n".join(lines) + "\n",
        {tuple(sorted(ends)): weight for ends, weight in weights.items()},
        {"format": "counted" if has_counts else "edges", "columns": "1,2,3" if most else "1,2"},
    )
