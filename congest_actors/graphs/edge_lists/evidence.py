"""What the values in a table's columns say about which two of them hold nodes."""

from collections import Counter
from functools import cache
from operator import eq, lt
from string import digits

from networkx.utils import UnionFind

from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Rows

Pair = tuple[int, int]

# Enough rows to show loops, repeats and what kind of value a column holds.
_SAMPLED_ROWS = 5000


class Evidence:
    """Each measure is taken when first asked for, so a plain table pays for few."""

    def __init__(self, rows: Rows) -> None:
        self.rows = len(rows)
        self._width = len(rows.cells[-1])
        self.values = cache(lambda column: set(rows.column(column)))
        self.sample = cache(rows.between(0, _SAMPLED_ROWS).column)

    def overlap(self, pair: Pair) -> float:
        """The share of the two columns' values that stand in both."""
        first, second = map(self.values, pair)
        shared = len(first & second)
        return shared / (len(first) + len(second) - shared)

    def meet(self, pair: Pair) -> bool:
        """Whether the columns share a value, which the sample mostly shows."""
        first, second = map(self.sample, pair)
        return not set(first).isdisjoint(second) or self.overlap(pair) > 0

    def shares_rare_values(self, pair: Pair) -> bool:
        """Small numbers recur in unrelated columns. Words and large numbers do not."""
        first, second = map(self.values, pair)
        small = 4 * (len(first) + len(second))
        return any(
            whole_numbers([value]) > [small] or not is_numeral(value) for value in first & second
        )

    def interleave(self, pair: Pair) -> bool:
        """Whether both hold whole numbers from one range, well above the number of rows."""
        first, second = (whole_numbers(self.sample(column)) for column in pair)
        if not (first and second and min(first + second) > self.rows):
            return False
        return min(first) < max(second) and min(second) < max(first)

    def never_repeats(self, column: int) -> bool:
        sample = self.sample(column)
        return len(set(sample)) == len(sample) and len(self.values(column)) == self.rows

    def counts_up(self, column: int) -> bool:
        """Whether it runs as 7, 8, 9 or as e7, e8, e9."""
        sample = self.sample(column)
        prefix = sample[0].rstrip(digits)
        numbers = whole_numbers([cell.removeprefix(prefix) for cell in sample])
        return bool(numbers) and numbers == list(range(numbers[0], numbers[0] + len(numbers)))

    def has_words(self, column: int) -> bool:
        return not all(cell.isdigit() or is_numeral(cell) for cell in self.sample(column))

    def has_fractions(self, column: int) -> bool:
        sample = self.sample(column)
        whole = (cell.lstrip("-").removesuffix(".0").isdigit() for cell in sample)
        return not (self.has_words(column) or all(whole))

    def loops(self, pair: Pair) -> int:
        return sum(map(eq, *map(self.sample, pair)))

    def avoids_loops(self, pair: Pair) -> bool:
        """Whether a row's two values are equal far less often than in unrelated columns."""
        first, second = (Counter(self.sample(column)) for column in pair)
        by_chance = sum(count * second[value] for value, count in first.items()) / first.total()
        return self.loops(pair) <= by_chance / 2

    def variety(self, pair: Pair) -> float:
        """The share of the rows that would give a new edge."""
        rows = list(zip(*map(self.sample, pair), strict=True))
        return len({row for row in rows if row[0] != row[1]}) / len(rows)

    def numbers_a_network(self, pair: Pair) -> bool:
        """Whether the values run from 0 or 1 without a gap, and the rows connect them all."""
        if self.coverage(pair) < 1:
            return False
        return self.rows > _SAMPLED_ROWS or is_connected(*map(self.sample, pair))

    def numbers_the_edges(self, usual: Pair, rival: Pair) -> bool:
        """Whether the first of `usual` may be an edge's id, with the nodes in `rival`.

        If a column that never repeats holds nodes, each row gives a node its parent or successor.
        So `usual` should make a forest or a ring, and `rival` should make no network.
        """
        first, second = usual
        if self.rows < 3 or not self.never_repeats(first):
            return False
        gain = self.overlap(rival) - self.overlap(usual)
        if not self.counts_up(first):
            return self.rows > 5 and gain > 0 and self.overlap(rival) >= 1 / 2
        if self.has_words(first) != self.has_words(second):
            return True
        if not self.overlap(usual) and self.interleave(rival):
            return True
        is_dense = self.coverage(rival) > 3 / 4
        if self.never_repeats(second) and self.overlap(usual) >= 1 / 2 and not self.loops(usual):
            # This is a path or a ring, so only a rival that is one too raises a doubt.
            is_path = self._width > 3 and self.counts_up(rival[1]) and self.overlap(rival) > 1 / 3
            return is_path or (self.overlap(rival) == 1 and self.overlap(usual) < 1)
        if not _is_forest(*map(self.sample, usual)):
            return is_dense or self.overlap(rival) > (1 / 4 if self.rows == 3 else 0)
        ids, tails, heads = (whole_numbers(self.sample(at)) for at in (first, *rival))
        is_ordered = tails == sorted(tails) or heads == sorted(heads)
        # Parents come before their children, and a list of edges does that only if it is sorted.
        is_tree = self.overlap(usual) > 0 and all(map(lt, tails, ids))
        if self.rows == 3 or (is_tree and not (is_ordered and self.variety(rival) > 0.9)):
            return False
        if len(set(tails)) == 1:  # A star, whose leaves would have to fill the other column.
            return self.numbers_a_network(rival)
        is_spread = is_dense and (self._width > 3 or all(map(lt, tails, heads)))
        return gain > 0 or is_spread or self.numbers_a_network(rival)

    def coverage(self, pair: Pair) -> float:
        """How much the values fill of the whole numbers from 0 or 1 to their highest."""
        numbers = whole_numbers(list(self.values(pair[0]) | self.values(pair[1])))
        return len(numbers) / (max(numbers) + (0 in numbers)) if numbers else 0

    def refines(self, fine: Pair, coarse: Pair) -> bool:
        """Whether each value of `fine` has one of `coarse`, as ids have names that they share."""
        return self._determine(fine, coarse) and self._distinct(fine) > self._distinct(coarse)

    def correspond(self, first: Pair, second: Pair) -> bool:
        """Whether the two pairs are the same nodes under other names."""
        return self._determine(first, second) and self._determine(second, first)

    def _determine(self, keys: Pair, values: Pair) -> bool:
        seen = {
            both
            for columns in zip(keys, values, strict=True)
            for both in zip(*map(self.sample, columns), strict=True)
        }
        return len(seen) == len(dict(seen))

    def _distinct(self, pair: Pair) -> int:
        return len(self.values(pair[0]) | self.values(pair[1]))


def whole_numbers(cells: list[str]) -> list[int]:
    """The cells as numbers, or nothing unless all are whole."""
    if all(cell.isdecimal() and len(cell) < 20 for cell in cells):
        return list(map(int, cells))
    return []


def is_connected(tails: list[str], heads: list[str]) -> bool:
    return _components(tails, heads) == 1


def _is_forest(tails: list[str], heads: list[str]) -> bool:
    return len({*tails, *heads}) == len(tails) + _components(tails, heads)


def _components(tails: list[str], heads: list[str]) -> int:
    components: UnionFind[str] = UnionFind()
    for ends in zip(tails, heads, strict=True):
        components.union(*ends)
    return len({components[tail] for tail in tails})
