"""A figure that can be read from the back of a lecture hall."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from matplotlib import rc_context
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from congest_actors.scenarios.reports.figure_files import save_figure
from congest_actors.scenarios.reports.pictures.margins import as_tick
from congest_actors.scenarios.reports.pictures.palette import CATEGORIES
from congest_actors.scenarios.scripts.paper.curves import Panels

PANEL_INCHES = (5.8, 5.4)
PLACE = (0.17, 0.02, 0.78, 0.78)
"""Of the axes in a panel. The labels and the legend hang below it."""
STYLE: Any = {
    "font.size": 14,
    "axes.titlesize": 15,
    "axes.titlelocation": "left",
    "axes.prop_cycle": cycler(color=CATEGORIES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.alpha": 0.3,
    "legend.fontsize": 12,
    "legend.frameon": False,
    "lines.linewidth": 2.5,
    "lines.markersize": 7,
}


def save_slide(path: Path, title: str, count: int, draw: Callable[[Panels], None]) -> None:
    (inches, tall), (left, bottom, width, height) = PANEL_INCHES, PLACE
    with rc_context(STYLE):
        figure = Figure(figsize=(count * inches, tall))
        figure.suptitle(title, y=0.96, fontsize=19, fontweight="bold")
        places = [((at + left) / count, bottom, width / count, height) for at in range(count)]
        panels = [figure.add_axes(place) for place in places]
        draw(panels)
        for axes in panels:
            (_finish_plot if axes.lines else _finish_picture)(axes)
        for ending in ".png", ".pdf":
            save_figure(figure, path.with_suffix(ending), dpi=110)


def _finish_plot(axes: Axes) -> None:
    axes.grid()
    axes.legend(loc="upper left", bbox_to_anchor=(0, -0.16), borderaxespad=0)
    plain = FuncFormatter(as_tick)
    if axes.get_xscale() == "log":
        axes.xaxis.set_major_formatter(plain)
    low, high = axes.get_ylim()
    if axes.get_yscale() == "log" and high < 10**5:  # Above that, powers of ten are shorter.
        digits = (1, 2, 3, 5, 7) if high < 8 * low else (1, 2, 5) if high < 200 * low else (1,)
        axes.yaxis.set(major_locator=LogLocator(subs=digits), major_formatter=plain)
        axes.yaxis.set_minor_formatter(NullFormatter())


def _finish_picture(axes: Axes) -> None:
    """What `Report.draw` drew, without the small print."""
    for text in list(axes.texts):
        text.remove()
    if legend := axes.get_legend():
        for text in legend.get_texts():
            text.set_fontsize(STYLE["legend.fontsize"])
