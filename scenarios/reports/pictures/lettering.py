"""Text in a picture. Names come from strangers' files, so none is ever read as TeX."""

from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from matplotlib import font_manager, rcParams
from matplotlib.patheffects import Stroke

from congest_actors.graphs import plain_text
from congest_actors.scenarios.reports.graph_files import for_xml
from congest_actors.scenarios.reports.pictures.frame import Array, Frame
from congest_actors.scenarios.reports.pictures.palette import INK, PAPER

TEXT = 8.0
SIDES = [(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)]
LETTER_WIDTH = 0.6
"""Of an average letter, as a share of the font's size."""
SAMPLES_OF_A_LINE = 16
COST_OF_DOT = 10


def clipped(text: object, length: int) -> str:
    plain = for_xml(plain_text(text))
    return plain if len(plain) <= length else f"{plain[: length - 1]}…"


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
    """Writes each label on the side of its node where it hides the least. Lengths are in points."""

    def __init__(self, frame: Frame, lines: Iterable[Array]) -> None:
        tails, heads = np.concatenate([frame.segments([]), *lines]).swapaxes(0, 1)
        on_lines = np.linspace(tails, heads, SAMPLES_OF_A_LINE).reshape(-1, 2)
        self._axes = frame.axes
        self._scale = frame.scale
        self._dots = frame.points * frame.scale
        self._on_lines = on_lines * frame.scale
        self._corners = frame.axes.viewLim.get_points() * frame.scale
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
