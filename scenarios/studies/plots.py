"""A study's figures. Legends stand below their panels, and names are never read as TeX."""

from collections.abc import Callable, Sequence
from math import ceil
from pathlib import Path
from textwrap import fill
from typing import Any

import attrs
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.transforms import ScaledTranslation

from congest_actors.scenarios.reports.figure_files import save_figure
from congest_actors.scenarios.reports.pictures.lettering import clipped, literally
from congest_actors.scenarios.reports.pictures.palette import CATEGORIES, SHAPES
from congest_actors.scenarios.studies import ticks
from congest_actors.scenarios.studies.columns import Row
from congest_actors.scenarios.studies.curves import (
    SIZE,
    SYMBOLS,
    Curve,
    course,
    curves,
    has_numbers,
    shown,
)

PANEL_WIDTH, PANEL_HEIGHT, LINE_HEIGHT = 3.5, 2.9, 0.17
"""In inches. A panel fits a column of a paper."""
MOST_COLUMNS = 3
TEXT, SMALL_TEXT = 9, 8
LETTERS_IN_A_LINE, LONGEST_NAME = 44, 120
DASHES = ["-", "--", ":", "-."]
ALWAYS_LOGARITHMIC = ("nodes", "edges", "beta")
WIDE_RANGE = 10
"""Other columns get a logarithmic axis if their values differ by this factor.

Beside a linear axis it takes the square, since a straight line would look bent.
"""
CURVE = "study curve"


def draw(rows: list[Row], keywords: Sequence[str], axes: Axes | None, x: str, y: str) -> Axes:
    chart = Chart.of(rows, keywords, x, y)
    if axes is None:
        from matplotlib import pyplot  # It keeps every figure, so only where that is expected.

        return _lay_out([chart], pyplot.figure).axes[0]
    chart.draw(axes, chart.curves)
    return axes


def save(
    rows: list[Row], keywords: Sequence[str], path: Path, x: str | None, y: str | None
) -> None:
    """Unless the axes are chosen, a range of β also shows what it buys."""
    charts = [Chart.of(rows, keywords, x or "nodes", y or "rounds")]
    with_beta = [row for row in rows if row["beta"] and row["ok"]]
    if x is None and len({row["beta"] for row in with_beta}) > 1:
        if charts[0].is_list:
            charts = [Chart.of(rows, keywords, "beta", y or "rounds")]
        if y is None and has_numbers(with_beta, "mean_stretch"):
            stretch = Chart.of(with_beta, keywords, "beta", "mean_stretch")
            charts.append(attrs.evolve(stretch, beside=charts[0].curves))
    save_figure(_lay_out(charts, Figure), path, dpi=200)


@attrs.frozen
class Chart:
    """One column against another. All its panels have the same kinds of axes."""

    curves: list[Curve]
    x: str
    y: str
    along: str
    beside: Sequence[Curve] = ()
    """The curves of another chart in the figure, whose colours are taken."""

    @classmethod
    def of(cls, rows: list[Row], keywords: Sequence[str], x: str, y: str) -> "Chart":
        rows = [{x: None, y: None} | row for row in rows]
        along = course(rows, keywords, x)
        return cls(curves(rows, keywords, x, y), x, y, along)

    @property
    def is_list(self) -> bool:
        """Single points against the size would be a column of dots."""
        return self.x in ("nodes", "edges") and all(len(c.points) < 2 for c in self.curves)

    @property
    def panels(self) -> list[list[Curve]]:
        families = dict.fromkeys(curve.family for curve in self.curves)
        return [[curve for curve in self.curves if curve.family == each] for each in families]

    def draw(self, axes: Axes, members: list[Curve]) -> None:
        families = {curve.family for curve in members}
        names = [c.name if len(families) == 1 else f"{c.family}, {c.name}" for c in members]
        title = members[0].family if len(families) == 1 else ""
        if self.is_list:
            sizes = {point.x for curve in members for point in curve.points}
            if len(sizes) == 1:
                title = ", ".join(filter(None, [title, f"{shown('', sizes.pop())} {self.x}"]))
            self._list(axes, members, names)
        else:
            self._lines(axes, members, names, all_in_one=len(families) > 1)
        _write(axes.set_title, title, size=TEXT + 1)
        axes.tick_params(labelsize=SMALL_TEXT)
        axes.spines[["top", "right"]].set_visible(False)
        axes.set_axisbelow(True)

    def _lines(self, axes: Axes, members: list[Curve], names: list[str], all_in_one: bool) -> None:
        xs = [point.x for curve in self.curves for point in curve.points]
        log_x = _is_logarithmic(xs, self.x in ALWAYS_LOGARITHMIC)
        log_y = _is_logarithmic(self._ys(), log_x, WIDE_RANGE**2)
        earlier = len(_curves_on(axes))
        for place, (curve, name) in enumerate(zip(members, names, strict=True)):
            style = _style(earlier + (place if all_in_one else self._number_of(curve)))
            exponent = curve.exponent if log_x and log_y else None
            fit = "" if exponent is None else f"exponent {round(exponent, 2) + 0:.2f}"
            if curve.is_level:
                style |= {"marker": "", "ls": "--"}
            self._line(axes, curve, _entry(name, curve, fit.replace("-", "−")), style)
        axes.set(xscale="log" if log_x else "linear", yscale="log" if log_y else "linear")
        axes.update_datalim([(xs[0], y) for y in self._ys()], updatex=False)
        axes.autoscale_view()
        here = [x for line in _curves_on(axes) for x in np.asarray(line.get_xdata()).tolist()]
        ticks.mark(axes.xaxis, self.x, here, at_values=self.x in (self.along, "nodes"))
        ticks.mark(axes.yaxis, self.y, self._ys())
        _write(axes.set_xlabel, _heading(self.x), size=TEXT)
        _write(axes.set_ylabel, self._y_heading(), size=TEXT)
        axes.grid(alpha=0.25)
        _legend(axes, self._growth(members))

    def _line(self, axes: Axes, curve: Curve, label: str, style: dict[str, Any]) -> None:
        xs, ys, least, most = ([point[at] for point in curve.points] for at in range(4))
        axes.plot(xs, ys, label=label, gid=CURVE, linewidth=1.3, markersize=4, **style)
        axes.vlines(xs, least, most, color=style["color"], linewidth=0.9)
        if self._growth([curve]):
            steps = sorted({point.step for each in self.curves for point in each.points} - {None})
            ranks = [steps.index(point.step) / (len(steps) - 1) for point in curve.points]
            sizes = [(4 + 6 * rank) ** 2 for rank in ranks]
            axes.scatter(xs, ys, sizes, color=style["color"], marker=style["marker"])

    def _list(self, axes: Axes, members: list[Curve], names: list[str]) -> None:
        for place, curve in enumerate(members):
            style = _style(self._number_of(curve))
            for point in curve.points:
                axes.hlines(place, point.least, point.most, color=style["color"], linewidth=1.3)
                axes.plot(point.y, place, markersize=5, **style)
                above: Any = {"xytext": (0, 6), "textcoords": "offset points", "ha": "center"}
                axes.annotate(shown(self.y, point.y), (point.y, place), size=SMALL_TEXT, **above)
        labels = [
            _wrapped(_entry(*each), LETTERS_IN_A_LINE // 2)
            for each in zip(names, members, strict=True)
        ]
        axes.set_yticks(range(len(members)), labels, **literally("".join(labels)))
        axes.set_ylim(len(members) - 0.5, -0.7)
        is_log = _is_logarithmic(self._ys(), preferred=False)
        axes.set_xscale("log" if is_log else "linear")
        axes.update_datalim([(y, 0) for y in (*self._ys(), *[0] * (not is_log))], updatey=False)
        axes.margins(x=0.08)
        ticks.mark(axes.xaxis, self.y, self._ys(), most=4)
        _write(axes.set_xlabel, self._y_heading(), size=TEXT)
        axes.grid(axis="x", alpha=0.25)

    def _ys(self) -> list[float]:
        return [y for curve in self.curves for point in curve.points for y in point[2:4]]

    def _number_of(self, curve: Curve) -> int:
        """Curves look the same in every panel."""
        kinds = dict.fromkeys(each.kind for each in (*self.beside, *self.curves))
        return [*kinds].index(curve.kind)

    def _y_heading(self) -> str:
        seeds = max((point.seeds for curve in self.curves for point in curve.points), default=0)
        if self.y == "ok":
            return "share of the runs that passed"
        return _heading(self.y) + (f"\n(median and range of {seeds} seeds)" * (seeds > 1))

    def _growth(self, members: list[Curve]) -> str:
        """Where neither axis has the setting that the curves run along, their markers show it."""
        if self.along in (SIZE, self.x, self.y) or all(len(c.points) < 2 for c in members):
            return ""
        steps = {point.step for curve in self.curves for point in curve.points} - {None}
        first, last = (shown(self.along, step) for step in (min(steps), max(steps)))
        return f"markers grow with {_heading(self.along)}, from {first} to {last}"


def _lay_out(charts: list[Chart], new_figure: Callable[..., Figure]) -> Figure:
    """Each chart begins a line of panels, unless all fit in one."""
    groups = [[(chart, members) for members in chart.panels] for chart in charts]
    if sum(map(len, groups)) <= MOST_COLUMNS:
        groups = [[panel for group in groups for panel in group]]
    longest = max(map(len, groups))
    columns = ceil(longest / ceil(longest / MOST_COLUMNS))
    lines = [group[at : at + columns] for group in groups for at in range(0, len(group), columns)]
    heights = [max(_height(*panel) for panel in line) for line in lines]
    layout = ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.1)
    figure = new_figure(figsize=(PANEL_WIDTH * columns, sum(heights)), layout=layout)
    grid = figure.add_gridspec(len(lines), columns)
    for row, line in enumerate(lines):
        for column, (chart, members) in enumerate(line):
            chart.draw(axes := figure.add_subplot(grid[row, column]), members)
            if column and chart is line[column - 1][0]:
                axes.set_ylabel("")
    return figure


def _height(chart: Chart, members: list[Curve]) -> float:
    text_lines = sum(1 + (len(curve.name) + 16) // LETTERS_IN_A_LINE for curve in members)
    if chart.is_list:
        return 1 + 2.4 * LINE_HEIGHT * text_lines
    return PANEL_HEIGHT + LINE_HEIGHT * text_lines


def _legend(axes: Axes, title: str) -> None:
    handles = _curves_on(axes)
    below_label = axes.transAxes + ScaledTranslation(0, -0.42, axes.figure.dpi_scale_trans)
    # Some versions of matplotlib skip a label that begins with an underscore.
    legend = axes.legend(
        handles,
        ["name"] * len(handles),
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below_label,
        frameon=False,
        fontsize=SMALL_TEXT,
        labelspacing=0.3,
    )
    for text, line in zip(legend.get_texts(), handles, strict=True):
        name = str(line.get_label())
        text.set(text=_wrapped(name), **literally(name))
    legend.set_title(title)
    legend.get_title().set(size=SMALL_TEXT, **literally(title))


def _curves_on(axes: Axes) -> list[Line2D]:
    return [line for line in axes.lines if line.get_gid() == CURVE]


def _entry(name: str, curve: Curve, fit: str = "") -> str:
    failures = f"{curve.failed} of {curve.runs} failed" if curve.failed else ""
    remarks = "; ".join(filter(None, [fit, failures]))
    return clipped(name, LONGEST_NAME) + (f" ({remarks})" if remarks else "")


def _style(number: int) -> dict[str, Any]:
    lap, place = divmod(number, len(CATEGORIES))
    return {"color": CATEGORIES[place], "marker": SHAPES[place], "ls": DASHES[lap % len(DASHES)]}


def _is_logarithmic(values: list[float], preferred: bool, wide: int = WIDE_RANGE) -> bool:
    if not values or min(values) <= 0:
        return False
    return preferred or max(values) >= wide * min(values)


def _heading(column: str) -> str:
    return SYMBOLS.get(column, column.replace("_stretch", " stretch"))


def _wrapped(text: str, width: int = LETTERS_IN_A_LINE) -> str:
    return fill(text, width, break_on_hyphens=False)


def _write(setter: Callable[..., object], text: str, size: float) -> None:
    lines = "\n".join(_wrapped(clipped(line, LONGEST_NAME), 36) for line in text.split("\n"))
    setter(lines, size=size, **literally(lines.replace("\n", "")))
