"""The columns of a study's table, and its cells as values, however a spreadsheet has spelt them."""

from collections.abc import Hashable
from contextlib import suppress
from decimal import ROUND_HALF_UP, Context
from typing import Any, TypeAlias

from congest_actors import InputError
from congest_actors.graphs import csv_cell
from congest_actors.graphs.tables.numerals import to_number
from congest_actors.scenarios.studies.algorithms import CERTIFIED

Row: TypeAlias = dict[str, Any]

FORMAT = 2
"""Format 1 had no `options`, `problem`, `measures` or `fingerprint`, and no failed runs."""
SETTING_COLUMNS = (
    "graph",
    "algorithm",
    "beta",
    "seed",
    "epsilon",
    "trials",
    "preset",
    "bandwidth",
    "weight",
)
COUNTS = ("nodes", "edges", "rounds", "messages", "bits")
REQUIRED = ("format", "version", *SETTING_COLUMNS, "family", *COUNTS, "ok")
COLUMNS = (
    *REQUIRED,
    "mean_stretch",
    "max_stretch",
    "options",
    "problem",
    "measures",
    "fingerprint",
)
FAULT_COLUMNS = ("loss", "delay")
"""A table has these only if they are used, as with parameters and measures."""
BOOKKEEPING = ("format", "measures", "fingerprint")
TEXTS = ("version", "graph", "algorithm", "preset", "weight", "family", *COLUMNS[-4:])
TRUTHS = {
    **dict.fromkeys(["true", "wahr", "vrai", "verdadero", "verdadeiro", "vero", "waar"], True),
    **dict.fromkeys(["false", "falsch", "faux", "falso", "onwaar"], False),
}
EMPTY = ("", "NA")
"""R writes the latter."""
_AS_A_SPREADSHEET_SHOWS = Context(prec=6, rounding=ROUND_HALF_UP)


def cell_of(value: Any, decimal_mark: str) -> str:
    if isinstance(value, str):
        return csv_cell(value)
    return "" if value is None else str(value).replace(".", decimal_mark)


def value_of(column: str, cell: str, decimal_mark: str = ".") -> Any:
    if cell.strip() in EMPTY:
        return None
    if column not in TEXTS:
        if (word := cell.strip().lower()) in TRUTHS:
            return TRUTHS[word]
        if word.lstrip("+-") in ("inf", "nan"):
            return float(word)
        with suppress(InputError):
            return to_number(cell, decimal_mark)
    return cell[1:] if csv_cell(cell[1:]) == cell else cell


def run_of(row: Row) -> tuple[Hashable, ...]:
    """Two rows for which this is equal are of the same run."""
    if row.get("format") == 1 and str(row["algorithm"]).partition(" ")[0] in CERTIFIED:
        row = row | {"beta": None, "trials": None, "preset": None}  # They were there, unused.
    return tuple(_comparable(row.get(column)) for column in (*SETTING_COLUMNS, "options"))


def _comparable(value: Any) -> Any:
    if isinstance(value, str):
        value = value_of("", csv_cell(value))
    if isinstance(value, float) and not value.is_integer():
        return _AS_A_SPREADSHEET_SHOWS.create_decimal(repr(value))
    return value
