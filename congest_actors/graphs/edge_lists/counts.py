"""The numbers of nodes and edges, which course and contest files put above their edges.

A line counts if its figures agree with what follows.
"""

from itertools import takewhile

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.evidence import whole_numbers
from congest_actors.graphs.edge_lists.figures import (
    Counted,
    agreeing,
    could_be_edge,
    could_promise,
    figures,
    name_sets,
)
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import counted, note
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Row, Rows

MOST_COUNT_LINES = 3


def under_counts(lines: list[Row], rows: Rows) -> Counted:
    """For `lines` that are sure to be no edges, as above a header, but need not be counts."""
    claimed = [figure for line in lines for figure in figures(line)]
    found = agreeing(lines, rows)
    if not found and len(claimed) > 1 and could_promise(claimed, rows):
        raise _broken_promise(lines[0], claimed[1], rows, "")
    return found or Counted(rows, note("titles", len(lines), "line", "Skipped {} of figures."))


def split_counts(rows: Rows, *, announced: bool, trusting: bool) -> Counted:
    """`announced` says that there are counts, and `trusting` that a doubtful line is an edge."""
    if len(rows) < 2:
        return Counted(rows)
    top = rows.between(0, min(MOST_COUNT_LINES, len(rows) - 1))
    sure = list(takewhile(lambda row: figures(row) and not could_be_edge(row), top))
    following = rows[len(sure)]
    is_odd = len(following.cells) != len(rows.cells[-1])
    longer = [*sure, following] if len(figures(following)) > 1 else []
    if not (sure or announced):
        return _first_line(rows, is_odd=is_odd, trusting=trusting) if longer else Counted(rows)
    # A lone 1 may be a contest's number of cases, above the counts proper.
    may_go_on = is_odd or not sure or figures(sure[0]) == [1]
    for lines in filter(None, (longer if may_go_on else [], sure)):
        if found := agreeing(lines, rows.between(len(lines)), announced=announced):
            return found
    body = rows.between(len(sure) or 1)
    advice = "Correct the counts" if announced else "--format counted trusts a count of nodes"
    raise fault(
        rows.lines[0],
        f"expected counts that agree with the {counted(len(body), 'line')} below, which name "
        f"{counted(len(body.names()), 'node')}; the file may be cut short. "
        f"{advice}, or start the line with #",
    )


def _first_line(rows: Rows, *, is_odd: bool, trusting: bool) -> Counted:
    """A line such as `5 6` may be the counts, or an edge."""
    first, rest = rows[0], rows.between(1)
    nodes, edges, *_ = claimed = figures(first)
    found = agreeing([first], rest)
    if not found:
        stands_out = is_odd or not any(is_numeral(name) for row in rest.cells for name in row[:2])
        is_far = stands_out or edges > nodes + 1
        if not trusting and is_far and could_promise(claimed, rest, fully=not stands_out):
            raise _broken_promise(first, edges, rest, "; if it is an edge, give --columns")
        return Counted(rows)
    if is_odd:
        return found

    names = rest.names()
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
        _, *after_id = name_sets(rest)
        is_exact = nodes in map(len, after_id) or (nodes == len(names) and str(edges) not in names)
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


def _broken_promise(line: Row, edges: int, rows: Rows, advice: str) -> InputError:
    verdict = ", so the file seems to be cut short" if len(rows) < edges else ""
    return fault(
        line.line,
        f"this promises {counted(edges, 'edge')}, but {len(rows):,} follow{verdict}{advice}",
    )
