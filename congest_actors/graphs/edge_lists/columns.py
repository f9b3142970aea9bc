"""The columns of an edge list, as their headings and values together describe them."""

import re
from collections.abc import Sequence
from itertools import combinations, islice, product

from congest_actors.graphs.attributes import WEIGHT_NAMES, without_unit
from congest_actors.graphs.edge_lists.evidence import Evidence, Pair
from congest_actors.graphs.names import quoted
from congest_actors.graphs.tables.headings import ENDS, key
from congest_actors.graphs.tables.rows import Row, Rows

_MOST_CANDIDATES = 24
_LONGEST_HEADING = 60
_ROW_NUMBERS = ("", "id", "index")
_PARTNERS = {
    *product(["source", "src", "origin"], ["target", "dst", "dest", "destination"]),
    *[("from", "to"), ("node1", "node2"), ("nodea", "nodeb"), ("id1", "id2"), ("u", "v")],
    *[("tail", "head"), ("start", "end")],
}
# What tells apart the headings of two ends, as in `FNODE` and `TNODE` or `gene1` and `gene2`.
_TWIN_MARKS = [*_PARTNERS, *zip("01afiuso", "12btjvtd", strict=True)]
_OF_AN_EDGE = re.compile(
    r"(edge|link|arc|segment)(id|no|nr|num|number|index)?|(row|object|[fgo])id|no|nr"
)


class Columns:
    def __init__(self, rows: Rows, header: Row | None) -> None:
        self.header = header
        self.headings = header.cells if header else ("",) * max(rows.widths())
        self.facts = Evidence(rows)

    def partners(self) -> list[Pair]:
        """The pairs whose headings are known to go together, the commonest first."""
        keys = list(map(key, self.headings))
        sides = (
            [at for name in names for at, other in enumerate(keys) if other == name][
                :_MOST_CANDIDATES
            ]
            for names in ENDS
        )
        return [
            (first, second)
            for first, second in product(*sides)
            if (keys[first], keys[second]) in _PARTNERS
            and self.holds_names(first) == self.holds_names(second)
        ]

    def possible(self) -> list[int]:
        """The columns whose headings do not rule them out."""
        if not self.header:
            return list(range(len(self.headings)))
        columns = [
            at
            for at, heading in enumerate(self.headings)
            if without_unit(heading) not in (*_ROW_NUMBERS, *WEIGHT_NAMES)
        ]
        ids = set(filter(self._names_edges, columns[:_MOST_CANDIDATES]))
        return [at for at in columns if at not in ids] if len(columns) > len(ids) + 1 else columns

    def candidates(self) -> list[int]:
        facts = self.facts
        whole = (
            at for at in self.possible() if all(facts.sample(at)) and not facts.has_fractions(at)
        )
        return list(islice(whole, _MOST_CANDIDATES))

    def networks(self) -> list[Pair]:
        """The pairs of columns that could be a network's ends, the likeliest first."""
        facts = self.facts
        pairs = [
            pair
            for pair in combinations(self.candidates(), 2)
            if not self.differ(pair)
            and facts.avoids_loops(pair)
            and (facts.variety(pair) > 1 / 2 or self._is_busy(pair))
        ]
        return sorted(pairs, key=self.strength, reverse=True)

    def _is_busy(self, pair: Pair) -> bool:
        """A log of contacts repeats its edges, but has more nodes than a category has values."""
        return self.facts.overlap(pair) > 1 / 2 and len(self.facts.values(pair[0])) > 4

    def strength(self, pair: Pair) -> float:
        return self.facts.overlap(pair) * self.facts.variety(pair)

    def differ(self, pair: Pair) -> bool:
        """Whether the columns hold different kinds of value."""
        facts = self.facts
        first, second = ((facts.has_words(at), facts.has_fractions(at)) for at in pair)
        return first != second

    def are_twins(self, pair: Pair) -> bool:
        return are_twins(self.headings[pair[0]], self.headings[pair[1]])

    def holds_names(self, column: int) -> bool:
        return self.heading(column).endswith("name")

    def _names_edges(self, column: int) -> bool:
        is_named = _OF_AN_EDGE.fullmatch(self.heading(column))
        return bool(is_named) and self.facts.never_repeats(column)

    def heading(self, column: int) -> str:
        return _letters(self.headings[column])


def are_twins(one: str, other: str) -> bool:
    headings = _letters(one), _letters(other)
    return any(
        first[:at] + counterpart + first[at + len(mark) :] == second
        for first, second in (headings, headings[::-1])
        for mark, counterpart in _TWIN_MARKS
        for at in range(len(first))
        if first.startswith(mark, at)
    )


def describe(columns: Sequence[int], header: Row | None) -> str:
    names = [quoted(header.cell(at)) if header and header.cell(at) else at + 1 for at in columns]
    return f"column{'s' * (len(names) > 1)} {' and '.join(map(str, names))}"


def _letters(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:_LONGEST_HEADING].lower())
