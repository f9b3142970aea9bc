"""Text in a picture. Names come from strangers' files, so none is ever read as TeX."""

from collections.abc import Iterable
from functools import cache
from textwrap import fill
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.axes import Axes
from matplotlib.patheffects import Stroke
from numpy.typing import NDArray

from congest_actors.graphs import plain_text
from congest_actors.scenarios.pictures.palette import INK, PAPER

SIDES = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)]
LETTER_WIDTH = 0.6
"""Of an average letter, as a share of the font's size."""
SHORTEST_LINE = 30
COST_OF_DOT = 10

Array = NDArray[Any]


def clipped(text: object, length: int) -> str:
    plain = plain_text(text)
    return plain if len(plain) <= length else f"{plain[: length - 1]}…"


def wrapped(lines: Iterable[str], width: float, size: float) -> str:
    letters = max(SHORTEST_LINE, int(width / (LETTER_WIDTH * size) * 1.15))
    return "\n".join(fill(clipped(line, 200), letters) for line in lines)


def literally(text: str) -> dict[str, Any]:
    """The properties with which matplotlib writes this text as it is."""
    fallbacks = {_family_with(letter) for letter in text if not letter.isascii()}
    families = [*rcParams["font.family"], *sorted(filter(None, fallbacks))]
    return {"parse_math": False, "usetex": False, "fontfamily": families}


@cache
def _family_with(letter: str) -> str | None:
    """An installed font that has the letter, if the usual one does not."""
    usual = font_manager.findfont(font_manager.FontProperties())
    installed = sorted((font.name, font.fname) for font in font_manager.fontManager.ttflist)
    for family, file in [(None, usual), *installed]:
        is_placeholder = family and family.startswith("Last Resort")
        if not is_placeholder and font_manager.get_font(file).get_char_index(ord(letter)):
            return family
    return None


class Labels:
    """Writes each label on the side of its node where it hides the least.

    Lengths are in points, of which a unit of the axes has `scale`.
    """

    def __init__(self, axes: Axes, scale: float, dots: Array, on_lines: Iterable[Array]) -> None:
        self._axes = axes
        self._scale = scale
        self._dots = dots * scale
        self._on_lines = np.concatenate([np.empty((0, 2)), *on_lines]) * scale
        self._corners = axes.viewLim.get_points() * scale
        self._taken: list[tuple[Array, Array]] = []

    def write(self, text: str, at: Array, gap: float, size: float, bold: bool = False) -> None:
        """A label that would cross another on every side is left out."""
        half = np.array([len(text) * LETTER_WIDTH * (1.15 if bold else 1), 1.1]) * size / 2
        choices = []
        for side in SIDES:
            offset = np.array(side) * gap / np.hypot(*side)
            centre = at * self._scale + offset + half * side
            if not any((abs(centre - other) < half + room).all() for other, room in self._taken):
                choices.append((self._cost(centre, half, gap), side, offset, centre))
        if not choices:
            return
        _, (right, up), offset, centre = min(choices, key=lambda choice: choice[0])
        self._taken.append((centre, half))
        # An outline turns letters into shapes, so it lies under a copy that stays text.
        for effects in [Stroke(linewidth=2, foreground=PAPER)], []:
            self._axes.annotate(
                text,
                (at[0], at[1]),
                (offset[0], offset[1]),
                textcoords="offset points",
                ha=("center", "left", "right")[right],
                va=("center", "bottom", "top")[up],
                size=size,
                weight="bold" if bold else "normal",
                color=INK,
                path_effects=effects,
                zorder=10,
                **literally(text),
            )

    def _cost(self, centre: Array, half: Array, gap: float) -> float:
        dots = (abs(self._dots - centre) < half + gap / 2).all(axis=1).sum()
        lines = (abs(self._on_lines - centre) < half).all(axis=1).sum()
        low, high = self._corners
        overhang = np.maximum(0, np.maximum(low - centre + half, centre + half - high)).sum()
        return float(COST_OF_DOT * dots + lines + 2 * overhang)
