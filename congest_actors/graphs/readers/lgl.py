"""LGL: a line `# NODE`, then a line for each of that node's neighbours, perhaps with a weight."""

import re

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.records import Draft, Edge, note
from congest_actors.graphs.tables.numerals import is_numeral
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


def resembles_lgl(text: str, *, named_so: bool) -> bool:
    """Whether what would be comments in an edge list are the names of nodes."""
    if not _START.match(text):
        return False
    try:
        edges = read_lgl(text).edges
    except InputError:
        return False
    weights = set(edges.values("weight")) - {""}
    if not edges or not all(map(is_numeral, weights)):
        return False
    tails = set(edges.tails)
    if named_so or not weights:
        return True
    has_fractions = not all(map(str.isdigit, weights))
    if tails.isdisjoint(edges.heads) and len(tails) < 3:
        return has_fractions
    if has_fractions or not any(map(is_numeral, edges.heads)):
        return True
    if all(map(is_numeral, tails)):
        raise InputError(
            "the lines with # may be comments, or name nodes as in LGL; "
            "--format edges or --format lgl settles it"
        )
    return not tails.isdisjoint(edges.heads)
