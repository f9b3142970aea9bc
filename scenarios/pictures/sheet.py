"""A network on a matplotlib axis, and the marks that answers are drawn with.

Sizes are in node radii, so that a picture looks alike at any number of nodes.
"""

from collections.abc import Iterable, Mapping, Sequence
from math import sqrt
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import Normalize
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from congest_actors.model.loaded import Graph
from congest_actors.replay.layout import lay_out
from congest_actors.scenarios.pictures.lettering import Array, Labels, clipped, literally, wrapped
from congest_actors.scenarios.pictures.palette import INK, MUTED, PAPER, SCALE

POINTS_PER_INCH = 72
MARGIN = 0.045
FLATTEST = 0.3
"""The least ratio of a picture's short side to its long one."""
LARGEST_RADIUS = 4.0
TEXT = 8.0
ROOM_FOR_A_NAME = 42
"""All nodes are named if each has a square of this side, in points."""
MOST_POINTED_OUT_BY_NAME = 6
MOST_SHAPES = 20_000
"""A vector file holds a layer of more shapes as an image, or it would be slow to open."""

Edge = tuple[Any, Any]


class Sheet:
    """Starts with all edges, faintly. What is drawn later lies on top, and nodes above lines.

    A mark that `means` something gets an entry in the legend.
    """

    def __init__(self, axes: Axes, graph: Graph) -> None:
        self.graph = graph
        self._axes = axes
        self._index = {name: row for row, name in enumerate(graph)}
        points = lay_out(graph)
        self._points = np.array([points[name] for name in graph])
        self._legend: list[Line2D] = []
        self._named: list[Any] = []
        self._drawn: list[Array] = []
        self._frame()
        segments = self._segments(graph.edges)
        lengths = self._lengths(segments)
        self._radius = self._fitting_radius(lengths)
        self._thickness = 0.7 + 0.6 * self._radius
        opacity = np.clip(0.06 * self._size.prod() / (lengths.sum() or 1), 0.1, 0.45)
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
        if not len(segments := self._segments(edges)):
            return
        self._drawn.append(segments)
        style: dict[str, Any] = {"linestyle": (0, (2, 1.2))} if dashed else {}
        widths = np.multiply(width, self._thickness)
        cap = "butt" if dashed else "round"
        self._add(
            LineCollection(list(segments), colors=colour, linewidths=widths, capstyle=cap, **style)
        )
        if means:
            self.explain(means, color=colour if isinstance(colour, str) else MUTED, **style)

    def widths(self, shares: Iterable[float], least: float) -> list[float]:
        """From `least` for a share of 0, to one that stands out even among tiny nodes for 1."""
        widest = max(1.6, 3.2 / self._thickness)
        return [least + (widest - least) * share for share in shares]

    def arrowheads(self, arcs: Sequence[Edge], colour: str, widths: Sequence[float]) -> None:
        """In the middle of each arc that is long enough for one."""
        segments = self._segments(arcs)
        sizes, lengths = 2.2 + 0.7 * np.multiply(widths, self._thickness), self._lengths(segments)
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
        if not len(points := self._at(names)):
            return
        radii = self._radius * np.atleast_1d(size)
        self._axes.scatter(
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
            self.explain(means, marker=shape, linestyle="", mfc=fill, mec=rim or fill, mew=0.7)

    def point_out(self, names: Sequence[Any], shape: str, colour: Any, means: str) -> None:
        """A few nodes are named, and stand out however small the others are."""
        are_few = len(names) <= MOST_POINTED_OUT_BY_NAME
        size = max(1.2, (4.5 if are_few else 2) / self._radius) * (1.5 if shape == "*" else 1)
        self.dots(names, colour, size, shape=shape, rim=INK, means=means)
        self._named += names if are_few else []

    def colour_scale(self, values: Mapping[Any, float], means: str) -> dict[Any, Any]:
        """A colour for each key, with a bar that explains them."""
        numbers = np.array(list(values.values()), dtype=float)
        if not values or numbers.min() == numbers.max():
            if values:
                self.explain(f"{means} {_tick(numbers[0])}", marker="o", ls="", color=SCALE(0.5))
            return dict.fromkeys(values, SCALE(0.5))
        scale = ScalarMappable(Normalize(numbers.min(), numbers.max()), SCALE)
        width, height = self._size
        length = min(0.9, 150 / height)
        place = self._axes.inset_axes((1 + 14 / width, (1 - length) / 2, 7 / width, length))
        ticks = MaxNLocator(5, integer=bool((numbers % 1 == 0).all()))
        bar = self._axes.figure.colorbar(scale, place, ticks=ticks, format=FuncFormatter(_tick))
        bar.set_label(means, size=TEXT, **literally(means))
        place.tick_params(labelsize=TEXT - 1, length=2, width=0.5)
        place.spines[:].set_visible(False)
        return dict(zip(values, scale.to_rgba(numbers), strict=True))

    def explain(self, means: str, **style: Any) -> None:
        self._legend.append(Line2D([], [], label=means, solid_capstyle="butt", **style))

    def explain_width(self, means: str, colour: str, width: float) -> None:
        self.explain(means, color=colour, linewidth=width * self._thickness)

    def finish(self, title: str, facts: list[str]) -> None:
        """Write the names, the legend below, and the title and the facts above."""
        axes, width = self._axes, min(self._room[0], 1.2 * self._size[0])
        self._write_names()
        lines = wrapped(facts, width, TEXT)
        axes.annotate(
            lines,
            (0, 1),
            (0, 3),
            xycoords="axes fraction",
            textcoords="offset points",
            va="bottom",
            size=TEXT,
            color=MUTED,
            **literally(lines),
        )
        pad = 9 + 1.25 * TEXT * len(lines.splitlines())
        title = wrapped([title], width, TEXT + 2)
        axes.set_title(title, loc="left", size=TEXT + 2, pad=pad, **literally(title))
        if self._legend:
            widths = [TEXT * (3.5 + 0.55 * len(str(entry.get_label()))) for entry in self._legend]
            columns = np.searchsorted(np.cumsum(sorted(widths, reverse=True)), width)
            legend = axes.legend(
                handles=self._legend,
                loc="upper left",
                bbox_to_anchor=(0, 0),
                ncols=max(1, int(columns)),
                frameon=False,
                fontsize=TEXT,
                borderaxespad=0,
                handlelength=1.6,
                handletextpad=0.5,
                columnspacing=1.4,
            )
            for text in legend.get_texts():
                text.set(**literally(text.get_text()))

    def _frame(self) -> None:
        """Show all nodes, at one scale in both directions."""
        low, high = self._points.min(axis=0), self._points.max(axis=0)
        longest = (high - low).max() or 1
        sides = np.maximum(high - low, FLATTEST * longest) + 2 * MARGIN * longest
        (left, bottom), (right, top) = (low + high - sides) / 2, (low + high + sides) / 2
        self._axes.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        self._axes.set_axis_off()
        room = self._axes.get_position(original=True).transformed(self._axes.figure.transSubfigure)
        self._room: Array = np.array(room.size) * POINTS_PER_INCH / self._axes.figure.dpi
        self._scale = float((self._room / sides).min())
        self._size: Array = sides * self._scale

    def _fitting_radius(self, lengths: Array) -> float:
        evenly_spread = sqrt(self._size.prod() / len(self.graph))
        short_edge = np.quantile(lengths, 0.3) if len(lengths) else evenly_spread
        least = np.clip(0.11 * evenly_spread, 0.3, 2.5)
        return float(np.clip(0.24 * min(short_edge, evenly_spread), least, LARGEST_RADIUS))

    def _write_names(self) -> None:
        shares = np.linspace(0, 1, 16)[:, None, None]
        on_lines = [
            (tails + shares * (heads - tails)).reshape(-1, 2)
            for tails, heads in (segments.swapaxes(0, 1) for segments in self._drawn)
        ]
        labels = Labels(self._axes, self._scale, self._points, on_lines)
        has_room = len(self.graph) * ROOM_FOR_A_NAME**2 <= self._size.prod()
        for name in dict.fromkeys([*self._named, *(self.graph if has_room else ())]):
            text, (at,) = clipped(title_of(self.graph, name), 24), self._at([name])
            if name in self._named:
                labels.write(text, at, max(7, 2 * self._radius + 1), TEXT, bold=True)
            else:
                labels.write(text, at, self._radius + 2, TEXT - 1.5)

    def _at(self, names: Iterable[Any]) -> Array:
        return self._points[[self._index[name] for name in names]]

    def _segments(self, edges: Iterable[Edge]) -> Array:
        return self._at(end for edge in edges for end in edge).reshape(-1, 2, 2)

    def _lengths(self, segments: Array) -> Array:
        return np.asarray(np.hypot(*(segments[:, 1] - segments[:, 0]).T) * self._scale)

    def _add(self, shapes: LineCollection | PolyCollection) -> None:
        shapes.set(zorder=2, rasterized=len(shapes.get_paths()) > MOST_SHAPES)
        self._axes.add_collection(shapes, autolim=False)


def title_of(graph: Graph, name: Any) -> object:
    return graph.nodes[name].get("label") or name


def _tick(number: float, _position: object = None) -> str:
    return f"{number:,.10g}".replace("-", "−")
