"""LGL: a line `# NODE`, then a line for each of that node's neighbours, perhaps with a weight."""

import re

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.records import Draft, Edge, note
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.readings import OPEN, SURE, UNLIKELY
from congest_actors.graphs.tables.rows import Table
from congest_actors.graphs.text import numbered_lines

_START = re.compile(r"\s*#[ \t]+\S+[ \t]*\n")


def read_lgl(text: str) -> Draft:
    draft = Draft()
    tail = None
    for line, content in numbered_lines(text):
        fields = content.removeprefix("#").split()
        if content.startswith("#") and len(fields) == 1:
            tail = fields[0]
        elif not content:
            continue
        elif tail is None or content.startswith("#") or len(fields) > 2:
            raise fault(line, f"expected '# NODE' or 'NEIGHBOUR [WEIGHT]', found {quoted(content)}")
        else:
            draft.edges.append(Edge(tail, fields[0], {"weight": "".join(fields[1:])}, line))
        draft.nodes[fields[0]] = {}
    sentence = "Read {} as LGL, each from the node on the last line with #."
    draft.notes += note("lgl", len(draft.edges), "edge", sentence)
    return draft


def points_as_lgl(text: str, table: Table, *, named_so: bool) -> float | None:
    """Whether what would be comments in an edge list are the names of nodes."""
    is_delimited = table.delimiter not in (None, "\t") or table.arrows
    if not _START.match(text) or (is_delimited and not named_so):
        return None
    try:
        edges = read_lgl(text).edges
    except InputError:
        return None
    weights, tails = set(edges.values("weight")) - {""}, set(edges.tails)
    if not edges or not all(map(is_numeral, weights)):
        return None
    if named_so or len(tails) == 1:
        return SURE if named_so else UNLIKELY
    are_edges = weights and all(map(str.isdigit, weights)) and any(map(is_numeral, edges.heads))
    return SURE if not are_edges else UNLIKELY if tails.isdisjoint(edges.heads) else OPEN
