"""Edge lists: SNAP, KONECT, Gephi, networkx, and whatever a spreadsheet saves."""

import re
from functools import partial

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES
from congest_actors.graphs.locating import fault, unsupported
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.readers.numbered import check_promise
from congest_actors.graphs.records import Draft, Edge, Edges, note
from congest_actors.graphs.tables.headings import ENDS, Layout, find_layout, named_columns, too_wide
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Row, parse_table
from congest_actors.model.loaded import Note

_SNAP_SIZE = re.compile(r"^# *Nodes: *\d+ +Edges: *(\d{1,30})", re.MULTILINE)
_SAYS_DIRECTED = re.compile(r"\s*(# *Directed|% *asym)")
_DICT_ITEM = re.compile(r"'([^']*)': (?:np\.\w+\()?'?([^,'})]*)")
_NEVER_ENDS = ("", "id", "index", *WEIGHT_NAMES)


def read_edge_list(text: str) -> Draft:
    table = parse_table(text)
    layout = find_layout(table, ENDS, partial(_is_edge, table.rows))
    if not layout.body:
        raise InputError("the file has no edges")
    if _is_matrix(layout.body, layout.header):
        raise unsupported("an adjacency matrix")
    draft = Draft(semicolons=table.semicolons, notes=table.notes)
    titles = [" ".join(title.cells) for title in layout.titles]
    draft.notes += note("titles", len(titles), "title line", f"Skipped {{}}: {listed(titles)}.")

    rows = layout.body
    if layout.header:
        names = layout.header.cells
        ends = layout.columns or _guess_ends(layout.header, draft.notes)
        weights = [name.lower() for name in names if name.lower() in WEIGHT_NAMES]
        if len(set(weights)) < len(weights):
            raise fault(layout.header.line, f"a weight column is repeated: {listed(weights)}")
    else:
        rows = _without_counts(rows, draft.notes)
        names, ends = _name_by_position(rows, draft.notes), (0, 1)
        draft.notes += _doubt_first_row(layout)

    all_directed = bool(_SAYS_DIRECTED.match(text))
    edges = [_edge(row, names, ends, all_directed) for row in rows]
    draft.edges = Edges.of(edges)
    draft.notes += _lookalikes(edges)
    # Some SNAP files list each edge in both directions, so only too few is wrong.
    if (promise := _SNAP_SIZE.search(text)) and len(rows) < int(promise[1]):
        check_promise(int(promise[1]), len(rows), "edge")
    return draft


def _edge(row: Row, names: list[str], ends: tuple[int, int], all_directed: bool) -> Edge:
    tail, head = map(row.cell, ends)
    if not (tail and head):
        raise fault(row.line, f"an edge needs two nodes, but found {listed(row.cells)}")
    if len(row.cells) == 3 and row.cells[2].startswith("{"):
        attributes = dict(_DICT_ITEM.findall(row.cells[2]))
    else:
        cells = enumerate(row.cells)
        attributes = {names[at]: cell for at, cell in cells if at not in ends and names[at]}
    directed = all_directed or attributes.get("Type") == "Directed"
    return Edge(tail, head, attributes, row.line, directed)


def _is_edge(rows: list[Row], row: Row) -> bool:
    """Whether the row starts with a name that other rows use, and is not plainly a header."""
    words = [cell.lower() for cell in row.cells]
    if {"source", "target"} <= set(words) or not set(words[2:]).isdisjoint(WEIGHT_NAMES):
        return False
    ends = set(row.cells[:2]) - {""}
    return any(other.cells != row.cells and not ends.isdisjoint(other.cells[:2]) for other in rows)


def _guess_ends(header: Row, notes: list[Note]) -> tuple[int, int]:
    columns = [at for at, name in enumerate(header.cells) if name.lower() not in _NEVER_ENDS]
    if len(columns) < 2:
        raise fault(header.line, "cannot tell the two node columns; name them source and target")
    tail, head = (quoted(header.cells[column]) for column in columns[:2])
    sentence = f"Took {{}} for a header, with the nodes under {tail} and {head}."
    notes += note("header", 1, "line", sentence)
    return columns[0], columns[1]


def _name_by_position(rows: list[Row], notes: list[Note]) -> list[str]:
    narrowest = min(rows, key=lambda row: len(row.cells))
    widest = max(rows, key=lambda row: len(row.cells))
    width = len(widest.cells)
    if width > max(3, len(narrowest.cells)) and len(narrowest.cells) > 1:
        raise too_wide(widest, narrowest)
    extra = [f"column{number}" for number in range(4, width + 1)]
    sentence = "Named the third column 'weight', and {} 'column4' onwards."
    notes += note("columns", len(extra), "further column", sentence)
    return ["source", "target", "weight", *extra]


def _without_counts(rows: list[Row], notes: list[Note]) -> list[Row]:
    """Course and contest files put `NODES EDGES` above their edges."""
    first, *rest = rows
    if len(first.cells) != 2 or not first.cells[0].isdigit() or first.cells[1] != str(len(rest)):
        return rows
    if all(len(row.cells) == 3 for row in rest) and rest:
        notes += note("header", 1, "line", "Took {} for the numbers of nodes and edges.")
        return rest
    if first.cells[0] == str(len({name for row in rest for name in row.cells})):
        sentence = "Read {}, the first, as an edge; if it counts the nodes and edges, remove it."
        notes += note("header", 1, "line", sentence)
    return rows


def _doubt_first_row(layout: Layout) -> list[Note]:
    first = layout.body[0]
    stands_out = len(layout.body) > 1 and not _is_edge(layout.body, first)
    wordy = not any(map(is_numeral, first.cells)) or (
        is_numeral(layout.body[-1].cells[0]) and not is_numeral(first.cells[0])
    )
    if not (wordy and (stands_out or named_columns(first, ENDS))):
        return []
    sentence = "Read {}, the first, as an edge; if it is a title or a header, start it with #."
    return note("header", 1, "line", sentence)


def _lookalikes(edges: list[Edge]) -> list[Note]:
    """An edge list declares no nodes, so a name that is spelled two ways becomes two nodes."""
    first_spelling: dict[str, str] = {}
    pairs = []
    for name in dict.fromkeys(str(end) for edge in edges for end in edge[:2]):
        plain = " ".join(name.casefold().split()).removesuffix(".0")
        if (first := first_spelling.setdefault(plain, name)) != name:
            pairs.append(f"{quoted(first)} and {quoted(name)}")
    sentence = f"Kept {{}} of similar names as different nodes, such as {''.join(pairs[:1])}."
    return note("lookalikes", len(pairs), "pair", sentence)


def _is_matrix(rows: list[Row], header: Row | None) -> bool:
    """Whether the rows repeat the header down their side, or are square with a zero diagonal."""
    if len(rows) < 3:
        return False
    if header or not rows[0].cells[0]:
        top, body = (header, rows) if header else (rows[0], rows[1:])
        return top.cells[1:] == [row.cells[0] for row in body]
    grid = [tuple(row.cells) for row in rows]
    hollow = all(
        len(cells) == len(grid) and not cells[at].strip("0.e+") for at, cells in enumerate(grid)
    )
    # Three weighted edges can have a zero diagonal by chance.
    return hollow and (len(grid) > 3 or grid == list(zip(*grid, strict=True)))
