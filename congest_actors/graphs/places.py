"""Labels and coordinates, under the names that different programs give them."""

import math
from collections.abc import Hashable
from contextlib import suppress
from itertools import islice
from statistics import median, quantiles
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES, lowered
from congest_actors.graphs.records import Attributes, Draft, note
from congest_actors.graphs.tables.numerals import to_number
from congest_actors.model.graph import Graph, Note

Point = tuple[float, float]

_EARTH_RADIUS_KM = 6371.0088
_DEGREE_AXES = ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")
# Kilometres, metres, miles, nautical miles and feet.
_UNITS_IN_A_KM = 1, 1000, 0.6214, 0.54, 3281
# Roads and cables are longer than the great circle, but seldom by more than this.
_DETOUR = 1.4
_FEWEST_MEASURED, _MOST_MEASURED = 3, 1000


def add_nodes(graph: Graph, draft: Draft) -> list[Note]:
    """Add the draft's nodes with their "label" and "pos", and mark a graph that lies on a map."""
    graph.add_nodes_from(draft.nodes)
    in_degrees: dict[Hashable, Point] = {}
    in_plane: dict[Hashable, Point] = {}
    for node, attributes in draft.nodes.items():
        if not attributes:
            continue
        found = lowered(attributes)
        label = found.get("label", found.get("name"))
        if label is not None:
            graph.nodes[node]["label"] = str(label)
        for axes in _DEGREE_AXES:
            if point := _point([found.get(axis) for axis in axes]):
                in_degrees[node] = point
        if point := _point(found.get("pos", (found.get("x"), found.get("y")))):
            in_plane[node] = point
    points = in_degrees or in_plane
    for node, point in points.items():
        graph.nodes[node]["pos"] = point
    if points and (in_degrees or _claims_degrees(draft.attributes)):
        graph.graph["geographic"] = all(map(_on_earth, points.values()))
    elif {"geographic", "crs"}.isdisjoint(draft.attributes) and _measured_on_earth(points, draft):
        graph.graph["geographic"] = True
        sentence = "Took the coordinates of {} for degrees, since the edges' lengths agree."
        return note("geographic", len(points), "node", sentence)
    return []


def great_circle_km(graph: Graph, tail: Hashable, head: Hashable) -> float | None:
    """The distance between two nodes, or None if either has no coordinates."""
    ends: list[Any] = [graph.nodes[node].get("pos") for node in (tail, head)]
    if None in ends:
        return None
    for end in ends:
        if not _on_earth(end):
            raise InputError(f"--weight geo needs longitudes and latitudes, but found {end}")
    return _arc_km(*ends)


def _arc_km(start: Point, end: Point) -> float:
    lon_a, lat_a, lon_b, lat_b = map(math.radians, (*start, *end))
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(haversine)))


def _measured_on_earth(points: dict[Hashable, Point], draft: Draft) -> bool:
    """Whether some length of the edges follows the great circles between their ends."""
    # Layouts fill the unit square, where the globe is as good as flat and has only sea.
    if not all(map(_on_earth, points.values())) or all(
        max(map(abs, point)) <= 1 for point in points.values()
    ):
        return False
    edges = draft.edges
    names = [name for name in edges.attribute_names if str(name).lower() in WEIGHT_NAMES]
    for name in names:
        to_arc, to_line = [], []
        for tail, head, value in islice(
            zip(edges.tails, edges.heads, edges.values(name), strict=True), _MOST_MEASURED
        ):
            with suppress(KeyError, InputError, ZeroDivisionError):
                length, ends = to_number(value), (points[tail], points[head])
                to_arc.append(length / _arc_km(*ends))
                to_line.append(length / math.dist(*ends))
        if len(to_arc) >= _FEWEST_MEASURED and _spread(to_arc) <= min(_DETOUR, _spread(to_line)):
            return any(0.97 <= median(to_arc) / unit <= _DETOUR for unit in _UNITS_IN_A_KM)
    return False


def _spread(ratios: list[float]) -> float:
    """The factor between the upper and the lower quartile."""
    lower, _, upper = quantiles(ratios, method="inclusive")
    return upper / lower if lower > 0 else math.inf


def _point(pair: Any) -> Point | None:
    # Coordinates only serve drawing, so an unreadable pair is as good as none.
    try:
        x, y, *_ = pair.split(",") if isinstance(pair, str) else pair
        return None if x is None else (float(to_number(x)), float(to_number(y)))
    except (TypeError, ValueError):
        return None


def _claims_degrees(attributes: Attributes) -> bool:
    return bool(attributes.get("geographic")) or "4326" in str(attributes.get("crs"))


def _on_earth(point: Point) -> bool:
    return abs(point[0]) <= 360 and abs(point[1]) <= 90
