"""Lines that have the shape of an edge, and may be something else."""

import re
from collections.abc import Iterable
from itertools import chain, islice, takewhile

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.columns import are_twins
from congest_actors.graphs.edge_lists.evidence import Evidence, Pair, is_connected, whole_numbers
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.records import counted, is_missing, note
from congest_actors.graphs.tables.headings import ENDS, is_numeric, named_columns
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Row, Rows
from congest_actors.model.graph import Note

_SAMPLED_ROWS = 1000
_MOST_COLUMNS = 20
_END_MARKS = ("0", "-1")
_TOTALS = ("total", "sum", "grand total")
_TALLY = re.compile(r"\d+ (rows|edges|records)|(rows|edges|count):? \d+", re.IGNORECASE)
_AS_EDGE = "if it is an edge, give --columns"
_AS_EDGES = "if these are edges, give --columns"


def is_title(rows: Rows) -> bool:
    """Whether the first row starts with two words, or pandas' 0 and 1, unlike all names below."""
    first = rows.cells[0]
    if len(rows) < 3 or len(first) < 2:
        return False
    if is_positions(first):
        return not any(map(is_numeral, rows.between(1).names()))
    return not any(map(is_numeral, first[:2])) and all(
        map(str.isdigit, chain.from_iterable(cells[:2] for cells in rows.cells[1:]))
    )


def is_wordy_header(rows: Rows) -> bool:
    """Whether the first row has only words of its own, above a category or unlike the names."""
    first = rows.cells[0]
    if len(rows) < 4 or len(first) < 2 or any(map(is_numeral, first)):
        return False
    own, sample = set(first), rows.between(1, _SAMPLED_ROWS)
    if not all(map(own.isdisjoint, islice(rows.cells, 1, None))):
        return False
    kinds = (set(sample.column(at)) for at in range(2, min(len(first), _MOST_COLUMNS)))
    if any(3 * len(values) <= len(sample) and "" not in values for values in kinds):
        return True
    return len(first[0]) > 3 and are_twins(*first[:2]) and _are_alien(first[:2], sample.names())


def is_positions(cells: tuple[str, ...]) -> bool:
    """Whether the cells are 0, 1, 2 and so on, which pandas writes over columns without names."""
    return len(cells) > 1 and all(cell == str(at) for at, cell in enumerate(cells))


def doubt_first_row(rows: Rows, ends: Pair) -> list[Note]:
    """Words above words may be a header. It shows if they are of another kind, or stand apart."""
    first, rest = rows[0], rows.between(1)
    if len(first.cells) > 2 and is_positions(first.cells) and rest:
        return _doubt_positions(first, rest)
    own = {first.cell(at) for at in ends}
    if not rest or any(map(is_numeral, own)) or is_numeric(first.cells[2:3]):
        return []
    tails, heads = map(rest.column, ends)
    stands_out = own.isdisjoint(tails) and own.isdisjoint(heads)
    if stands_out and len(rest) > 1:
        is_alien = _are_alien(own, {*tails[:_SAMPLED_ROWS], *heads[:_SAMPLED_ROWS]})
        if is_alien or (len(rest) > 3 and is_connected(tails, heads)):
            headings = ",".join(first.cell(at) for at in ends)
            numbers = ",".join(str(at + 1) for at in ends)
            raise fault(
                first.line,
                f"this may be a header, since no other line names {listed(sorted(own))}; --columns "
                f"{quoted(headings)} reads it as one, and --columns {numbers} as an edge",
            )
    return _read_as_edge() if stands_out or named_columns(first, ENDS) else []


def doubt_first_column(rows: Rows) -> list[Note]:
    """A tree's edges, child first, cannot always be told from edges that follow their ids."""
    sample = rows.between(0, _SAMPLED_ROWS)
    if all(name.endswith(":") for name in sample.column(0)):
        raise InputError(f"this seems to be an adjacency list, which is not supported; {_AS_EDGES}")
    facts, rival = Evidence(sample), (1, 2)
    if len(rows) < 3 or not (facts.counts_up(0) and whole_numbers(facts.sample(2))):
        return []
    if facts.loops(rival) or facts.variety(rival) < 1 or facts.coverage(rival) <= 3 / 4:
        return []
    sentence = "Took the first of {} for a node; if it numbers the edges, give --columns."
    return note("node-columns", len(rows.cells[-1]), "column", sentence)


def check_strangers(rows: Rows, ends: Pair, names: list[str]) -> None:
    """Where all other nodes are numbers, a word may be a gap, a footer or a second header."""
    words = list(islice((name for name in names if not name.isdigit()), 3))
    if len(names) < 5 or not 0 < len(words) < 3:
        return
    strays = [row for row in rows if row.cell(ends[0]) in words or row.cell(ends[1]) in words]
    is_gap = all(is_missing(word) or word.lower() == "nan" or word[0] == "#" for word in words)
    if is_gap or (len(words) == 2 and len(strays) == 1 and not any(map(is_numeral, words))):
        problem = f"found {listed(words)}, where all other nodes are numbers"
        raise fault(strays[0].line, f"{problem}; remove the line, or {_AS_EDGE}")


def check_last_row(rows: Rows, ends: Pair, names: list[str]) -> None:
    last = rows[-1]
    first_cell = last.cells[0]
    is_total = first_cell.lower() in _TOTALS and all(map(str.isdigit, rows.column(0)[:-1]))
    if len(rows) > 2 and (is_total or _TALLY.fullmatch(" ".join(last.cells))):
        raise fault(last.line, f"this seems to sum up the rows; remove it, or {_AS_EDGE}")
    is_mark = len(names) > 4 and first_cell in _END_MARKS and set(last.cells) == {names[-1]}
    if is_mark and not any(first_cell in rows.column(at)[:-1] for at in ends):
        raise fault(last.line, f"this seems to mark the end; remove it, or {_AS_EDGE}")


def check_node_list(rows: Rows) -> None:
    """Lines that number the nodes, with coordinates, may stand above the edges between them."""
    start = int(rows.cells[0][0] == "1")
    numbered = takewhile(lambda row: row[1][0] == str(row[0]), enumerate(rows.cells, start))
    size = sum(1 for _ in numbered)
    if not 3 < size <= len(rows) * 2 / 3:
        return
    block, rest = rows.between(0, size), rows.between(size)
    ids, others = set(block.column(0)), block.column(1)
    numbers = whole_numbers(others)
    is_scattered = 2 * len(set(others)) > size and (
        not numbers or max(numbers) - min(numbers) >= size
    )
    if is_scattered and 2 * len(ids.intersection(others)) < size and rest.names() == ids:
        raise fault(
            block.lines[0],
            f"{counted(size, 'line')} from here seem to list the nodes; "
            f"remove them, or {_AS_EDGES}",
        )


def _doubt_positions(first: Row, rest: Rows) -> list[Note]:
    thirds = [cell for cell in rest.column(2) if not is_missing(cell)]
    is_repeated = any(cells[:2] == ("0", "1") for cells in rest.cells)
    if is_repeated or (len(thirds) > 3 and all("." in cell for cell in thirds)):
        raise fault(
            first.line,
            "this may be an edge, or the header that pandas gives unnamed columns; "
            "--columns 1,2,3 reads it as an edge, and --columns 0,1,2 as a header",
        )
    return _read_as_edge()


def _read_as_edge() -> list[Note]:
    sentence = "Read {}, the first, as an edge; if it is a title or a header, start it with #."
    return note("header", 1, "line", sentence)


def _are_alien(words: Iterable[str], names: set[str]) -> bool:
    """Whether the names are written in one or two ways, and the words in another."""
    shapes = set(map(_shape, names))
    return len(shapes) < 3 and not shapes.issuperset(map(_shape, words))


def _shape(name: str) -> str:
    """`Gene_12` as `Aa_9`."""
    kinds = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in name
    )
    return re.sub(r"(.)\1+", r"\1", "".join(kinds))
