"""What stands around the network: the title above, the scale beside, and the legend below."""

from textwrap import fill
from typing import Any

import numpy as np
from matplotlib.cm import ScalarMappable
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from congest_actors.scenarios.reports.pictures.frame import Frame
from congest_actors.scenarios.reports.pictures.lettering import TEXT, clipped, literally
from congest_actors.scenarios.reports.pictures.palette import MUTED

PROSE_LETTER_WIDTH = 0.53
"""As a share of the font's size."""
SHORTEST_LINE = 30
LONGEST_TEXT = 200


class Margins:
    def __init__(self, frame: Frame) -> None:
        self._axes, self._size = frame.axes, frame.size
        self._width = min(frame.room[0], 1.2 * frame.size[0])
        self._legend: list[Line2D] = []

    def explain(self, means: str, **style: Any) -> None:
        """Add an entry to the legend."""
        self._legend.append(Line2D([], [], label=means, solid_capstyle="butt", **style))

    def explain_scale(self, means: str, scale: ScalarMappable, is_whole: bool) -> None:
        width, height = self._size
        length = min(0.9, 150 / height)
        place = self._axes.inset_axes((1 + 14 / width, (1 - length) / 2, 7 / width, length))
        ticks, texts = MaxNLocator(5, integer=is_whole), FuncFormatter(as_tick)
        bar = self._axes.figure.colorbar(scale, place, ticks=ticks, format=texts)
        bar.set_label(means, size=TEXT, **literally(means))
        place.tick_params(labelsize=TEXT - 1, length=2, width=0.5)
        place.spines[:].set_visible(False)

    def write(self, title: str, facts: list[str]) -> None:
        title = self._wrapped(title, TEXT + 2)
        lines = "\n".join(self._wrapped(fact, TEXT) for fact in facts)
        self._axes.annotate(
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
        self._axes.set_title(title, loc="left", size=TEXT + 2, pad=pad, **literally(title))
        if self._legend:
            self._write_legend()

    def _write_legend(self) -> None:
        labels = [str(entry.get_label()) for entry in self._legend]
        widths = [TEXT * (3.5 + PROSE_LETTER_WIDTH * len(label)) for label in labels]
        columns = np.searchsorted(np.cumsum(sorted(widths, reverse=True)), self._width)
        legend = self._axes.legend(
            self._legend,
            [""] * len(labels),  # Older matplotlib drops a label that starts with an underscore.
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
        for text, label in zip(legend.get_texts(), labels, strict=True):
            text.set(text=label, **literally(label))

    def _wrapped(self, text: str, size: float) -> str:
        letters = int(self._width / (PROSE_LETTER_WIDTH * size))
        return fill(clipped(text, LONGEST_TEXT), max(SHORTEST_LINE, letters))


def as_tick(number: float, _position: object = None) -> str:
    return f"{number:,.10g}".replace("-", "−")
