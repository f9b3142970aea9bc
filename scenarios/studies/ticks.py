"""Axes whose labels are plain numbers, and few enough not to touch."""

from collections.abc import Sequence
from functools import partial
from math import log10

from matplotlib.axis import Axis
from matplotlib.ticker import FixedLocator, FuncFormatter, LogLocator, MaxNLocator, NullFormatter

from congest_actors.scenarios.studies.curves import shown

MOST_LABELS = 6
SETTINGS_AND_SIZES = 8
"""An axis with at most so many values has its ticks at them."""


def mark(
    axis: Axis,
    column: str,
    values: Sequence[float],
    *,
    at_values: bool = False,
    most: int = MOST_LABELS,
) -> None:
    """Call this once the axis has its scale and its data."""
    if not values:
        axis.set_ticks([])
        return
    is_log, (low, high) = axis.get_scale() == "log", sorted(axis.get_view_interval())
    if at_values and len(set(values)) <= SETTINGS_AND_SIZES:
        axis.set_major_locator(FixedLocator(_apart(values, is_log)))
        axis.set_ticks([], minor=True)
    elif not is_log or high < 5 * low:
        whole = all(float(value).is_integer() for value in values)
        steps = [1, 2, 5, 10]
        axis.set_major_locator(MaxNLocator(most - 1, steps=steps, integer=whole, min_n_ticks=1))
        axis.set_ticks([], minor=True)
    else:
        decades = log10(high / low)
        subs = next((s for s in [(1, 2, 5), (1, 3)] if len(s) * decades <= most), (1,))
        axis.set_major_locator(LogLocator(subs=subs, numticks=most + 2))
    axis.set_major_formatter(FuncFormatter(partial(_label, column)))
    axis.set_minor_formatter(NullFormatter())


def _apart(values: Sequence[float], is_log: bool) -> list[float]:
    """Those of the values that leave room for each other's labels."""
    places = {log10(value) if is_log else value: value for value in sorted(values)}
    gap, kept = (max(places) - min(places)) / MOST_LABELS, [min(places)]
    for place in places:
        if place > kept[-1] + gap:
            kept.append(place)
    return [places[place] for place in kept]


def _label(column: str, value: float, _: object) -> str:
    for size, letter in (10**9, "G"), (10**6, "M"):
        if size <= abs(value) < 1000 * size:
            return f"{value / size:.6g} {letter}"
    return f"{value:.6g}" if 1 <= abs(value) < 1000 else shown(column, float(value))
