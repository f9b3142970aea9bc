"""Families of low diameter whose shortest paths are long: light paths under heavy edges."""

import math
from collections.abc import Sequence
from itertools import pairwise
from random import Random

from congest_actors.graphs.families.parts import (
    MOST_DRAWN,
    blank,
    in_rows,
    join_as_grid,
    join_as_ring,
    join_at_random,
    lattice,
    on_arc,
    place,
    require,
)
from congest_actors.model.graph import Graph

_LIGHT = 10
_RAIL = 10_000


def fan(rng: Random, nodes: int) -> Graph:
    require(nodes >= 2, "a fan needs at least 2 nodes")
    hub = nodes - 1
    graph = blank(nodes, 2 * nodes, path_nodes=hub)
    join_at_random(graph, pairwise(range(hub)), rng, _LIGHT)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=_LIGHT * nodes)
    place(graph, on_arc(hub, math.pi))
    place(graph, [(0, 0)], first=hub)
    return graph


def snake(_rng: Random, side: int) -> Graph:
    hub = side * side
    graph = blank(hub + 1, 3 * hub, row_length=side, path_nodes=hub)
    for node, neighbour in lattice(side, side):
        row, column = divmod(node, side)
        turn = 0 if row % 2 else side - 1
        on_path = neighbour == node + 1 or column == turn
        graph.add_edge(node, neighbour, weight=10 if on_path else 11)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=10 * hub)
    place(graph, in_rows(side, side))
    place(graph, [((side - 1) / 2, 1 + side / 4)], first=hub)
    return graph


def canopy(rng: Random, leaves: int) -> Graph:
    graph = blank(2 * leaves - 1, 3 * leaves, path_nodes=leaves)
    join_at_random(graph, pairwise(range(leaves)), rng, _LIGHT)
    place(graph, in_rows(1, leaves))
    _grow_tree(graph, range(leaves), _LIGHT * leaves)
    return graph


def strip(rng: Random, rows: int, columns: int) -> Graph:
    hub = rows * columns
    graph = _light_grid(rng, rows, columns, more_nodes=1)
    graph.add_edges_from(((node, hub) for node in range(hub)), weight=_LIGHT * hub)
    place(graph, [((columns - 1) / 2, 1 + columns / 4)], first=hub)
    return graph


def arbour(rng: Random, rows: int, columns: int) -> Graph:
    leaves = rows * columns
    graph = _light_grid(rng, rows, columns, more_nodes=leaves - 1)
    _grow_tree(graph, sorted(range(leaves), key=lambda node: node % columns), _LIGHT * leaves)
    return graph


def ladder(_rng: Random, rungs: int) -> Graph:
    """The worst case of policy iteration: only the node at the front wants the faster rail."""
    leaves = 2 * rungs
    graph = blank(2 * leaves - 1, 4 * leaves, row_length=rungs, path_nodes=leaves)
    for node, neighbour in lattice(2, rungs):
        is_rung = neighbour == node + rungs
        graph.add_edge(node, neighbour, weight=_RAIL // 2 if is_rung else _RAIL + (node < rungs))
    place(graph, in_rows(2, rungs))
    _grow_tree(graph, sorted(range(leaves), key=lambda node: node % rungs), _RAIL * leaves)
    return graph


def outerplanar(rng: Random, nodes: int) -> Graph:
    """Each chord is the base of a triangle, whose apex is uniformly random between its ends."""
    graph = blank(nodes, 2 * nodes, path_nodes=nodes)
    join_at_random(graph, pairwise(range(nodes)), rng, _LIGHT)
    bases = [(0, nodes - 1)]
    while bases:
        left, right = bases.pop()
        if right - left > 1:
            graph.add_edge(left, right, weight=_LIGHT * nodes)
            apex = rng.randrange(left + 1, right)
            bases += (left, apex), (apex, right)
    place(graph, on_arc(nodes, math.tau))
    return graph


def tangle(rng: Random, nodes: int) -> Graph:
    require(nodes >= 3, "a tangle needs at least 3 nodes")
    graph = blank(nodes, 2 * nodes)
    join_as_ring(graph, rng, _LIGHT)
    shuffled = rng.sample(range(nodes), nodes)
    pairs = zip(shuffled[::2], shuffled[1::2], strict=False)
    graph.add_edges_from([p for p in pairs if not graph.has_edge(*p)], weight=_LIGHT * nodes)
    return graph


def lower_bound(rng: Random, side: int) -> Graph:
    """Das Sarma et al.: K paths, and a binary tree whose j-th leaf sees each path's j-th node."""
    on_paths = side * side
    heavy = _LIGHT * on_paths
    graph = blank(on_paths + 2 * side - 1, 2 * on_paths, row_length=side, path_nodes=on_paths)
    for start in range(0, on_paths, side):
        join_at_random(graph, pairwise(range(start, start + side)), rng, _LIGHT)
    leaves = range(on_paths, on_paths + side)
    graph.add_edges_from(((node, leaves[node % side]) for node in range(on_paths)), weight=heavy)
    place(graph, in_rows(side, side))
    # Half a step aside, or a leaf's edges would hide behind each other.
    place(graph, ((column + 0.5, 2) for column in range(side)), first=on_paths)
    _grow_tree(graph, leaves, heavy)
    return graph


def loom(rng: Random, side: int) -> Graph:
    """K paths whose halves hang on two hubs. It is planar, yet all want one edge of a BFS tree."""
    require(side >= 2, "a loom needs paths of at least 2 nodes")
    on_paths = side * side
    left, right, joint = range(on_paths, on_paths + 3)
    graph = blank(on_paths + 3, 2 * on_paths, row_length=side, path_nodes=on_paths)
    for start in range(0, on_paths, side):
        join_at_random(graph, pairwise(range(start, start + side)), rng, _LIGHT)
    spokes = [(node, left if node % side < side // 2 else right) for node in range(on_paths)]
    graph.add_edges_from([*spokes, (left, joint), (right, joint)], weight=_LIGHT * on_paths)
    place(graph, in_rows(side, side))
    middle, aside, above = (side - 1) / 2, side / 4, 1 + side / 4
    tops = [(middle - aside, above), (middle + aside, above), (middle, above + 1)]
    place(graph, tops, first=on_paths)
    return graph


def _light_grid(rng: Random, rows: int, columns: int, more_nodes: int) -> Graph:
    graph = blank(rows * columns + more_nodes, 3 * rows * columns + more_nodes)
    join_as_grid(graph, rows, columns, rng, _LIGHT)
    return graph


def _grow_tree(graph: Graph, leaves: Sequence[int], weight: int) -> None:
    """Make the nodes after the last leaf a balanced binary tree above them, its root last."""
    parents = iter(range(max(leaves) + 1, len(graph)))
    columns = graph.graph.get("row_length", len(leaves))
    level_height = max(1, columns / 2 / len(leaves).bit_length())

    def grow(span: Sequence[int]) -> int:
        if len(span) == 1:
            return span[0]
        children = grow(span[: len(span) // 2]), grow(span[len(span) // 2 :])
        parent = next(parents)
        graph.add_edges_from(((child, parent) for child in children), weight=weight)
        if len(graph) <= MOST_DRAWN:
            xs, ys = zip(*(graph.nodes[child]["pos"] for child in children), strict=True)
            place(graph, [(sum(xs) / 2, max(ys) + level_height)], first=parent)
        return parent

    grow(leaves)
