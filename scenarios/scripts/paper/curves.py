"""Rows of measurements as curves: their slopes, and their plots."""

from collections.abc import Sequence
from math import log, nan
from statistics import linear_regression
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    from matplotlib.axes import Axes

Row: TypeAlias = dict[str, Any]
"""A line of the table, by heading. Lists and dicts in it are not printed."""
Panels: TypeAlias = Sequence["Axes"]
"""The matplotlib axes of a figure, from left to right."""


def sizes(smallest: int, largest: int) -> list[int]:
    """Up to `largest`, each four times the one before, and none below `smallest`.

    >>> sizes(16, 1000)
    [62, 250, 1000]
    """
    return [] if largest < smallest else [*sizes(smallest, largest // 4), largest]


def only(rows: list[Row], network: str) -> list[Row]:
    """The `rows` that have this `network`."""
    return [row for row in rows if row["network"] == network]


def slope(rows: list[Row], x: str, y: str) -> float:
    """The power p for which the column `y` of the `rows` is most like the column `x` to the p.

    It is nan, and so fails every comparison, unless all values are positive.

    >>> round(slope([{"n": 4, "rounds": 20}, {"n": 16, "rounds": 40}], "n", "rounds"), 2)
    0.5
    """
    xs, ys = ([log(row[column]) if row[column] > 0 else nan for row in rows] for column in (x, y))
    return linear_regression(xs, ys).slope


def plot(
    axes: "Axes", rows: list[Row], x: str, y: str, label: str, *, bound: bool = False, **style: Any
) -> None:
    """Draw the column `y` against the column `x` on logarithmic `axes`, with `label` in the legend.

    Both are columns of the `rows`. A `bound` is dashed and grey. The `style` goes to matplotlib.
    """
    xs, ys = ([row[column] for row in rows] for column in (x, y))
    usual = {"linestyle": "--", "linewidth": 1.8, "color": "grey"} if bound else {"marker": "o"}
    axes.loglog(xs, ys, label=label, **usual | style)
    axes.set_xticks(xs)
    axes.set_xticks([], minor=True)
    axes.set_xlabel(x)
