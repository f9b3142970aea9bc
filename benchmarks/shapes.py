"""Networks with small cuts that are no family. They are read from a file with shuffled names.

ring:N, tube:RxC    that shape, under a heavy ternary tree
cut-ring:N          the same ring, with its heaviest edge at the first node
skip-list:N         a light path, and heavy links among a random half of each level
"""

from itertools import pairwise
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import networkx as nx

from congest_actors.graphs import load
from congest_actors.model.graph import Graph

LIGHT = 10
Edges = list[tuple[object, object, int]]


def network(spec: str, seed: int) -> Graph:
    """One of the shapes, or else a family or a file."""
    rng = Random(seed)
    match spec.split(":"):
        case ["ring" | "cut-ring" as kind, length]:
            edges = _under_a_ternary_tree(rng, 1, int(length), closed=True)
            if kind == "cut-ring":
                edges[0] = *edges[0][:2], LIGHT + 1
        case ["tube", size]:
            around, along = map(int, size.split("x"))
            edges = _under_a_ternary_tree(rng, around, along, closed=False)
        case ["skip-list", length]:
            edges = _skip_list(rng, int(length))
        case _:
            return load(spec, seed=seed).graph
    return _through_a_file(rng, edges)


def _under_a_ternary_tree(rng: Random, around: int, length: int, closed: bool) -> Edges:
    shape = nx.grid_2d_graph(length, around, periodic=(closed, True))
    edges: Edges = [(u, v, rng.randint(1, LIGHT)) for u, v in shape.edges]
    level: list[object] = sorted(shape)
    while len(level) > 1:
        tops: list[object] = [(len(level), -1 - group) for group in range(-(-len(level) // 3))]
        edges += [(node, tops[place // 3], LIGHT * len(shape)) for place, node in enumerate(level)]
        level = tops
    return edges


def _skip_list(rng: Random, length: int) -> Edges:
    level = list(range(length))
    weights = {pair: rng.randint(1, LIGHT) for pair in pairwise(level)}
    while level := [node for node in level if rng.random() < 1 / 2]:
        weights = dict.fromkeys(pairwise(level), LIGHT * length) | weights
    return [(u, v, weight) for (u, v), weight in sorted(weights.items())]


def _through_a_file(rng: Random, edges: Edges) -> Graph:
    """The first edge stays first."""
    nodes = list(dict.fromkeys(node for u, v, _ in edges for node in (u, v)))
    names = dict(zip(nodes, rng.sample(range(len(nodes)), len(nodes)), strict=True))
    lines = [f"n{names[u]} n{names[v]} {weight}\n" for u, v, weight in edges]
    with TemporaryDirectory() as folder:
        path = Path(folder, "shape.txt")
        path.write_text(lines[0] + "".join(rng.sample(lines[1:], len(lines) - 1)))
        return load(path).graph
