"""The numbers of nodes and edges, which course and contest files put above their edges."""

import re
from collections.abc import Hashable, Mapping, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from congest_actors.graphs.edge_lists.columns import Columns, whole_numbers
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import Attributes, counted, note
from congest_actors.graphs.tables.readings import SURE, UNLIKELY, Reading, decide
from congest_actors.graphs.tables.rows import Row, Rows
from congest_actors.model.graph import Note

_LABEL = re.compile(r"\b(?:nodes|vertices|edges|links|arcs)\b[:=]?|\b[nm] ?[:=]", re.IGNORECASE)
_AS_EDGE = "Read {}, the first, as an edge; if it has the counts, give --format counted."


class Body(NamedTuple):
    """The rows of edges, and what the lines above them say of the nodes."""

    rows: Rows
    notes: Sequence[Note] = ()
    nodes: int = 0
    listed: Mapping[Hashable, Attributes] = {}


def figures(*rows: Row) -> list[int]:
    """The few whole numbers of lines that hold nothing else, but for words such as `nodes`."""
    text = _LABEL.sub(" ", " ".join(cell for row in rows for cell in row.cells[:12]))
    words = re.findall(r"[^\s,;|]+", text)
    return [] if len(words) > 4 * len(rows) or re.search(r"\b0\d", text) else whole_numbers(words)


def leading_figures(rows: Rows) -> list[Row]:
    top = rows.between(0, min(3, len(rows) - 1))
    return list(takewhile(lambda row: row.cells[0] and figures(row), top))


def split_counts(above: list[Row], rows: Rows, *, announced: bool | None, trusting: bool) -> Body:
    """Figures `above` a header are no edges. The user may have `announced` counts, or none."""
    top = [] if above else leading_figures(rows)
    sure = list(takewhile(_is_no_edge, top))
    is_odd = len(rows.cells[len(sure)]) != len(rows.cells[-1])
    # A lone 1 may be a contest's number of cases, above the counts proper.
    longer = top[: len(sure) + (is_odd or figures(*sure) in ([], [1]))]
    for lines in filter(None, (above, longer, sure)):
        if found := _agreeing(lines, rows.between(0 if above else len(lines)), announced):
            if above or sure or is_odd or announced:
                return found
            plain = Body(rows, note("header", 1, "line", _AS_EDGE))
            readings = [Reading(plain, 0, "an edge", "--format edges")]
            if announced is None:
                points = _points(top[0], found)
                readings.append(Reading(found, points, "the counts", "--format counted"))
            return decide(readings, top[0].line, trusting=trusting)

    first, rest = (above or rows)[0], rows.between(0 if above else len(sure) or 1)
    may_doubt = above or (top and not trusting and (is_odd or announced is None))
    if (
        sure
        or announced
        or (may_doubt and _promises(figures(*above or [first]), rest, is_odd or bool(above)))
    ):
        advice = "correct them, or start the line with #"
        if not (above or sure or announced):
            advice = "if this is an edge, give --columns FROM,TO[,WEIGHT]"
        elif not announced and _agreeing(sure, rest, True):
            advice = "if this counts the nodes, give --format counted"
        below = f"{counted(len(rest), 'line')} below, on {counted(len(rest.names()), 'node')}"
        problem = f"expected counts that agree with the {below}; the file may be cut short"
        raise fault(first.line, f"{problem}; {advice}")
    return Body(rows, note("titles", len(above), "line", "Skipped {} of figures."))


def _is_no_edge(row: Row) -> bool:
    return min(len(row.cells), len(figures(row))) < 2 or bool(_LABEL.search(" ".join(row.cells)))


def _points(first: Row, found: Body) -> float:
    """How badly a first line that agrees with the rest would do as one of its edges."""
    rows, (a, b, *_) = found.rows, figures(first)
    names = min(_name_sets(rows), key=lambda names: abs(len(names) - found.nodes))
    if not (numbers := whole_numbers(names)):
        return SURE
    is_exact = len(names) == found.nodes
    if max(*numbers, len(names)) > found.nodes:  # Ids with gaps are counted exactly, if at all.
        return SURE if is_exact and len(rows) > 3 and max(numbers) > found.nodes + 2 else UNLIKELY
    ends = [whole_numbers(cells[:2]) for cells in rows.cells]
    orders = (ends == sorted(ends, key=lambda end: end[:1])) + (ends == list(map(sorted, ends)))
    return (
        6 * (len(rows) > max(numbers) and len(rows) >= found.nodes)  # No node has that number.
        + 6 * (a == b or [a, b] in ends or [b, a] in ends)  # A loop, or an edge twice.
        + 3 * (is_exact and orders * len(rows) >= 5)  # The other edges keep an order.
        - 3 * all(end == [b - at, b - at - 1] for at, end in enumerate(ends))  # One path.
        - 3 * (2 * len(names) < found.nodes or len(rows) < 2)
    )


def _agreeing(lines: list[Row], rows: Rows, announced: bool | None) -> Body | None:
    """`rows` stand below `lines`. An `announced` number of nodes need only be large enough."""
    first, *others = claimed = figures(*lines) or [0]
    notes = note("header", len(lines), "line", "Took {} for counts of nodes or edges.")
    if found := _with_node_list(first, others, rows, notes):
        return found
    if not others:
        for names in _name_sets(rows):
            highest = max(whole_numbers(names), default=0) + ("0" in names)
            if first == len(names) or len(rows) != first == highest:
                return Body(rows, notes, first)
        if first == len(rows):
            return Body(rows, notes)
        return Body(rows, notes, first) if announced and _fit(first, rows) else None
    # First may come the number of test cases, or a matrix's rows before its columns.
    for nodes, edges in pairwise(claimed[: 2 + (len(lines) > 1 or first == others[0])]):
        arcs = {cells[:2] for cells in rows.cells} if 2 * edges == len(rows) else set()
        is_doubled = arcs and all(arc[::-1] in arcs for arc in arcs)
        if (edges == len(rows) or is_doubled) and _fit(nodes, rows):
            return Body(rows, notes, nodes)
    is_swapped = first == len(rows) > others[0] and others == [len(rows.names())]
    return Body(rows, notes, others[0]) if is_swapped else None


def _with_node_list(nodes: int, others: list[int], rows: Rows, notes: list[Note]) -> Body | None:
    """A line for each node, such as its coordinates, may stand between counts and edges."""
    if not 1 < nodes < len(rows) or len(rows) in others:
        return None
    start = nodes + (len(rows.cells[nodes]) == 1)
    if (others[:1] or figures(rows[nodes])[: start - nodes]) != [len(rows) - start]:
        return None
    block, edges = rows.between(0, nodes), rows.between(start)
    listed: dict[Hashable, Attributes] = {cells[0]: {"pos": cells[1:3]} for cells in block.cells}
    notes = notes + note("node-list", nodes, "line", "Took {} for the nodes.")
    is_apart = block.widths.isdisjoint(edges.widths)
    is_list = is_apart or start > nodes or Columns(block).counts_up(0) or not figures(block[0])
    if is_list and len(listed) == nodes and edges.names() <= listed.keys():
        return Body(edges, notes, nodes, listed)
    return Body(edges, notes, nodes) if is_apart and _fit(nodes, edges) else None


def _promises(claimed: list[int], rows: Rows, stands_out: bool) -> bool:
    """Whether the first figure bounds the nodes, and the second is far from being one of them."""
    if len(claimed) < 2 or max(whole_numbers(rows.between(0, 99).names()) or [0]) > claimed[0]:
        return False
    (nodes, edges, *_), names = claimed, rows.names()
    is_far = (
        stands_out or not any(map(str.isdigit, names)) or nodes < min(edges - 1, 2 * len(names))
    )
    return is_far and max([len(names), *whole_numbers(names)]) <= nodes and str(edges) not in names


def _name_sets(rows: Rows) -> list[set[str]]:
    """The nodes if they come first, and if an edge's id does."""
    has_id = max(rows.widths, default=0) > 2 and Columns(rows).never_repeats(0)
    return [rows.names(start) for start in range(1 + has_id)]


def _fit(nodes: int, rows: Rows) -> bool:
    """Whether the rows name that many nodes at most, or have that as their highest number."""
    return any(0 < len(names) <= nodes + ({"0", str(nodes)} <= names) for names in _name_sets(rows))
