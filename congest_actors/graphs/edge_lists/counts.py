"""The numbers of nodes and edges, which course and contest files put above their edges.

A line counts if its figures agree with what follows.
"""

import re
from collections.abc import Hashable
from itertools import pairwise, takewhile

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.evidence import whole_numbers
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import Attributes, counted, note
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Row, Rows
from congest_actors.model.loaded import Note

MOST_COUNT_LINES = 3

_LABEL = re.compile(r"\b(?:nodes|vertices|edges|links|arcs)\b[:=]?|\b[nm] ?[:=]", re.IGNORECASE)
_FIGURE = re.compile(r"[^\s,;|]+")
_MOST_FIGURES = 4


@attrs.frozen
class Counted:
    """The edges' rows, and what stood above them."""

    rows: Rows
    notes: list[Note] = attrs.Factory(list)
    nodes: int = 0
    listed: dict[Hashable, Attributes] = attrs.Factory(dict)

    def all_nodes(self, names: list[str]) -> tuple[dict[Hashable, Attributes], list[Note]]:
        """With those that the count includes and no edge mentions, if their numbers are plain."""
        missing = self.nodes - len(names)
        if self.listed or missing <= 0:
            return self.listed, []
        check_size(self.nodes)
        start = 0 if "0" in names else 1
        every = set(map(str, range(start, start + self.nodes)))
        if not every.issuperset(names):
            return {}, note("isolated", missing, "node", "Left out {} that no edge names.")
        sentence = f"Added {{}} without edges, numbering the nodes from {start}."
        isolated = sorted(every.difference(names), key=int)
        return {name: {} for name in [*names, *isolated]}, note(
            "isolated", missing, "node", sentence
        )


def figures(row: Row) -> list[int]:
    """The whole numbers of a line that holds nothing else, but for words such as `nodes`."""
    if any(len(cell) > 1 and cell.startswith("0") for cell in row.cells[:_MOST_FIGURES]):
        return []
    words = _FIGURE.findall(_LABEL.sub(" ", " ".join(row.cells[: 3 * _MOST_FIGURES])))
    return whole_numbers(words) if len(words) <= _MOST_FIGURES else []


def under_counts(lines: list[Row], rows: Rows) -> Counted:
    """For `lines` that are sure to be no edges, as above a header, but need not be counts."""
    claimed = [figure for line in lines for figure in figures(line)]
    found = _with_node_list(claimed, rows) or _agreeing(claimed, rows, len(lines))
    if not found and len(claimed) > 1 and _could_promise(claimed, rows):
        raise _broken_promise(lines[0], claimed[1], rows, "")
    return found or Counted(rows, note("titles", len(lines), "line", "Skipped {} of figures."))


def split_counts(rows: Rows, *, announced: bool, trusting: bool) -> Counted:
    """`announced` says that there are counts, and `trusting` that a doubtful line is an edge."""
    if len(rows) < 2:
        return Counted(rows)
    top = rows.between(0, min(MOST_COUNT_LINES, len(rows) - 1))
    lines = list(takewhile(lambda row: figures(row) and not _could_be_edge(row), top))
    is_sure = bool(lines) or announced
    following = rows[len(lines)]
    is_odd = len(following.cells) != len(rows.cells[-1])
    if figures(following) and len(lines) < len(rows) - 1 and (is_odd or not lines):
        with_it = _with_counts([*lines, following], rows)
        if with_it and (is_odd or announced):
            return with_it
        if not is_sure:
            return _first_line(rows, with_it, is_odd=is_odd, trusting=trusting)
    if not is_sure:
        return Counted(rows)
    if lines and (found := _with_counts(lines, rows, announced=announced)):
        return found
    if lines and figures(following) and (found := _with_counts([*lines, following], rows)):
        return found
    lines = lines or [following]
    body = rows.between(len(lines))
    raise fault(
        lines[0].line,
        f"expected counts that agree with the {counted(len(body), 'line')} below, which name "
        f"{counted(len(_names(body)), 'node')}; the file may be cut short. "
        + ("Correct the counts" if announced else "--format counted trusts a count of nodes")
        + ", or start the line with #",
    )


def _first_line(rows: Rows, found: Counted | None, *, is_odd: bool, trusting: bool) -> Counted:
    """A line such as `5 6` may be the counts, or an edge."""
    first, rest = rows[0], rows.between(1)
    nodes, edges, *_ = claimed = figures(first)
    if not found:
        stands_out = is_odd or not any(
            map(is_numeral, (name for row in rest.cells for name in row[:2]))
        )
        is_far = stands_out or edges > nodes + 1
        if not trusting and is_far and _could_promise(claimed, rest, fully=not stands_out):
            raise _broken_promise(first, edges, rest, "; if it is an edge, give --columns")
        return Counted(rows)

    names = _names(rest)
    sentence = (
        "Read {}, the first, as an edge; if it counts nodes and edges, give --format counted."
    )
    as_edge = Counted(rows, note("header", 1, "line", sentence))
    ends, numbers = set(first.cells[:2]), whole_numbers(list(names))
    is_plain = found.listed or nodes != found.nodes or (nodes == edges and len(rest) > 2)
    if is_plain or (not numbers and len(rest) > 1):
        return found
    if max(numbers, default=0) > nodes or len(names) > nodes:
        # Sparse ids are counted exactly, and an edge's id comes before its nodes.
        is_exact = any(
            nodes == len(names) and str(edges) not in names for names in _name_sets(rest)
        )
        return found if is_exact and len(rest) > 3 else Counted(rows)
    if 2 * len(names) < nodes or len(rest) < 2:
        return as_edge
    if str(edges) not in names and (edges > nodes or nodes == len(names)):
        return found
    if len(first.cells) == 2 and any(ends == set(cells) for cells in rest.cells):
        return found  # Either way it adds no edge.
    tails = whole_numbers(rows.column(0))
    if trusting or (tails == sorted(tails, reverse=True) and str(nodes) != rest.cells[-1][0]):
        return as_edge
    if nodes == len(names) and len(rest) > 2 and tails[1:] == sorted(tails[1:]):
        return found
    raise fault(
        first.line,
        "this may be an edge, or the numbers of nodes and edges; "
        "--columns 1,2 reads it as an edge, and --format counted as the counts",
    )


def _with_counts(lines: list[Row], rows: Rows, *, announced: bool = False) -> Counted | None:
    claimed = [figure for line in lines for figure in figures(line)]
    if not (rows := rows.between(len(lines))):
        return None
    found = _with_node_list(claimed, rows) or _agreeing(claimed, rows, len(lines))
    if not found and announced and len(claimed) == 1 and _fit(claimed[0], rows):
        return Counted(rows, _took(1, "the number of nodes"), claimed[0])
    return found


def _agreeing(claimed: list[int], rows: Rows, lines: int) -> Counted | None:
    if len(claimed) == 1:
        (count,) = claimed
        for names in _name_sets(rows):
            highest = max(whole_numbers(list(names)), default=0) + ("0" in names)
            if count == len(names) or (count == highest and count != len(rows)):
                return Counted(rows, _took(lines, "the number of nodes"), count)
        return Counted(rows, _took(lines, "the number of edges")) if count == len(rows) else None
    notes = _took(lines, "the numbers of nodes and edges")
    # First may come the number of test cases, or a matrix's rows before its columns.
    has_lead = lines > 1 or claimed[0] == claimed[1]
    for nodes, edges in pairwise(claimed[: 2 + has_lead]):
        is_doubled = 2 * edges == len(rows) and _lists_both_ways(rows)
        if (edges == len(rows) or is_doubled) and _fit(nodes, rows):
            return Counted(rows, notes, nodes)
    edges, nodes = claimed[:2]
    if (
        edges == len(rows) > nodes
        and len(claimed) == 2
        and (len(rows.cells[-1]) > 2 or edges > nodes + 1)
    ):
        return Counted(rows, notes, nodes) if nodes == len(_names(rows)) else None
    return None


def _with_node_list(claimed: list[int], rows: Rows) -> Counted | None:
    """A line for each node, such as its coordinates, may stand between counts and edges."""
    nodes = claimed[0]
    if not 0 < nodes < len(rows) or len(rows) in claimed[1:]:
        return None
    start = nodes + (len(rows.cells[nodes]) == 1)
    counts = claimed[1:2] or figures(rows[nodes])[: start - nodes]
    if counts != [len(rows) - start]:
        return None
    block, edges = rows.between(0, nodes), rows.between(start)
    listed: dict[Hashable, Attributes] = {cells[0]: {"pos": cells[1:3]} for cells in block.cells}
    notes = _took(1, "the counts") + note("node-list", nodes, "line", "Took {} for the nodes.")
    if len(listed) == nodes and _names(edges) <= listed.keys():
        return Counted(edges, notes, nodes, listed)
    if block.widths().isdisjoint(edges.widths()) and edges and _fit(nodes, edges):
        return Counted(edges, notes, nodes)
    return None


def _could_be_edge(row: Row) -> bool:
    return len(row.cells) > 1 and not _LABEL.search(" ".join(row.cells))


def _could_promise(claimed: list[int], rows: Rows, *, fully: bool = False) -> bool:
    """Whether the first figure bounds the nodes, and the second is none of them."""
    nodes, edges = claimed[:2]
    if max(whole_numbers(list(_names(rows.between(0, 100)))), default=0) > nodes + edges:
        return False
    return any(
        len(names) <= nodes
        and str(edges) not in names
        and max(whole_numbers(list(names)), default=0) <= nodes
        and (not fully or nodes <= 2 * len(names))
        for names in _name_sets(rows)
    )


def _broken_promise(line: Row, edges: int, rows: Rows, advice: str) -> InputError:
    verdict = ", so the file seems to be cut short" if len(rows) < edges else ""
    return fault(
        line.line,
        f"this promises {counted(edges, 'edge')}, but {len(rows):,} follow{verdict}{advice}",
    )


def _fit(nodes: int, rows: Rows) -> bool:
    """Whether the rows name that many nodes at most, or have that as their highest number."""
    return any(
        len(names) <= nodes + ("0" in names and str(nodes) in names) for names in _name_sets(rows)
    )


def _name_sets(rows: Rows) -> list[set[str]]:
    """The nodes if they come first, and if an edge's id does."""
    has_id = len(rows.cells[-1]) > 2 and len(set(rows.column(0))) == len(rows)
    return [_names(rows, start) for start in range(1 + has_id)]


def _names(rows: Rows, start: int = 0) -> set[str]:
    return {*rows.column(start), *rows.column(start + 1)}


def _lists_both_ways(rows: Rows) -> bool:
    ends = {cells[:2] for cells in rows.cells}
    return all(pair[::-1] in ends for pair in ends)


def _took(lines: int, what: str) -> list[Note]:
    return note("header", lines, "line", f"Took {{}} for {what}.")
