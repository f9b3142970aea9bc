"""From a study's rows to curves: a point for the runs that differ only in their seed."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from math import log
from pathlib import Path
from statistics import linear_regression, mean, median
from typing import Any, NamedTuple, TypeVar

import attrs

from congest_actors import InputError
from congest_actors.graphs.names import suggestion
from congest_actors.scenarios.studies.columns import Row

Key = TypeVar("Key", bound=Hashable)
SIZE = "graph"
"""The column that changes along a curve against the size."""
SYMBOLS = {"beta": "β", "epsilon": "ε"}


class Point(NamedTuple):
    """Medians, and the range of y. `step` is the value of the column that the curve runs along."""

    x: float
    y: float
    least: float
    most: float
    step: Any
    seeds: int


@attrs.frozen
class Curve:
    """The `points` leave out the runs that `failed`.

    Curves of different families that have one `kind` stand for the same thing.
    """

    family: str
    name: str
    kind: Hashable
    points: list[Point]
    runs: int
    failed: int
    is_level: bool
    """Its algorithm does not take the parameter x, so it is a baseline across the others."""

    @property
    def exponent(self) -> float | None:
        """The power of x that the medians, all positive, are most like."""
        if self.is_level or len({point.x for point in self.points}) < 2:
            return None
        xs, ys = [log(p.x) for p in self.points], [log(p.y) for p in self.points]
        return linear_regression(xs, ys).slope


def course(rows: list[Row], keywords: Sequence[str], x: str) -> str:
    """The column that curves run along: `x` if it is a setting, or else the first that varies."""
    if x in (*keywords, "seed"):
        return x
    families = _grouped(rows, lambda row: row["family"]).values()
    if x in ("nodes", "edges") or any(_varies(family, SIZE) for family in families):
        return SIZE
    return next((k for k in keywords if _varies(rows, k) and has_numbers(rows, k)), SIZE)


def curves(rows: list[Row], keywords: Sequence[str], x: str, y: str) -> list[Curve]:
    for column in x, y:
        _require_numbers(rows, column)
    along = course(rows, keywords, x)
    names = _short_names([*dict.fromkeys(row["algorithm"] for row in rows)])
    varied = [name for name in keywords if name != along and _varies(rows, name)]
    families = _grouped(rows, lambda row: row["family"])
    sized = along != SIZE and any(_varies(family, SIZE) for family in families.values())

    def name_of(row: Row) -> tuple[str, str]:
        details = [f"{SYMBOLS.get(k, k)}={shown(k, row[k])}" for k in varied if row[k] is not None]
        return ", ".join([names[row["algorithm"]], *details]), row[SIZE] * sized

    found = []
    for family, members in families.items():
        if along != SIZE and not sized:
            family += f", {shown('nodes', members[0]['nodes'])} nodes"
        graphs = [*dict.fromkeys(row[SIZE] * sized for row in members)]
        for (name, graph), runs in _grouped(members, name_of).items():
            title, kind = f"{name}, {graph}" if sized else name, (name, graphs.index(graph))
            failed = sum(not _counts(row, y) for row in runs)
            counted = [row for row in runs if _counts(row, y)]
            if is_level := x in keywords and runs[0][x] is None:
                xs = sorted(row[x] for row in members if _is_number(row[x]))
                counted = [row | {x: end} for row in counted for end in {*xs[:1], *xs[-1:]}]
            points = _points(counted, along, x, y)
            found.append(Curve(family, title, kind, points, len(runs), failed, is_level))
    if not (found := [curve for curve in found if curve.points or curve.failed]):
        raise InputError(f"no run has both {x} and {y}")
    return found


def shown(column: str, value: Any) -> str:
    """The value as a figure writes it.

    >>> shown("beta", 0.125), shown("k", 0.125), shown("nodes", 16384.0)
    ('1/8', '0.125', '16,384')
    """
    if not _is_number(value) or isinstance(value, bool):
        return str(value)
    if column == "beta" and (part := Fraction(value).limit_denominator(10**9)).numerator == 1:
        return str(part)
    return f"{value:,.0f}" if 1000 <= abs(value) < 10**9 else f"{value:.4g}"


def has_numbers(rows: list[Row], column: str) -> bool:
    return any(_is_number(row.get(column)) for row in rows)


def _counts(row: Row, y: str) -> bool:
    """A failed run has no figures to trust, unless the question is how many pass."""
    return bool(row["ok"]) or y == "ok"


def _points(runs: list[Row], along: str, x: str, y: str) -> list[Point]:
    usable = (row for row in runs if _is_number(row[x]) and _is_number(row[y]))
    points = []
    for step, same in _grouped(usable, lambda row: row[along]).items():
        ys = [mean(row[y] for row in same)] if y == "ok" else [row[y] for row in same]
        across = median(row[x] for row in same)
        points.append(Point(across, median(ys), min(ys), max(ys), step, len(same)))
    return sorted(points, key=lambda point: point.step if _is_number(point.step) else point.x)


def _short_names(algorithms: list[str]) -> dict[str, str]:
    """`ghs` for `ghs.py:ghs --check ghs.py:check`, as far as that tells them apart."""

    def forms(algorithm: str) -> list[str]:
        name = algorithm.partition(" --")[0]
        file, _, function = name.rpartition(".py:")
        return [function, f"{Path(file).name}:{function}" if file else name, name]

    counts = Counter(form for algorithm in algorithms for form in set(forms(algorithm)))
    return {each: next((f for f in forms(each) if counts[f] == 1), each) for each in algorithms}


def _require_numbers(rows: list[Row], column: str) -> None:
    every_run_failed = not any(row["ok"] for row in rows)
    if not (has_numbers(rows, column) or every_run_failed):
        known = [name for name in rows[0] if has_numbers(rows, name)]
        hint = suggestion(column, known) or f"; choose from {', '.join(known)}"
        raise InputError(f"the study has no column of numbers called {column!r}{hint}")


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and abs(value) < 1e300


def _varies(rows: list[Row], column: str) -> bool:
    return len({row[column] for row in rows} - {None}) > 1


def _grouped(rows: Iterable[Row], key: Callable[[Row], Key]) -> dict[Key, list[Row]]:
    groups: dict[Key, list[Row]] = {}
    for row in rows:
        groups.setdefault(key(row), []).append(row)
    return groups
