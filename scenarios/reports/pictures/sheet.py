"""The marks that answers are drawn with: lines, arrowheads, dots and names.

Sizes are in node radii, so that a picture looks alike at any number of nodes.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize

from congest_actors.model.graph import Graph
from congest_actors.scenarios.reports.pictures.frame import Array, Edge, Frame
from congest_actors.scenarios.reports.pictures.lettering import TEXT, Labels, clipped
from congest_actors.scenarios.reports.pictures.margins import Margins, as_tick
from congest_actors.scenarios.reports.pictures.palette import INK, MUTED, PAPER, SCALE

ROOM_FOR_A_NAME = 42
"""All nodes are named if each has a square of this side, in points."""
MOST_POINTED_OUT_BY_NAME = 6
MOST_SHAPES = 20_000
"""A vector file holds a layer of more shapes as an image, or it would be slow to open."""


class Sheet:
    """Starts with all edges, faintly. What is drawn later lies on top, and nodes above lines.

    A mark that `means` something gets an entry in the legend.
    """

    def __init__(self, axes: Axes, graph: Graph) -> None:
        self.graph = graph
        self._frame = frame = Frame(axes, graph)
        self._margins = Margins(frame)
        self._radius = frame.radius
        self._thickness = 0.7 + 0.6 * frame.radius
        self._named: list[Any] = []
        self._drawn: list[Array] = []
        segments = frame.segments(graph.edges)
        crowding = frame.lengths(segments).sum() / frame.size.prod()
        opacity = np.clip(0.06 / (crowding or 1), 0.15, 0.45)
        self._add(LineCollection(list(segments), color=MUTED, alpha=opacity, linewidth=0.5))

    def lines(
        self,
        edges: Iterable[Edge],
        colour: Any,
        width: Any = 0.5,
        *,
        dashed: bool = False,
        means: str = "",
    ) -> None:
        """`colour` and `width` are one for all edges, or one for each."""
        if not len(segments := self._frame.segments(edges)):
            return
        self._drawn.append(segments)
        style: dict[str, Any] = {"linestyle": (0, (2, 1.2))} if dashed else {}
        widths = np.multiply(width, self._thickness)
        cap = "butt" if dashed else "round"
        self._add(
            LineCollection(list(segments), colors=colour, linewidths=widths, capstyle=cap, **style)
        )
        if means:
            self._margins.explain(
                means, color=colour if isinstance(colour, str) else MUTED, **style
            )

    def widths(self, shares: Iterable[float], least: float) -> list[float]:
        """From `least` for a share of 0, to one that stands out even among tiny nodes for 1."""
        widest = max(1.6, 3.2 / self._thickness)
        return [least + (widest - least) * share for share in shares]

    def arrowheads(self, arcs: Sequence[Edge], colour: str, widths: Sequence[float]) -> None:
        """In the middle of each arc that is long enough for one."""
        segments = self._frame.segments(arcs)
        sizes, lengths = (
            2.2 + 0.7 * np.multiply(widths, self._thickness),
            self._frame.lengths(segments),
        )
        fits = lengths > 2 * (sizes + self._radius)
        tails, heads = (segments[fits] @ (1, 1j)).T
        forward = (heads - tails) * (sizes[fits] / lengths[fits])
        darts = ((tails + heads) / 2)[:, None] + np.outer(forward, [1, -1 + 0.8j, -0.5, -1 - 0.8j])
        corners = np.stack([darts.real, darts.imag], axis=-1)
        self._add(PolyCollection(list(corners), facecolors=colour, linewidths=0))

    def dots(
        self,
        names: Iterable[Any],
        colour: Any,
        size: Any = 1,
        *,
        shape: str = "o",
        rim: str | None = None,
        means: str = "",
    ) -> None:
        """`colour` and `size` are one for all nodes, or one for each."""
        if not len(points := self._frame.at(names)):
            return
        radii = self._radius * np.atleast_1d(size)
        self._frame.axes.scatter(
            points[:, 0],
            points[:, 1],
            s=(2 * radii) ** 2,
            color=colour,
            marker=shape,
            edgecolors=rim or PAPER,
            linewidths=np.minimum(0.8, 0.3 * radii) if rim else 0.4 * (self._radius > 2),
            zorder=3,
            clip_on=False,
            rasterized=len(points) > MOST_SHAPES,
        )
        if means:
            fill = colour if isinstance(colour, str) else PAPER
            self._margins.explain(
                means, marker=shape, linestyle="", mfc=fill, mec=rim or fill, mew=0.7
            )

    def point_out(self, names: Sequence[Any], shape: str, colour: Any, means: str) -> None:
        """A few nodes are named, and stand out however small the others are."""
        are_few = len(names) <= MOST_POINTED_OUT_BY_NAME
        size = max(1.2, (4.5 if are_few else 2) / self._radius) * (1.5 if shape == "*" else 1)
        self.dots(names, colour, size, shape=shape, rim=INK, means=means)
        self._named += names if are_few else []

    def colour_scale(self, values: Mapping[Any, float], means: str) -> dict[Any, Any]:
        """A colour for each key, with a bar that explains them."""
        numbers = np.array(list(values.values()), dtype=float)
        if not values:
            return {}
        if numbers.min() == numbers.max():
            only = f"{means} {as_tick(numbers[0])}"
            self._margins.explain(only, marker="o", linestyle="", color=SCALE(0.5))
            return dict.fromkeys(values, SCALE(0.5))
        scale = ScalarMappable(Normalize(numbers.min(), numbers.max()), SCALE)
        self._margins.explain_scale(means, scale, is_whole=not (numbers % 1).any())
        return dict(zip(values, scale.to_rgba(numbers), strict=True))

    def explain_width(self, means: str, colour: str, width: float) -> None:
        self._margins.explain(means, color=colour, linewidth=width * self._thickness)

    def finish(self, title: str, facts: list[str]) -> None:
        self._write_names()
        self._margins.write(title, facts)

    def _write_names(self) -> None:
        labels = Labels(self._frame, self._drawn)
        has_room = len(self.graph) * ROOM_FOR_A_NAME**2 <= self._frame.size.prod()
        for name in dict.fromkeys([*self._named, *(self.graph if has_room else ())]):
            text, (at,) = clipped(title_of(self.graph, name), 24), self._frame.at([name])
            if name in self._named:
                labels.write(text, at, max(7, 2 * self._radius + 1), TEXT, bold=True)
            else:
                labels.write(text, at, self._radius + 2, TEXT - 1.5)

    def _add(self, shapes: LineCollection | PolyCollection) -> None:
        shapes.set(zorder=2, rasterized=len(shapes.get_paths()) > MOST_SHAPES)
        self._frame.axes.add_collection(shapes, autolim=False)


def title_of(graph: Graph, name: Any) -> object:
    return graph.nodes[name].get("label") or name
