"""What stands above an edge list's edges: titles, counts and a header, in any order."""

from functools import partial
from itertools import takewhile

import attrs

from congest_actors.graphs.attributes import WEIGHT_NAMES
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.counts import (
    MOST_COUNT_LINES,
    split_counts,
    under_counts,
)
from congest_actors.graphs.edge_lists.evidence import Evidence
from congest_actors.graphs.edge_lists.figures import Counted, figures
from congest_actors.graphs.edge_lists.strays import is_positions, is_title, is_wordy_header
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import note
from congest_actors.graphs.tables.headings import (
    ENDS,
    Layout,
    check_width,
    find_layout,
    named_columns,
)
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import MOST_TITLE_ROWS, Row, Rows, Table
from congest_actors.model.graph import Note


def find_edges(
    table: Table, choice: Choice | None, *, counted: bool
) -> tuple[Row | None, Counted, list[Note]]:
    """The header if there is one, the rows of edges, and notes on what else was skipped."""
    if table.rows and not table.rows.cells[0][0] and is_positions(table.rows.cells[0][1:]):
        body = table.rows.between(1)
        return (table.rows[0], Counted(body), []) if choice else _without_index(body)
    layout = _layout(table, choice)
    counts = [row for row in layout.titles if figures(row)]
    titles = [row for row in layout.titles if row not in counts]
    header, rows = layout.header, layout.body
    if not rows:
        return header, Counted(rows), []
    if not header and is_wordy_header(rows):
        header, rows = rows[0], rows.between(1)
    if not (header or choice) and is_title(rows):
        titles, rows = [*titles, rows[0]], rows.between(1)
    lines = [" ".join(title.cells) for title in titles]
    notes = note("titles", len(lines), "title line", f"Skipped {{}}: {listed(lines)}.")

    if header and header.line >= table.rows.lines[0]:
        header = _over_row_names(header, rows, table, choice, notes)
        if not (counted or counts) and len(rows.cells[0]) == len(rows.cells[-1]):
            return header, Counted(rows), notes
    elif header:
        check_width(rows.between(1), header)
    if counts:
        return header, under_counts(counts, rows), notes
    return header, split_counts(rows, announced=counted, trusting=bool(choice)), notes


def _layout(table: Table, choice: Choice | None) -> Layout:
    rows = table.rows
    if choice and choice.headings:
        candidates = [*rows.between(0, MOST_TITLE_ROWS), *filter(None, [table.remark])]
        if header := next(filter(choice.is_header, candidates), None):
            layout = find_layout(table, header.__eq__, lambda row: row.line > header.line)
            if layout.header:
                return layout

    def find(table: Table) -> Layout:
        return find_layout(
            table, partial(named_columns, aliases=ENDS), partial(_is_edge, table.rows)
        )

    counts = list(takewhile(figures, rows.between(0, MOST_COUNT_LINES)))
    if counts and len(rows) > len(counts) + 1 and not figures(rows[len(counts)]):
        rest = rows.between(len(counts))
        layout = find(attrs.evolve(table, rows=rest, remark=None))
        if layout.header:
            return attrs.evolve(layout, titles=counts + layout.titles)
        # Words above words are a header if the count of edges leaves them over.
        claimed = [figure for row in counts for figure in figures(row)]
        is_spare = claimed[1:2] == [len(rest) - 1] and len(rest) > 2
        if is_spare and not any(map(is_numeral, rest.cells[0])) and not _is_edge(rest, rest[0]):
            return Layout(counts, rest[0], rest.between(1))
    return find(table)


def _is_edge(rows: Rows, row: Row) -> bool:
    """Whether the row starts with a name that other rows use, and is not plainly a header."""
    words = [cell.lower() for cell in row.cells]
    if {"source", "target"} <= set(words) or not set(words[2:]).isdisjoint(WEIGHT_NAMES):
        return False
    ends = set(row.cells[:2]) - {""}
    return any(cells != row.cells for cells in rows.cells if not ends.isdisjoint(cells[:2]))


def _over_row_names(
    header: Row, rows: Rows, table: Table, choice: Choice | None, notes: list[Note]
) -> Row:
    """R names each row and gives the names no heading, so the header moves one to the right."""
    if rows.widths() != {len(header.cells) + 1}:
        check_width(rows, header)
        return header
    facts = Evidence(rows)
    # A decimal comma in every row, or a last column without a heading, has the same shape.
    is_shifted = facts.never_repeats(0) and (
        (header.line in table.quoted_lines and (facts.counts_up(0) or facts.overlap((1, 2)) > 0))
        or (not facts.overlap((0, 1)) and facts.overlap((1, 2)) > 0)
        or (table.delimiter != "," and facts.counts_up(0) and _shifts_by_name(header, facts))
    )
    if not is_shifted and choice and not choice.headings:
        return Row(header.line, (*header.cells, "") if "1" in choice.names else ("", *header.cells))
    if is_shifted:
        notes += note("row-names", len(rows), "row", "Took the first cell of {} for its name.")
        return Row(header.line, ("", *header.cells))
    check_width(rows, header, ", or give --columns by number")
    return header


def _shifts_by_name(header: Row, facts: Evidence) -> bool:
    """Whether a header that names the weight fits the rows once it is moved."""
    has_weight = not set(map(str.lower, header.cells)).isdisjoint(WEIGHT_NAMES)
    return has_weight and facts.overlap((1, 2)) > 0 and facts.avoids_loops((1, 2))


def _without_index(rows: Rows) -> tuple[None, Counted, list[Note]]:
    """pandas numbers both the rows and the columns of a frame that names neither."""
    body = Rows(rows.lines, [cells[1:] or ("",) for cells in rows.cells])
    sentence = "Took {} and the first column for numbers of columns and rows."
    return None, Counted(body), note("header", 1, "line", sentence)
