"""Where nodes are drawn, on the page and in pictures."""

from collections.abc import Hashable
from math import cos, hypot, isfinite, radians, sin, sqrt
from statistics import fmean
from typing import Any

from congest_actors.graphs.places import Point
from congest_actors.model.graph import Graph

GOLDEN_ANGLE = 2.39996
STRAY_PASSES = 40


def lay_out(graph: Graph) -> dict[Hashable, Point]:
    """A point for each node, with y growing upwards.

    That is its own "pos" if most nodes have one. Otherwise distances resemble numbers of hops.
    """
    points = own_points(graph)
    if 2 * len(points) <= len(graph):
        from congest_actors.replay.springs import points_by_hops  # NumPy is slow to import.

        return points_by_hops(graph)
    if graph.graph.get("geographic"):
        latitudes = [y for _, y in points.values()]
        squeeze = cos(radians((min(latitudes) + max(latitudes)) / 2))
        points = {name: (x * squeeze, y) for name, (x, y) in points.items()}
    _place_strays(graph, points)
    return points


def own_points(graph: Graph) -> dict[Hashable, Point]:
    """The usable coordinates that the graph came with."""
    points = {name: _point(attributes.get("pos")) for name, attributes in graph.nodes.items()}
    return {name: point for name, point in points.items() if point}


def _point(position: Any) -> Point | None:
    try:
        x, y, *_ = map(float, position)
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if isfinite(x) and isfinite(y) else None


def _place_strays(graph: Graph, points: dict[Hashable, Point]) -> None:
    """Nodes without coordinates go between their neighbours, and a little aside of each other."""
    strays = [name for name in graph if name not in points]
    if not strays:
        return
    xs, ys = zip(*points.values(), strict=True)
    centre = fmean(xs), fmean(ys)
    nudge = (hypot(max(xs) - min(xs), max(ys) - min(ys)) or 1) / 150 / sqrt(len(strays))
    points |= dict.fromkeys(strays, centre)
    for _ in range(STRAY_PASSES):
        for turn, name in enumerate(strays, 1):
            around = [points[other] for other in graph[name]] or [centre]
            x, y = map(fmean, zip(*around, strict=True))
            radius, angle = nudge * sqrt(turn), GOLDEN_ANGLE * turn
            points[name] = x + radius * cos(angle), y + radius * sin(angle)
