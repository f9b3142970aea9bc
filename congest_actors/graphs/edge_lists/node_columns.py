"""Which two columns hold the nodes. Where the evidence is divided, that is an error."""

import re
from collections.abc import Sequence
from itertools import combinations, islice, product

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES, without_unit
from congest_actors.graphs.edge_lists.evidence import Evidence, Pair
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.tables.headings import ENDS, key, named_columns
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


def find_ends(rows: Rows, header: Row | None) -> Pair:
    return _Columns(rows, header).ends()


class _Columns:
    def __init__(self, rows: Rows, header: Row | None) -> None:
        self._header = header
        self._headings = header.cells if header else ("",) * max(rows.widths())
        self._facts = Evidence(rows)

    def ends(self) -> Pair:
        if self._header and (named := named_columns(self._header, ENDS)):
            return self._check_named(named)
        columns = self._possible()
        if self._is_id_and_parent(columns):
            return 0, 1
        if len(columns) < 2:
            line = self._header.line if self._header else None
            raise fault(line, "cannot tell the two node columns; --columns FROM,TO names them")
        usual = columns[0], columns[1]
        ends = usual if len(columns) == 2 else self._finest(self._check_usual(usual))
        if any(map(self._facts.has_fractions, ends)) and not self._facts.overlap(ends):
            raise InputError(
                f"{describe(ends, self._header)} seem to hold measurements rather than nodes; "
                "--columns FROM,TO[,WEIGHT] names the nodes"
            )
        return ends

    def _check_named(self, named: Pair) -> Pair:
        """Headings such as `source` and `end` have other meanings too."""
        if all(
            at in named or without_unit(heading) in WEIGHT_NAMES
            for at, heading in enumerate(self._headings)
        ):
            return named
        facts = self._facts
        keys = list(map(key, self._headings))
        sides = ([at for name in names for at in _places(keys, name)] for names in ENDS)
        partners = [
            (first, second)
            for first, second in product(*sides)
            if (keys[first], keys[second]) in _PARTNERS
            and self._holds_names(first) == self._holds_names(second)
        ]
        ends = partners[0] if partners and named not in partners else named
        for pair in partners:
            if set(pair) & set(ends) and facts.overlap(pair) and not facts.overlap(ends):
                ends = pair
            is_marked = self._holds_names(ends[0]) or self._heading(pair[0]).endswith("id")
            if pair != ends and is_marked and facts.refines(pair, ends):
                return pair
        is_vague = ends not in partners or keys[ends[0]] == "start"
        if facts.overlap(ends) and not is_vague:
            return ends
        for pair in self._networks():
            if pair == tuple(sorted(ends)) or not facts.overlap(pair):
                continue
            is_known = pair in partners or self._are_twins(pair)
            if is_vague and is_known and pair[1] < min(ends):
                raise self._doubt(ends, pair)
            if not facts.overlap(ends) and (
                (is_known and keys[ends[0]] != "source")
                or (set(pair) & set(ends) and (facts.has_words(pair[0]) or self._differ(ends)))
            ):
                raise self._doubt(ends, pair)
        return ends

    def _check_usual(self, usual: Pair) -> Pair:
        """The first two columns, unless others look more like nodes."""
        facts = self._facts
        if self._are_twins(usual):
            if facts.variety(usual) > 1 / 2:
                return usual
        elif self._header:
            for pair in combinations(self._candidates(), 2):
                if set(pair) & set(usual) and self._are_twins(pair):
                    return pair
        elif not facts.never_repeats(0) and facts.meet(usual):
            # Without headings, the order is all that tells a node from a whole weight.
            return usual
        rivals = [pair for pair in self._networks() if pair != usual and self._beats(pair, usual)]
        if not rivals:
            return usual
        best, *others = list(filter(self._are_twins, rivals)) or rivals
        if self._is_plain(best, usual) and not any(
            self._strength(other) > self._strength(best) / 2 and not facts.refines(best, other)
            for other in others
        ):
            return best
        raise self._doubt(usual, best)

    def _beats(self, rival: Pair, usual: Pair) -> bool:
        facts = self._facts
        overlap = facts.overlap(rival)
        if not facts.overlap(usual):
            if facts.shares_rare_values(rival):
                return True
            if facts.has_words(rival[0]):
                return self._differ(usual)
        if not self._header:
            return rival == (1, 2) and (
                facts.numbers_the_edges(usual, rival) or (self._differ(usual) and overlap > 1 / 2)
            )
        is_sound = facts.avoids_loops(usual) and facts.numbers_a_network(usual)
        is_conventional = usual == (0, 1) and without_unit(self._headings[2]) in WEIGHT_NAMES
        if is_conventional and not (facts.loops(usual) or self._differ(usual)):
            least = 3 / 4 if is_sound else 1 / 2
            return overlap > max(least, 2 * facts.overlap(usual))
        if usual[0] not in rival and facts.numbers_the_edges(usual, rival):
            return True
        if not is_sound:
            is_stronger = self._strength(rival) > 1.2 * self._strength(usual)
            return (overlap > 1 / 4 and is_stronger) or facts.numbers_a_network(rival)
        return bool(set(rival) & set(usual)) and self._strength(rival) > 2 * self._strength(usual)

    def _is_plain(self, rival: Pair, usual: Pair) -> bool:
        """Whether the rival's lead cannot be chance, as it can between columns of small numbers."""
        facts = self._facts
        return (
            (facts.shares_rare_values(rival) and (facts.has_words(rival[0]) or bool(self._header)))
            or (self._are_twins(rival) and facts.overlap(rival) > 0)
            or (self._header is not None and self._differ(usual) and facts.overlap(rival) > 1 / 2)
        )

    def _finest(self, ends: Pair) -> Pair:
        """Ids in place of the names beside them, if two nodes have the same name."""
        if self._header and self._facts.has_words(ends[0]):
            for pair in self._networks():
                if self._facts.overlap(pair) and self._facts.refines(pair, ends):
                    if not self._are_twins(pair):
                        raise self._doubt(ends, pair)
                    return pair
        return ends

    def _is_id_and_parent(self, columns: list[int]) -> bool:
        """A first column of ids holds nodes if the next refers to it, and has no other partner."""
        if columns[:1] != [1] or self._heading(0) in ("", "index"):
            return False
        if self._heading(0) in WEIGHT_NAMES or not self._facts.overlap((0, 1)):
            return False
        return len(columns) == 1 or "parent" in self._heading(1)

    def _possible(self) -> list[int]:
        """The columns whose headings do not rule them out."""
        if not self._header:
            return list(range(len(self._headings)))
        columns = [
            at
            for at, heading in enumerate(self._headings)
            if without_unit(heading) not in (*_ROW_NUMBERS, *WEIGHT_NAMES)
        ]
        ids = set(filter(self._names_edges, columns[:_MOST_CANDIDATES]))
        return [at for at in columns if at not in ids] if len(columns) > len(ids) + 1 else columns

    def _candidates(self) -> list[int]:
        facts = self._facts
        whole = (
            at for at in self._possible() if all(facts.sample(at)) and not facts.has_fractions(at)
        )
        return list(islice(whole, _MOST_CANDIDATES))

    def _networks(self) -> list[Pair]:
        """The pairs of columns that could be a network's ends, the likeliest first."""
        facts = self._facts
        pairs = [
            pair
            for pair in combinations(self._candidates(), 2)
            if not self._differ(pair)
            and facts.avoids_loops(pair)
            and (facts.variety(pair) > 1 / 2 or self._is_busy(pair))
        ]
        return sorted(pairs, key=self._strength, reverse=True)

    def _is_busy(self, pair: Pair) -> bool:
        """A log of contacts repeats its edges, but has more nodes than a category has values."""
        return self._facts.overlap(pair) > 1 / 2 and len(self._facts.values(pair[0])) > 4

    def _strength(self, pair: Pair) -> float:
        return self._facts.overlap(pair) * self._facts.variety(pair)

    def _differ(self, pair: Pair) -> bool:
        """Whether the columns hold different kinds of value."""
        facts = self._facts
        first, second = ((facts.has_words(at), facts.has_fractions(at)) for at in pair)
        return first != second

    def _are_twins(self, pair: Pair) -> bool:
        headings = list(map(self._heading, pair))
        return any(
            first[:at] + other + first[at + len(mark) :] == second
            for first, second in (headings, headings[::-1])
            for mark, other in _TWIN_MARKS
            for at in range(len(first))
            if first.startswith(mark, at)
        )

    def _holds_names(self, column: int) -> bool:
        return self._heading(column).endswith("name")

    def _names_edges(self, column: int) -> bool:
        is_named = _OF_AN_EDGE.fullmatch(self._heading(column))
        return bool(is_named) and self._facts.never_repeats(column)

    def _heading(self, column: int) -> str:
        return re.sub(r"[\W_]", "", self._headings[column][:_LONGEST_HEADING].lower())

    def _doubt(self, *pairs: Pair) -> InputError:
        first, second = (describe(pair, self._header) for pair in pairs)
        # Without headings, the weight follows the nodes if anything does.
        has_weight = not self._header and max(pairs[1]) + 1 < len(self._headings)
        choice = ",".join(str(at + 1) for at in (*pairs[1], *[max(pairs[1]) + 1] * has_weight))
        return InputError(
            f"the nodes may be in {first}, or in {second}; "
            f"--columns FROM,TO[,WEIGHT] settles it, as in --columns {choice}"
        )


def describe(columns: Sequence[int], header: Row | None) -> str:
    names = [quoted(header.cell(at)) if header and header.cell(at) else at + 1 for at in columns]
    return f"column{'s' * (len(names) > 1)} {' and '.join(map(str, names))}"


def _places(keys: list[str], name: str) -> list[int]:
    return [at for at, other in enumerate(keys) if other == name][:3]
