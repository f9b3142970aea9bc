"""Adjacency matrices, with names on top, down the side, on both or on neither."""

from collections.abc import Iterator, Sequence

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.limits import check_size
from congest_actors.graphs.locating import fault
from congest_actors.graphs.records import Draft, Edge, Edges, counted, is_missing, note
from congest_actors.graphs.tables.headings import ENDS, named_pairs, names_weight
from congest_actors.graphs.tables.numerals import is_numeral, is_zero
from congest_actors.graphs.tables.readings import OPEN, SURE, UNLIKELY
from congest_actors.graphs.tables.rows import Row, Rows, Table

_NO_EDGE = ("-", ".", "inf", "+inf", "infinity", "∞", "nan", "false")
_MOST_LINES_ABOVE = 3
# A square of numbers that is no wider than this may well be an edge list.
_WIDEST_EDGE_LIST = 8


@attrs.frozen
class _Matrix:
    """A way to see the table as a square. `entries` are "" where there is no edge."""

    skipped: int
    top: Sequence[str]
    side: Sequence[str]
    lines: list[int]
    entries: list[list[str]]
    is_triangle: bool

    @property
    def is_symmetric(self) -> bool:
        return all(
            row[column] == self.entries[column][at]
            for at, row in enumerate(self.entries)
            for column in range(at)
        )

    @property
    def diagonal(self) -> set[str]:
        return {row[at] for at, row in enumerate(self.entries)}

    def draft(self, table: Table) -> Draft:
        size = len(self.entries)
        names = self.side or self.top or [str(node) for node in range(1, size + 1)]
        if len(set(names)) < size or not all(names):
            raise InputError("each row and column of the matrix needs a name of its own")
        takes_all = not self.is_symmetric
        directed = takes_all and not self.is_triangle
        check_size(size, sum(size - row.count("") for row in self.entries) // (2 - takes_all))
        edges = Edges.of(
            Edge(names[at], names[column], {"weight": entry}, self.lines[at], directed)
            for at, row in enumerate(self.entries)
            for column, entry in enumerate(row)
            if entry and (takes_all or column >= at)
        )
        numbered = "" if self.side or self.top else ", numbered from 1"
        sentence = f"Read an adjacency matrix of {{}}{numbered}, in which 0 means no edge."
        return _draft(table, self.skipped, names, edges, sentence)


def read_matrix(table: Table) -> Draft:
    matrices = list(_squares(table))
    evident = list(filter(_is_evident, matrices))
    hollow = [matrix for matrix in matrices if matrix.diagonal == {""}]
    if not (evident or hollow) and (top := _other_nodes_on_top(table.rows)):
        return _between_two_kinds(table, top)
    if not matrices:
        raise InputError(
            "expected a square matrix of numbers, with or without names; the file may be cut short"
        )
    return (evident or matrices)[0].draft(table)


def points_as_matrix(table: Table) -> float | None:
    matrices = list(_squares(table))
    if any(map(_is_evident, matrices)):
        return SURE
    if any(map(_is_likely, matrices)):
        return OPEN
    if top := _other_nodes_on_top(table.rows):
        # Tables of nodes or edges are longer, or have a heading in the corner and unlike ones.
        stems = {name.rstrip("0123456789") for name in top.cells[1:]}
        is_typical = not top.cells[0] or (len(stems) == 1 and len(top.cells) > 3)
        return OPEN if is_typical and len(table.rows) <= 3 * len(top.cells[1:]) else UNLIKELY
    _check_oblong(table.rows)
    return None


def _other_nodes_on_top(rows: Rows) -> Row | None:
    """The line of names above a table of numbers, if other names stand down the side."""
    top = next((row for row in rows.between(0, _MOST_LINES_ABOVE) if len(row.cells) > 2), None)
    if not top or named_pairs(top, ENDS) or names_weight(top):
        return None
    body = rows.between(rows.lines.index(top.line) + 1)
    if not body or any(map(is_numeral, (*top.cells, *body.cells[0][:1]))):
        return None
    names = [*top.cells[1:], *body.column(0)]
    fits = all(names) and len(set(names)) == len(names) and max(body.widths) <= len(top.cells)
    entries = (_entry(cell) or "0" for cells in body.cells for cell in cells[1:])
    return top if fits and all(map(is_numeral, entries)) else None


def _between_two_kinds(table: Table, top: Row) -> Draft:
    skipped = table.rows.lines.index(top.line)
    body = table.rows.between(skipped + 1)
    edges = Edges.of(
        Edge(cells[0], head, {"weight": entry}, line, None)
        for line, cells in body
        for head, cell in zip(top.cells[1:], cells[1:], strict=False)
        if (entry := _entry(cell))
    )
    names = [*body.column(0), *top.cells[1:]]
    sentence = "Read a matrix of {}, whose rows and columns are different ones; 0 means no edge."
    return _draft(table, skipped, names, edges, sentence)


def _draft(table: Table, skipped: int, names: Sequence[str], edges: Edges, sentence: str) -> Draft:
    notes = [
        *table.notes,
        *note("titles", skipped, "line", "Skipped {} above the matrix."),
        *note("matrix", len(names), "node", sentence),
    ]
    return Draft({name: {} for name in names}, edges, notes=notes, semicolons=table.semicolons)


def _squares(table: Table) -> Iterator[_Matrix]:
    rows = table.rows
    if not rows or len(rows) > max(rows.between(0, 20).widths | {len(rows.cells[-1])}) + 5:
        return
    for skipped in range(min(_MOST_LINES_ABOVE + 1, len(rows) - 1)):
        below = rows.between(skipped)
        top = below.cells[0]
        if not named_pairs(below[0], ENDS):
            size = len(below) - 1
            corner = top[0].lower()
            has_corner = corner == "nan" or not (is_numeral(corner) or corner in ("true", "false"))
            # Three numbers above rows of four may be counts, or an edge that lacks a cell.
            lacks_corner = len(top) == size and (size > 3 or not is_numeral(corner))
            if (lacks_corner or (has_corner and len(top) == size + 1)) and all(top[-size:]):
                yield from _square(table, skipped, top[-size:], below.between(1), has_side=True)
            if len(top) == size == len(set(top)):
                yield from _square(table, skipped, top, below.between(1), has_side=False)
        yield from _square(table, skipped, (), below, has_side=False)
        yield from _square(table, skipped, (), below, has_side=True)
        is_count = len(top) <= 2 and top[0].split()[:1] == [str(len(rows.cells[-1]))]
        is_count |= top[0] == str(len(below) - 1) and len(top) <= 2
        if not is_count and any(is_numeral(cell) for cell in top[:2]):
            return


def _square(
    table: Table, skipped: int, top: Sequence[str], rows: Rows, *, has_side: bool
) -> Iterator[_Matrix]:
    """The matrix with these names, if the rows have that shape."""
    size = len(rows)
    side = rows.column(0) if has_side else []
    grid = [cells[has_side:] for cells in rows.cells]
    widths = list(map(len, grid))
    is_named = bool(side) and sorted(side) == sorted(top)
    is_triangle = (size > 3 or is_named) and widths in (list(range(size)), list(range(1, size + 1)))
    # Blank cells at the end of a row are not kept, so they show only as a short row.
    has_blanks = is_named and table.delimiter and any("" in cells for cells in grid)
    is_full = set(widths) == {size} or is_triangle or (has_blanks and max(widths) <= size)
    if size < 2 or not is_full or len(set(side)) < len(side) or size**2 > 100 * sum(widths):
        return
    meanings = {cell: _entry(cell) for cell in {cell for cells in grid for cell in cells}}
    # Names on both sides leave no doubt, so there a stray word gets the error of a bad weight.
    if sum(not is_numeral(entry or "0") for entry in meanings.values()) > is_named:
        return
    entries = [[*map(meanings.__getitem__, cells), *[""] * (size - len(cells))] for cells in grid]
    if is_named:
        place = {name: at for at, name in enumerate(top)}
        entries = [[row[place[name]] for name in side] for row in entries]
    yield _Matrix(skipped, top, side, rows.lines, entries, is_triangle)


def _entry(cell: str) -> str:
    if is_missing(cell) or is_zero(cell) or cell.lower() in _NO_EDGE:
        return ""
    return "1" if cell.lower() == "true" else cell


def _is_evident(matrix: _Matrix) -> bool:
    size, diagonal = len(matrix.entries), matrix.diagonal
    is_hollow = diagonal == {""}
    values = {entry for row in matrix.entries for entry in row}
    if matrix.side and sorted(matrix.side) == sorted(matrix.top):
        # pandas heads the three columns of an edge list 0, 1 and 2, and numbers three edges so.
        return list(matrix.top) != ["0", "1", "2"] or is_hollow or matrix.is_symmetric
    if size == 2:
        has_fraction = not all(map(str.isdigit, values - {""}))
        is_apart = has_fraction or (bool(matrix.top) and not is_numeral(matrix.top[0]))
        return is_hollow and matrix.is_symmetric and is_apart and not matrix.side
    if matrix.side and matrix.top and len(matrix.top) == size:
        # Other names on top than down the side may be other nodes, as in a table of who met where.
        return matrix.is_symmetric and (len(diagonal) == 1 or size > 4)
    if matrix.is_symmetric:
        return len(diagonal) == 1 or size > 4 or values <= {"", "1"}
    return (is_hollow and size > 3) or (values <= {"", "1"} and not (matrix.side or matrix.top))


def _is_likely(matrix: _Matrix) -> bool:
    size = len(matrix.entries)
    zeros = sum(row.count("") for row in matrix.entries)
    if size > 3:
        is_regular = matrix.is_symmetric or matrix.diagonal == {""}
        return size > _WIDEST_EDGE_LIST or is_regular or 3 * zeros > size**2
    # As an edge list, three rows with this many zeros would have loops or a weight of 0.
    return size == 3 and zeros > 3 + (matrix.diagonal != {""})


def _check_oblong(rows: Rows) -> None:
    """A matrix that is cut short, or that joins two kinds of node, is no edge list either."""
    sample = rows.between(0, 100)
    width = max(sample.widths, default=0)
    if width < 4:
        return
    for skipped in range(_MOST_LINES_ABOVE):
        for start in 0, 1:
            grid = [cells[start:] for cells in sample.cells[skipped:]]
            if len(grid) < 2 or len(grid[0]) < 4 or (skipped and named_pairs(rows[0], ENDS)):
                continue
            corner = [list(map(_entry, cells[:100])) for cells in grid]
            if _starts_a_matrix(corner, len(rows) - skipped < width - start):
                raise fault(
                    sample.lines[skipped],
                    f"this seems to be a matrix, but {counted(len(rows) - skipped, 'row')} of "
                    f"{len(grid[0])} entries are not square; the file may be cut short. "
                    "--columns FROM,TO[,WEIGHT] reads it as an edge list",
                )


def _starts_a_matrix(corner: list[list[str]], is_flat: bool) -> bool:
    cells = [cell for row in corner for cell in row]
    if not all(is_numeral(cell or "0") for cell in set(cells)):
        return False
    size = min(len(corner), *map(len, corner))
    is_hollow = not any(corner[at][at] for at in range(size))
    is_symmetric = all(corner[a][b] == corner[b][a] for a in range(size) for b in range(a))
    if is_flat and size > 1 and is_hollow and (is_symmetric or size > 2):
        return True
    # An edge list has a 0 in its first two columns only where node 0 is an end.
    loops = sum(row[:2] == ["", ""] for row in corner)
    return set(cells) <= {"", "1"} or (2 * cells.count("") > len(cells) and 5 * loops > len(corner))
