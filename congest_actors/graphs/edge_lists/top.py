"""What stands above an edge list's edges: titles, counts and a header."""

import re
from functools import partial

from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.columns import Columns
from congest_actors.graphs.edge_lists.counts import Body, figures, leading_figures, split_counts
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.records import note
from congest_actors.graphs.tables import headings
from congest_actors.graphs.tables.headings import ENDS, Layout, check_width, key, names_weight
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.readings import OPEN, SURE, UNLIKELY, Reading, decide
from congest_actors.graphs.tables.rows import Row, Rows, Table

# Words that head columns far more often than they name nodes.
_HEADING = re.compile(
    "name|node|vertex|person|user|friend|follower|sender|receiver|recipient|caller|callee|parent"
    "|child|employee|manager|author|actor|city|town|station|first|second|von|nach"
    "|type|kind|relation|relationship|label|category|interaction"
)
_AS_EDGE = "Read {}, the first, as an edge; if it is a title or a header, start it with #."


def find_edges(
    table: Table, choice: Choice | None, counted: bool | None
) -> tuple[Row | None, Body]:
    """The header if there is one, and the rows of edges. What is skipped joins `table.notes`."""
    rows = table.rows
    if rows and not rows.cells[0][0] and _are_positions(rows.cells[0][1:]):
        # pandas numbers both the rows and the columns of a frame that names neither.
        body = Rows(rows.lines[1:], [cells[not choice :] or ("",) for cells in rows.cells[1:]])
        sentence = "Took {} and the first column for numbers of columns and rows."
        return rows[0] if choice else None, Body(body, note("header", 1, "line", sentence))
    titles, header, body = _layout(table, choice, leading_figures(rows))
    counts = list(filter(figures, titles))
    words = [" ".join(row.cells) for row in titles if row not in counts]
    table.notes.extend(note("titles", len(words), "title line", f"Skipped {{}}: {listed(words)}."))
    is_remark = header is table.remark
    if header and body and is_remark:
        check_width(body.between(1), header)
    elif header and body:
        header = _over_row_names(header, body, table, choice)
    is_even = bool(body) and len(body.cells[0]) == len(body.cells[-1])
    if not body or (header and is_even and not (is_remark or counted or counts)):
        return header, Body(body)
    return header, split_counts(counts, body, announced=counted, trusting=bool(choice))


def _layout(table: Table, choice: Choice | None, lead: list[Row]) -> Layout:
    """The `lead` of figures is set aside if a header follows it."""
    if choice and (header := choice.header_in(table)):
        return headings.find_layout(table, header.__eq__, lambda row: row.line > header.line)
    rows = table.rows.between(len(lead))
    if lead and any(map(is_numeral, rows.cells[0])):
        return _layout(table, choice, [])
    is_header = partial(headings.named_pairs, aliases=ENDS)
    below = table._replace(rows=rows, remark=None) if lead else table
    layout = headings.find_layout(below, is_header, partial(_is_edge, rows))
    if not layout.header and len(layout.body) > 1:
        layout = _first_line(layout, figures(*lead), table, trusting=bool(choice))
    if lead and not layout.header:
        return _layout(table, choice, [])
    return layout._replace(titles=lead + layout.titles)


def _is_edge(rows: Rows, row: Row) -> bool:
    """Whether the row starts with a name that other rows use, and is not plainly a header."""
    keys, third = set(map(key, row.cells)), row.cell(2)
    is_named = {"source", "target"} <= keys or {"from", "to"} <= keys
    is_above_numbers = third.isalpha() and is_numeral(rows[-1].cell(2))
    is_named |= is_above_numbers and ({"u", "v"} <= keys or third == "w")
    if names_weight(row) or (is_named and not is_numeral(third)):
        return False
    ends = set(row.cells[:2]) - {""}
    return any(cells != row.cells for cells in rows.cells if not ends.isdisjoint(cells[:2]))


def _first_line(layout: Layout, claimed: list[int], table: Table, *, trusting: bool) -> Layout:
    """A line that has no known headings, and no words above numbers, may be no edge even so."""
    first, rest = layout.body[0], layout.body.between(1)
    is_title = any(map(is_numeral, first.cells))
    if (trusting and is_title) or (points := _points(first, layout.body, claimed)) is None:
        return layout
    other = Layout(layout.titles + [first] * is_title, None if is_title else first, rest)
    names = first.cells[: 2 + is_title]
    readings = [
        Reading(layout, 0, "an edge", f"--columns 1,2{',3' * is_title}"),
        Reading(other, points, "a header", f"--columns {quoted(','.join(names))}"),
    ]
    chosen = decide(readings, first.line, trusting=trusting)
    table.notes.extend(note("header", int(chosen is layout and not claimed), "line", _AS_EDGE))
    return chosen


def _points(first: Row, rows: Rows, claimed: list[int]) -> float | None:
    """For pandas' `0,1,2`, or for two words that no other line has."""
    columns = Columns(rest := rows.between(1))
    names, thirds = {*columns.sample(0), *columns.sample(1)}, set(columns.sample(2))
    if _are_positions(first.cells):
        if len(rest) > 1 and not any(map(is_numeral, names)):
            return SURE
        are_fractions = len(rest) > 3 and all("." in cell for cell in thirds)
        stands_out = are_fractions or ("0", "1") in columns.edges((0, 1))
        return None if len(first.cells) == 2 else OPEN if stands_out else UNLIKELY
    if len(first.cells) < 2 or any(map(is_numeral, first.cells[:2])) or _is_edge(rows, first):
        return None
    if len(rest) > 1 and all(map(str.isdigit, names)):
        return SURE
    if any(map(is_numeral, first.cells)):
        return None
    shapes, (length, *lengths) = set(map(_shape, names)), set(map(len, names))
    is_alien = len(rest) > 1 and any(
        _shape(word) not in shapes or (not lengths and abs(len(word) - length) > 1)
        for word in first.cells[:2]
    )
    heads_category = 3 * len(thirds) <= len(rest) and thirds.isdisjoint(("", first.cell(2)))
    is_alien |= heads_category and _shape(first.cell(2)) not in map(_shape, thirds)
    words = (at for at, cell in enumerate(first.cells[:9]) if not re.search(r"\d", cell))
    is_alone = len(rest) > 7 and bool(lengths) and columns.connect((0, 1))
    return (
        UNLIKELY
        + 6 * (len(rest) > 1 and claimed[1:2] == [len(rest)])  # The count of edges leaves it over.
        + 3 * sum(bool(_HEADING.fullmatch(key(cell))) for cell in first.cells)
        + 6 * any(columns.counts_up(at) or columns.kind(at) == "clock" for at in words)
        + 3 * (is_alien or heads_category or is_alone)
        + 3 * (is_alien and (heads_category or headings.are_twins(*first.cells[:2])))
    )


def _shape(name: str) -> str:
    """`Gene_12` as `Aa_9`."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in name
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))


def _are_positions(cells: tuple[str, ...]) -> bool:
    return len(cells) > 1 and all(cell == str(at) for at, cell in enumerate(cells))


def _over_row_names(header: Row, rows: Rows, table: Table, choice: Choice | None) -> Row:
    """R names each row and gives the names no heading, so the header moves one to the right."""
    if rows.widths != {len(header.cells) + 1}:
        check_width(rows, header)
        return header
    columns, is_quoted = Columns(rows), header.line in table.quoted_lines
    # A decimal comma in every row, or a last column without a heading, has the same shape.
    is_numbered = columns.counts_up(0) and table.delimiter != "," and names_weight(header)
    is_network = columns.meet((1, 2)) and (is_quoted or is_numbered or not columns.meet((0, 1)))
    if columns.never_repeats(0) and (is_network or (is_quoted and rows.cells[0][0] in ("0", "1"))):
        sentence = "Took the first cell of {} for its name."
        table.notes.extend(note("row-names", len(rows), "row", sentence))
    elif not choice or choice.headings:
        check_width(rows, header, ", or give --columns by number")
    elif "1" in choice.names:
        return Row(header.line, (*header.cells, ""))
    return Row(header.line, ("", *header.cells))
