"""Labels and coordinates, under the names that different programs give them."""

import math
from collections.abc import Hashable
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.records import Attributes, Draft
from congest_actors.graphs.tables.numerals import to_number
from congest_actors.model.loaded import Graph

Point = tuple[float, float]

_EARTH_RADIUS_KM = 6371.0088
_DEGREE_AXES = ("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat")


def add_nodes(graph: Graph, draft: Draft) -> None:
    """Add the draft's nodes with their "label" and "pos", and mark a graph that lies on a map."""
    graph.add_nodes_from(draft.nodes)
    in_degrees: dict[Hashable, Point] = {}
    in_plane: dict[Hashable, Point] = {}
    for node, attributes in draft.nodes.items():
        if not attributes:
            continue
        found = {str(name).lower(): value for name, value in attributes.items()}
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


def great_circle_km(graph: Graph, tail: Hashable, head: Hashable) -> float | None:
    """The distance between two nodes, or None if either has no coordinates."""
    ends: list[Any] = [graph.nodes[node].get("pos") for node in (tail, head)]
    if None in ends:
        return None
    for end in ends:
        if not _on_earth(end):
            raise InputError(f"--weight geo needs longitudes and latitudes, but found {end}")
    (lon_a, lat_a), (lon_b, lat_b) = (map(math.radians, end) for end in ends)
    haversine = (
        math.sin((lat_b - lat_a) / 2) ** 2
        + math.cos(lat_a) * math.cos(lat_b) * math.sin((lon_b - lon_a) / 2) ** 2
    )
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(haversine)))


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
