"""What the values in a table's columns are like. Each measure is taken when first asked for."""

import re
from collections.abc import Callable, Collection
from functools import cache
from operator import lt

import networkx as nx

from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Rows

Pair = tuple[int, int]

_SAMPLED_ROWS = 2000
_KINDS: dict[str, Callable[[str], object]] = {
    "whole": re.compile(r"-?\d+(\.0)?").fullmatch,
    "fraction": is_numeral,
    "clock": re.compile(r"\d\d?:\d\d(:\d\d)?( ?[ap]m)?", re.IGNORECASE).fullmatch,
    "date": re.compile(r"(\d{4}-\d\d-\d\d|\d\d?([./])\d\d?\2\d{4})([ T]\d.*)?").fullmatch,
    "word": bool,
}


class Columns:
    def __init__(self, rows: Rows) -> None:
        self.rows = len(rows)
        # Nothing here refers to `self`, so the sets are freed as soon as it is.
        self.sample = sample = cache(rows.between(0, _SAMPLED_ROWS).column)
        self.values = values = cache(lambda column: set(rows.column(column)) - {""})
        self.kind = cache(lambda column: _kind(set(sample(column)) - {""}))
        self.shared = cache(lambda pair: values(pair[0]) & values(pair[1]))
        self.numbers = cache(lambda pair: whole_numbers(values(pair[0]) | values(pair[1])))

    def edges(self, pair: Pair) -> list[tuple[str, str]]:
        return list(zip(self.sample(pair[0]), self.sample(pair[1]), strict=True))

    def never_repeats(self, column: int) -> bool:
        sample = self.sample(column)
        return len(set(sample)) == len(sample) and len(self.values(column)) == self.rows

    def counts_up(self, column: int) -> bool:
        """Whether it runs as 7, 8, 9 or as e7, e8, e9."""
        prefix = self.sample(column)[0].rstrip("0123456789")
        numbers = whole_numbers([cell.removeprefix(prefix) for cell in self.sample(column)])
        return len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))

    def meet(self, pair: Pair) -> bool:
        """Whether the columns share a value, which the sample mostly shows."""
        first, second = map(self.sample, pair)
        return any(set(first).intersection(second)) or self.overlap(pair) > 0

    def overlap(self, pair: Pair) -> float:
        shared = len(self.shared(pair))
        return shared and shared / (sum(len(self.values(at)) for at in pair) - shared)

    def share_rare_values(self, pair: Pair) -> bool:
        """Small numbers recur in unrelated columns. Words and scattered numbers do not."""
        if not (shared := self.shared(pair)) or not (numbers := self.numbers(pair)):
            return not all(map(is_numeral, shared))
        small = 100 + 4 * len(numbers)
        return max(numbers) - min(numbers) > small and any(int(value) > small for value in shared)

    def number_a_network(self, pair: Pair) -> bool:
        """Whether the values run from 0 or 1 without a gap, and the rows connect them all."""
        numbers = self.numbers(pair) if self.kind(pair[0]) == self.kind(pair[1]) == "whole" else []
        return max(numbers, default=-1) + (0 in numbers) == len(numbers) and self.connect(pair)

    def join(self, pair: Pair) -> bool:
        """The two columns of a star share no value."""
        return self.meet(pair) or self.number_a_network(pair)

    def connect(self, pair: Pair) -> bool:
        """In a table that is longer than the sample, it is enough that the columns meet."""
        is_long = self.rows > _SAMPLED_ROWS
        return self.meet(pair) if is_long else nx.is_connected(nx.from_edgelist(self.edges(pair)))

    def ascend(self, pair: Pair) -> bool:
        first, second = (whole_numbers(self.sample(column)) for column in pair)
        return len(first) == len(second) > 2 and all(map(lt, first, second))

    def determine(self, keys: Pair, values: Pair) -> bool:
        """Whether each node under `keys` has one value under `values`, as an id has a name."""
        seen = {both for pair in zip(keys, values, strict=True) for both in self.edges(pair)}
        return set(keys).isdisjoint(values) and self.meet(keys) and len(seen) == len(dict(seen))


def whole_numbers(cells: Collection[str]) -> list[int]:
    """The cells as numbers, or nothing unless all are whole."""
    return list(map(int, cells)) if all(c.isdecimal() and len(c) < 20 for c in cells) else []


def _kind(values: set[str]) -> str:
    return next(kind for kind, fits in _KINDS.items() if all(map(fits, values)))
