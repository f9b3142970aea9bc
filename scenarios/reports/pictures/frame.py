"""Where a network lies on a matplotlib axis. Lengths are in points."""

from collections.abc import Iterable
from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import NDArray

from congest_actors.model.graph import Graph
from congest_actors.replay.layout import lay_out

POINTS_PER_INCH = 72
MARGIN = 0.045
FLATTEST = 0.3
"""The least ratio of a picture's short side to its long one."""
LARGEST_RADIUS = 4.0

Array = NDArray[Any]
Edge = tuple[Any, Any]


class Frame:
    """Sets the axis to show all nodes, at one scale in both directions.

    scale: the points in one unit of the axis.
    size: the width and height of the network with its margin, within the axis's `room`.
    radius: that of a node.
    """

    def __init__(self, axes: Axes, graph: Graph) -> None:
        self.axes = axes
        places = lay_out(graph)
        self._rows = {name: row for row, name in enumerate(places)}
        self.points = np.array(list(places.values()))

        low, high = self.points.min(axis=0), self.points.max(axis=0)
        longest = (high - low).max() or max(1, abs(high).max())
        sides = np.maximum(high - low, FLATTEST * longest) + 2 * MARGIN * longest
        (left, bottom), (right, top) = (low + high - sides) / 2, (low + high + sides) / 2
        axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        axes.set_axis_off()

        pixels = axes.get_position(original=True).transformed(axes.figure.transSubfigure).size
        self.room: Array = np.array(pixels) * POINTS_PER_INCH / axes.figure.dpi
        self.scale = float((self.room / sides).min())
        self.size: Array = sides * self.scale
        self.radius = self._fitting_radius(self.lengths(self.segments(graph.edges)))

    def at(self, names: Iterable[Any]) -> Array:
        return self.points[[self._rows[name] for name in names]]

    def segments(self, edges: Iterable[Edge]) -> Array:
        return self.at(end for edge in edges for end in edge).reshape(-1, 2, 2)

    def lengths(self, segments: Array) -> Array:
        return np.asarray(np.hypot(*(segments[:, 1] - segments[:, 0]).T) * self.scale)

    def _fitting_radius(self, lengths: Array) -> float:
        evenly_spread = sqrt(self.size.prod() / len(self.points))
        short_edge = np.quantile(lengths, 0.3) if len(lengths) else evenly_spread
        least = np.clip(0.11 * evenly_spread, 0.3, 2.5)
        return float(np.clip(0.24 * min(short_edge, evenly_spread), least, LARGEST_RADIUS))
