"""Which two columns hold the nodes: those that the headings name, or else the best reading."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations, starmap
from operator import ne

import networkx as nx

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES, without_unit
from congest_actors.graphs.edge_lists.columns import Columns, Pair
from congest_actors.graphs.names import quoted
from congest_actors.graphs.tables.headings import ENDS, are_twins, is_numeric, letters, named_pairs
from congest_actors.graphs.tables.readings import LEAD, Reading, decide
from congest_actors.graphs.tables.rows import Row, Rows

_MOST_CANDIDATES = 24
_ROW_ID = re.compile(
    r"(edge|link|arc|segment)(id|no|nr|num|number|index)?|(row|object|[fgo])id|n[or]"
)
_NODE_ID = re.compile(r"node|vertex|.*(id|name|label)")


class NoEdges(InputError):
    """Nothing speaks for any two columns, so another format may."""


class Ends:
    def __init__(self, rows: Rows, header: Row | None) -> None:
        self.columns, self._header = Columns(rows), header
        self._cells = cells = header.cells if header else ("",) * max(rows.widths)
        self._letters = list(map(letters, cells))
        self._weights = {at for at, cell in enumerate(cells) if without_unit(cell) in WEIGHT_NAMES}
        free = [at for at in range(len(cells)) if at not in self._weights][: 2 * _MOST_CANDIDATES]
        self._free = [at for at in free if any(self.columns.sample(at))][:_MOST_CANDIDATES]
        self._twins = [
            (a, b) for a, b in combinations(self._free, 2) if are_twins(cells[a], cells[b])
        ]
        self._named = named_pairs(header, ENDS) if header else []
        self._partners = [(a, b) for a, b in self._named if are_twins(cells[a], cells[b])]

    def find(self) -> Pair:
        columns = self.columns
        named = sorted(self._partners or self._named, key=lambda pair: not columns.meet(pair))
        if believed := next(filter(self._is_believed, named), None):
            return self._finest(believed)
        # Without headings, the order is all that tells a node from a whole weight.
        if not self._header and columns.meet((0, 1)) and not columns.never_repeats(0):
            return 0, 1
        readings = list(self._readings())
        if max((reading.points for reading in readings), default=0) < LEAD:
            advice = "if the table has any, --columns FROM,TO[,WEIGHT] names them"
            raise NoEdges(f"no two columns look like the ends of edges; {advice}")
        return decide(readings)

    def _is_believed(self, pair: Pair) -> bool:
        """A lone `source` may say where the data came from, and `start` and `end` may be times."""
        heading = self._letters[pair[0]]
        is_clear = (pair in self._partners and heading != "source") or pair[1] == pair[0] + 1
        return (is_clear or self.columns.meet(pair)) and not heading.startswith("start")

    def _readings(self) -> Iterator[Reading[Pair]]:
        """The plain pair is the first two columns that are no ids, or one of them and its twin."""
        names = [at for at in self._free if not self._names_rows(at)]
        first = (names if len(names) > 1 else self._free)[:2]
        if len(first) < 2:
            return
        twins = (p for p in self._twins if {*p} & {*first} and p[::-1] not in self._partners)
        plain = self._finest(next(twins, (first[0], first[1])))
        pairs = {frozenset(pair): pair for pair in [plain, *combinations(names, 2), *self._named]}
        for pair in pairs.values():
            if self._fits(pair) and not self.columns.determine(plain, pair):
                points = self._points(pair, plain) + _likeness(self.columns, pair)
                weight = None if self._header else self.weight_beside(pair)
                numbers = ",".join(str(at + 1) for at in (*pair, weight) if at is not None)
                meaning = f"edges between {self.describe(pair)}"
                yield Reading(pair, points, meaning, f"--columns {numbers}")

    def _fits(self, pair: Pair) -> bool:
        """Times and measurements are no nodes. A table of nodes or a timetable joins nothing."""
        columns, first = self.columns, self._letters[0]
        kinds = set(map(columns.kind, pair))
        if kinds & {"clock", "date"} or ("fraction" in kinds and not columns.meet(pair)):
            return False
        if pair in self._named + self._twins or self._weights or columns.share_rare_values(pair):
            return True
        if pair[0] and _NODE_ID.fullmatch(first) and not _ROW_ID.fullmatch(first):
            return columns.number_a_network(pair) or not columns.never_repeats(0)
        lists_things = columns.rows > 1 and columns.never_repeats(pair[0])
        if not self._header:
            return len(kinds) == 1 or not lists_things
        is_timetable = "clock" in map(columns.kind, self._free)
        return columns.number_a_network(pair) or not (lists_things or is_timetable)

    def _points(self, pair: Pair, plain: Pair) -> float:
        """For the columns' place and headings."""
        columns, edges = self.columns, self.columns.edges(pair)
        shared, is_twin = len({*pair} & {*plain}), pair in self._twins
        is_rare, is_joined = columns.share_rare_values(pair), columns.join(pair)
        is_loose = bool(self._header or is_rare) and not columns.meet(plain)
        is_partner = shared == 1 and is_joined and (is_loose or columns.counts_up(plain[0]))
        # A column that counts up numbers the rows, or gives each node of a tree its parent.
        counts_up = columns.counts_up(pair[0]) and not _is_path_or_star(columns, pair)
        may_be_ids = counts_up and edges[0][0][-1] in "01" and len(edges) > 3 <= len(self._free)
        is_key = not is_twin and _NODE_ID.fullmatch(self._letters[pair[0]])
        has_parents_first = len(self._cells) == 3 and is_joined and columns.ascend(pair[::-1])
        return (
            (6 if self._header else 10) * (shared == 2)
            + (7 if pair in self._named else 3 * is_twin)
            + (6 if is_rare else 3) * is_partner  # One of the plain columns does better here.
            - (6 if shared == 2 else 12) * (1 - len(set(edges)) / len(edges))  # Edges repeat.
            - (9 if is_key else 5) * (counts_up and not _is_forest(edges))
            - (3 if has_parents_first else 8) * (may_be_ids and not is_twin)
        )

    def _names_rows(self, column: int) -> bool:
        if self._header and self._letters[column] in ("", "id", "index"):
            return True
        return bool(_ROW_ID.fullmatch(self._letters[column])) and self.columns.never_repeats(column)

    def _finest(self, ends: Pair) -> Pair:
        """Ids in place of the names beside them, if two nodes have the same name."""
        columns, are_names = self.columns, self._letters[ends[0]].endswith("name")
        for pair in self._partners + self._twins:
            is_id = self._letters[pair[0]].endswith("id")
            is_code = ends not in self._named and columns.kind(pair[0]) == "whole"
            is_finer = (are_names or is_id or is_code) and columns.determine(pair, ends)
            is_finer |= are_names and is_id
            if is_finer and columns.meet(ends) and not columns.determine(ends, pair):
                return pair
        return ends

    def weight_beside(self, ends: Pair) -> int | None:
        """Without a header the weight follows the nodes, or else stands where no id would."""
        before = range(self.columns.kind(0) != "fraction", ends[1])
        places = (at for at in (ends[1] + 1, *before) if at not in ends)
        return next((at for at in places if is_numeric(self.columns.sample(at))), None)

    def describe(self, ends: Pair) -> str:
        names = (quoted(self._cells[at]) if self._cells[at] else at + 1 for at in ends)
        return "columns {} and {}".format(*names)


def _likeness(columns: Columns, pair: Pair) -> float:
    """For values that look like a network's."""
    tails, heads = (Counter(columns.sample(at)) for at in pair)
    loops = sum(tail == head for tail, head in columns.edges(pair))
    loops_by_chance = sum(count * heads[name] for name, count in tails.items()) / tails.total()
    return (
        (7 if columns.share_rare_values(pair) else 3 * columns.overlap(pair))
        + 3 * columns.number_a_network(pair)
        + 3 * (columns.join(pair) and columns.ascend(pair))  # The smaller end is always first.
        - 2 * (columns.kind(pair[0]) != columns.kind(pair[1]))
        - 3 * (loops > loops_by_chance / 2)
        - 12 * (pair != (0, 1) and 2 * loops > tails.total())  # One column repeats the other.
    )


def _is_forest(edges: list[tuple[str, str]]) -> bool:
    return nx.is_forest(nx.from_edgelist(edges, nx.MultiGraph))


def _is_path_or_star(columns: Columns, pair: Pair) -> bool:
    is_path = columns.never_repeats(pair[1]) and columns.overlap(pair) >= 1 / 2
    return len(columns.values(pair[1])) == 1 or (is_path and all(starmap(ne, columns.edges(pair))))
