"""Which two columns hold the nodes: those that the headings name, or else the best reading."""

import re
from collections import Counter
from itertools import combinations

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
        self._cells = cells = header.cells if header else ("",) * max(rows.widths())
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
        columns, partners = self.columns, self._partners
        for a, b in sorted(partners or self._named, key=lambda pair: not columns.meet(pair)):
            # A lone `source` may say where the data came from, and `start` and `end` may be times.
            is_sure = (
                b == a + 1 or columns.meet((a, b)) or (partners and self._letters[a] != "source")
            )
            if is_sure and not self._letters[a].startswith("start"):
                return self._finest((a, b))
        if not self._header and columns.meet((0, 1)) and not columns.never_repeats(0):
            return 0, 1
        names = [at for at in self._free if not self._names_rows(at)]
        first = (names if len(names) > 1 else self._free)[:2]
        twins = [pair for pair in self._twins if {*pair} & {*first} and pair[::-1] not in partners]
        plain = [*twins, *combinations(first, 2)]
        plain = list(map(self._finest, plain[:1]))
        pairs = {frozenset(pair): pair for pair in [*plain, *combinations(names, 2), *self._named]}
        readings = [
            Reading(pair, self._points(pair, *plain), *self._advice(pair))
            for pair in pairs.values()
            if plain and self._fits(pair) and not columns.determine(plain[0], pair)
        ]
        if max((reading.points for reading in readings), default=0) < LEAD:
            advice = "if the table has any, --columns FROM,TO[,WEIGHT] names them"
            raise NoEdges(f"no two columns look like the ends of edges; {advice}")
        return decide(readings)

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
        columns, edges = self.columns, self.columns.edges(pair)
        tails, heads = (Counter(columns.sample(at)) for at in pair)
        loops = sum(tail == head for tail, head in edges)
        loops_by_chance = sum(count * heads[name] for name, count in tails.items()) / len(edges)
        is_plain, is_twin = {*pair} == {*plain}, pair in self._twins
        is_network = columns.number_a_network(pair)
        is_joined = is_network or columns.meet(pair)
        is_rare = columns.share_rare_values(pair)
        is_loose = bool(self._header or is_rare) and not columns.meet(plain)
        needs_partner = is_loose or columns.counts_up(plain[0])
        # A column that counts up numbers the rows, or gives each node of a tree its parent.
        is_path = len(heads) == len(edges) and columns.overlap(pair) >= 1 / 2 and not loops
        counts_up = columns.counts_up(pair[0]) and not is_path and len(heads) > 1
        may_be_ids = counts_up and edges[0][0][-1] in "01" and len(edges) > 3 <= len(self._free)
        is_key = not is_twin and _NODE_ID.fullmatch(self._letters[pair[0]])
        is_grown = len(self._cells) == 3 and is_joined and columns.ascend(pair[::-1])
        return (
            is_plain * (6 if self._header else 10)
            + (7 if pair in self._named else 3 * is_twin)
            + (7 if is_rare else 3 * columns.overlap(pair))
            + 3 * is_network
            + 3 * (is_joined and columns.ascend(pair))
            + (6 if is_rare else 3) * (is_joined and needs_partner and len({*pair} & {*plain}) == 1)
            - 2 * (columns.kind(pair[0]) != columns.kind(pair[1]))
            - 3 * (loops > loops_by_chance / 2)
            - (6 if is_plain else 12) * (1 - len(set(edges)) / len(edges))  # Edges that repeat.
            - (9 if is_key else 5) * (counts_up and not nx.is_forest(nx.MultiGraph(edges)))
            - (3 if is_grown else 8) * (may_be_ids and not is_twin)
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
            are_ids = (
                are_names or is_id or (ends not in self._named and columns.kind(pair[0]) == "whole")
            )
            is_finer = (are_names and is_id) or (are_ids and columns.determine(pair, ends))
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

    def _advice(self, ends: Pair) -> tuple[str, str]:
        weight = None if self._header else self.weight_beside(ends)
        numbers = ",".join(str(at + 1) for at in (*ends, weight) if at is not None)
        return f"edges between {self.describe(ends)}", f"--columns {numbers}"
