"""A drawing of a graph in which distances resemble hops.

Classical scaling from a few pivots gives the overall shape, and springs to the pivots and to the
nearest nodes give the detail. networkx's layouts take quadratic time, and need SciPy for large
graphs. Points are complex numbers here.
"""

from collections.abc import Hashable, Iterator
from math import inf, sqrt
from typing import Any

import networkx as nx
import numpy as np
from numpy.typing import NDArray

from congest_actors.graphs.places import Point
from congest_actors.model.graph import Graph

PIVOTS = 40
NEAR_NODES = 40
MOST_SPRING_MOVES = 30_000_000
PASSES = 10, 300
STEP = 0.9
"""All nodes move at once, so with whole steps two neighbours would overshoot for ever."""

Array = NDArray[Any]
Neighbours = list[list[int]]
Spring = tuple[int, int, float, float]
"""The node that it moves, the other end, its length and its stiffness."""


def points_by_hops(graph: Graph) -> dict[Hashable, Point]:
    """Each component on its own, then all in rows."""
    order = {name: place for place, name in enumerate(graph)}
    components = [sorted(names, key=order.__getitem__) for names in nx.connected_components(graph)]
    components.sort(key=len, reverse=True)
    shapes: dict[str, Array] = {}  # Small components are many, and mostly alike.
    drawings = []
    for names in components:
        index = {name: node for node, name in enumerate(names)}
        neighbours = [[index[other] for other in graph[name]] for name in names]
        if (shape := str(neighbours)) not in shapes:
            shapes[shape] = _drawing(neighbours)
        drawings.append(shapes[shape])
    return {
        name: (point.real, point.imag)
        for names, points in zip(components, _in_rows(drawings), strict=True)
        for name, point in zip(names, points.tolist(), strict=True)
    }


def _drawing(neighbours: Neighbours) -> Array:
    if len(neighbours) <= 2:
        return np.arange(len(neighbours), dtype=complex)
    pivots = _spread_pivots(neighbours)
    springs = np.fromiter(_springs(neighbours, pivots), dtype=(float, 4))
    points = _upright(_relaxed(_principal_axes(pivots), springs), neighbours)
    return points - complex(points.real.min(), points.imag.min())


def _hops_from(start: int, neighbours: Neighbours, limit: float = inf) -> dict[int, int]:
    """The hops to the nearest `limit` nodes."""
    hops, queue = {start: 0}, [start]
    for node in queue:
        for other in neighbours[node]:
            if len(hops) >= limit:
                return hops
            if other not in hops:
                hops[other] = hops[node] + 1
                queue.append(other)
    return hops


def _spread_pivots(neighbours: Neighbours) -> dict[int, list[int]]:
    """Nodes that are far from each other, each with its hops to all nodes."""
    pivots: dict[int, list[int]] = {}
    nearest = np.full(len(neighbours), inf)
    while len(pivots) < min(PIVOTS, len(neighbours)):
        pivot = int(nearest.argmax())
        hops = _hops_from(pivot, neighbours)
        pivots[pivot] = [hops[node] for node in range(len(neighbours))]
        nearest = np.minimum(nearest, pivots[pivot])
    return pivots


def _principal_axes(pivots: dict[int, list[int]]) -> Array:
    hops = np.array(list(pivots.values()), dtype=float)
    squares = hops**2 - (hops**2).mean(axis=1, keepdims=True)
    squares -= squares.mean(axis=0)
    _, directions = np.linalg.eigh(squares @ squares.T)
    points = (directions[:, -1] + 1j * directions[:, -2]) @ squares
    # Nodes with the same neighbours would start, and stay, on one spot.
    aside = 0.1 * np.exp(2.4j * np.arange(len(points)))
    return np.asarray(points * hops.max() / np.ptp(points.real) + aside)


def _springs(neighbours: Neighbours, pivots: dict[int, list[int]]) -> Iterator[Spring]:
    for node, others in enumerate(neighbours):
        near = _hops_from(node, neighbours, max(NEAR_NODES, len(others) + 1))
        yield from ((node, other, hops, hops**-2) for other, hops in near.items() if hops)
        far = {pivot: hops[node] for pivot, hops in pivots.items() if pivot not in near}
        for pivot, hops in far.items():
            stands_for = (len(neighbours) - len(near)) / len(far) / 2
            yield node, pivot, hops, stands_for * hops**-2


def _relaxed(points: Array, springs: Array) -> Array:
    """Move each node towards the mean of the places where its springs want it."""
    nodes, others = springs[:, :2].T.astype(int, order="C")
    lengths, stiffness = springs[:, 2:].T.copy()
    firsts = np.searchsorted(nodes, np.arange(len(points)))
    shares = stiffness / np.add.reduceat(stiffness, firsts)[nodes]
    for _ in range(np.clip(MOST_SPRING_MOVES // len(springs), *PASSES)):
        gaps = points[nodes] - points[others]
        excess = 1 - lengths / np.maximum(abs(gaps), 1e-9)
        points = points - STEP * np.add.reduceat(gaps * (excess * shares), firsts)
    return points


def _upright(points: Array, neighbours: Neighbours) -> Array:
    """If most edges are parallel or at right angles, as in a grid, turn them upright."""
    edges = np.repeat(points, list(map(len, neighbours))) - points[np.concatenate(neighbours)]
    mean = np.exp(4j * np.angle(edges)).mean()
    return points * np.exp(-0.25j * np.angle(mean)) if abs(mean) > 0.5 else points


def _in_rows(drawings: list[Array]) -> Iterator[Array]:
    sizes = [(points.real.max() + 1, points.imag.max() + 1) for points in drawings]
    row_width = max(sizes[0][0], sqrt(1.6 * sum(width * height for width, height in sizes)))
    left = top = row_height = 0.0
    for points, (width, height) in zip(drawings, sizes, strict=True):
        if left + width > row_width:
            left, top, row_height = 0, top - row_height, 0
        yield points + complex(left, top - height)
        left, row_height = left + width, max(row_height, height)
