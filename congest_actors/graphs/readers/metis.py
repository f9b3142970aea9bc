"""METIS graph files: a header, then one line of neighbours for each node."""

import re
from collections.abc import Iterator
from itertools import dropwhile

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.readers.numbered import Header, check_promise
from congest_actors.graphs.records import Draft, Edge, note
from congest_actors.graphs.tables.numerals import to_count
from congest_actors.graphs.text import numbered_lines

_HEADER = re.compile(r"([0-9]+)\s+([0-9]+)(?:\s+([01]{1,3})(?:\s+([0-9]+))?)?")
_WORD = re.compile(r"[^\W\d]")
_FIRST_LINE = re.compile(r"^[^\S\n]*+[^%\s].*", re.MULTILINE)


def read_metis(text: str) -> Draft:
    lines = _lines(text)
    line, first = next(lines, (0, ""))
    fields = _HEADER.fullmatch(first)
    if not fields:
        raise fault(line, "expected a METIS header, 'NODES EDGES [FORMAT [CONSTRAINTS]]'")
    header = Header.parse(fields[1], fields[2], line)
    has_size, has_node_weights, has_weights = map(int, (fields[3] or "").zfill(3))
    skipped = has_size + has_node_weights * to_count(fields[4] or "1", line)
    # A blank line is a node without neighbours, as long as nodes are due.
    rows, node = [], 0
    for node, (line, content) in enumerate(lines, 1):
        if content:
            rows.append((node, line, content))
    last = rows[-1][0] if rows else 0
    check_promise(header.nodes, max(last, min(node, header.nodes)), "METIS node line")

    arcs = []
    for node, line, content in rows:
        words = content.split()[skipped:]
        if has_weights and len(words) % 2:
            raise fault(line, "expected pairs of a METIS neighbour and its weight")
        for at in range(0, len(words), 1 + has_weights):
            values = {"weight": words[at + 1]} if has_weights else {}
            arcs.append(Edge(str(node), header.node(words[at], line), values, line))
    check_promise(2 * header.edges, len(arcs), "METIS neighbour")
    draft = header.draft(_paired(arcs))
    weighted_nodes = header.nodes if skipped else 0
    draft.notes += note("node-weights", weighted_nodes, "node", "Ignored the weights of {}.")
    return draft


def resembles_metis(text: str, *, named_so: bool) -> bool:
    """METIS has no mark, and its lines look like an edge list's: only the whole file can tell."""
    fields = _HEADER.fullmatch(first[0].strip()) if (first := _FIRST_LINE.search(text)) else None
    if not fields:
        return False
    _, *rows = (content for _, content in _lines(text) if content)
    widths = {len(content.split()) for content in rows}
    if len(widths) > 2 and max(widths) > 3:
        return named_so or not any(map(_WORD.search, rows))
    if len(rows) > float(fields[1]):
        return False
    try:
        return named_so or bool(read_metis(text).edges)
    except InputError:
        return False


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """The header and all lines below it, without comments."""
    rows = (row for row in numbered_lines(text) if not row[1].startswith("%"))
    return dropwhile(lambda row: not row[1], rows)


def _paired(arcs: list[Edge]) -> list[Edge]:
    """Each edge once, after checking that both of its ends list it alike."""
    listings = {(arc.tail, arc.head, arc.attributes.get("weight")) for arc in arcs}
    for tail, head, values, line, _ in arcs:
        if tail == head:
            raise fault(line, f"node {tail} lists itself, which METIS forbids")
        if (head, tail, values.get("weight")) not in listings:
            raise fault(line, f"node {tail} lists node {head}, which does not list it alike")
    return [arc for arc in arcs if int(str(arc.tail)) < int(str(arc.head))]
