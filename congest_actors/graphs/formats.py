"""Which reader a file needs. Content decides, since extensions mislead."""

import re
from collections.abc import Callable
from functools import partial
from pathlib import PurePath

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.ends import NoEdges
from congest_actors.graphs.edge_lists.reader import read_edge_list
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.adjacency_matrix import points_as_matrix, read_matrix
from congest_actors.graphs.readers.dimacs import read_dimacs
from congest_actors.graphs.readers.dot import read_dot
from congest_actors.graphs.readers.gml import read_gml
from congest_actors.graphs.readers.graph6 import read_graph6, resembles_graph6
from congest_actors.graphs.readers.lgl import points_as_lgl, read_lgl
from congest_actors.graphs.readers.matrix_market import read_matrix_market
from congest_actors.graphs.readers.metis import read_metis, resembles_metis
from congest_actors.graphs.readers.node_link import read_node_link
from congest_actors.graphs.readers.pajek import read_pajek
from congest_actors.graphs.readers.sif import read_sif, resembles_sif
from congest_actors.graphs.readers.tntp import read_tntp
from congest_actors.graphs.readers.xml_graphs import read_gexf, read_graphml
from congest_actors.graphs.records import Draft
from congest_actors.graphs.tables.readings import SURE, Reading, decide
from congest_actors.graphs.tables.rows import Table, parse_table
from congest_actors.graphs.text import FilePath, read_text

_TEXT_READERS: dict[str, Callable[[str], Draft]] = {
    "dimacs": read_dimacs,
    "graphml": read_graphml,
    "gml": read_gml,
    "gexf": read_gexf,
    "json": read_node_link,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "tntp": read_tntp,
    "pajek": read_pajek,
    "dot": read_dot,
}
FORMATS = ("edges", *_TEXT_READERS, "matrix", "counted", "sif", "lgl", "graph6")
_TEXT_READERS |= {"lgl": read_lgl, "graph6": read_graph6}
_TABLE_READERS: dict[str, Callable[[Table], Draft]] = {
    "edges": partial(read_edge_list, counted=False),
    "counted": partial(read_edge_list, counted=True),
    "matrix": read_matrix,
    "sif": read_sif,
}
_COUNTED = {None: None, "edges": False, "counted": True}
_SYNONYMS = {
    "csv": "edges",
    "tsv": "edges",
    "edgelist": "edges",
    "gr": "dimacs",
    "min": "dimacs",
    "net": "pajek",
    "gv": "dot",
    "g6": "graph6",
    "s6": "graph6",
    "sparse6": "graph6",
}

# Each mark is matched at the start of the text. Possessive repeats keep that linear.
_XML_PROLOG = r"(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*+(?:>\s*|\[.*?\]\s*>\s*))*+"
_COMMENTS = r"(?:(?:#|%|//)[^\n]*\s*|/\*.*?\*/\s*)*+"
# A problem line under a stray title, or arcs without one, get a DIMACS error and are not misread.
_PROBLEM_LINE = r"(?:[^\n]*+\n){0,5}?p\s+(sp|min|max|edge|col|asn|cnf|tw)\s+\d+\s+\d"
_ARC_LINE = r"a[ \t]+\d+[ \t]+\d+[ \t]+-?\d"
_DOT_NAME = r'"(?:[^"\\]|\\.)*+"|[^\s{"]++'
_MARKS = {
    "graphml": _XML_PROLOG + r"<(\w+:)?graphml\b",
    "gexf": _XML_PROLOG + r"<(\w+:)?gexf\b",
    "tntp": r"(?:~[^\n]*\s*)*+<(NUMBER OF|TOTAL OD|FIRST THRU)",
    "mtx": r"[^\n]{0,20}% ?MatrixMarket",
    "json": _COMMENTS + r'(\{\s*["}]|\[\s*[\[\]{])',
    "gml": _COMMENTS + r'(?:(?!graph\b)\w+\s+(?:"[^"]*"|[\d.]+)\s+){0,9}+graph\s*\[',
    "pajek": _COMMENTS + r"(?:\*\s*network\b|(?:[^\n]*+\n\s*+){0,5}?\*\s*vertices\b)",
    "dot": _COMMENTS
    + rf"(strict\s+)?(di)?graph\b\s*+{_COMMENTS}({_DOT_NAME})?\s*{_COMMENTS}\{{(?!\')",
    "dimacs": rf"(?:[c#%][^\n]*\s*)*+({_PROBLEM_LINE}|{_ARC_LINE})",
}
_FOREIGN_MARKS = {
    _XML_PROLOG + r"<osm\b": "OpenStreetMap XML",
    _XML_PROLOG + r"<html\b": "a web page",
    r"<[?!]|<[\w:]++(\s+xmlns|><|[^>\n]*+>\n\s*<)": "XML other than GraphML or GEXF",
    _COMMENTS + r"LEDA\.GRAPH": "a LEDA file",
    r"(NAME|TYPE) *:": "a TSPLIB file",
    r"33D32945": "a SteinLib file",
    r"\?SNDlib": "a native SNDlib file",
    r">>digraph6<<|&[?-~]++\s*$": "a digraph6 file",
    r"dl[\s,]+n\s*=": "a UCINET DL file",
    r"nodedef>": "a GDF file",
    r"\(tlp\b": "a Tulip file",
    r"1\b(?![ \t,;|]++\d)[^\n]*\n(\d[^\n]*\n)++#\n\d": "a Trivial Graph Format file",
    r"(---|%YAML[^\n]*)\n|(nodes|edges|links):\n": "YAML",
    r"#[^\n]*\n# GMT [^\n]*\n#": "a networkx adjacency list",
    _COMMENTS + r"(?:\w++:[ \t][^\n:]*+\n\s*+){2}(?:\w++:[^\n]*+\s*+)*+$": "an adjacency list",
    r"version https://git-lfs": "a Git LFS pointer in place of the file",
}


def read_file(
    path: FilePath, format: str | None, choice: Choice | None = None, sheet: str | None = None
) -> Draft:
    if format is not None:
        format = _SYNONYMS.get(format.lower(), format.lower())
        if format not in FORMATS:
            raise InputError(f"unknown format {quoted(format)}; choose from {', '.join(FORMATS)}")
    text, notes, name, delimiter = read_text(path, sheet)
    endings = {suffix.lower() for suffix in PurePath(name).suffixes}
    if not (format or delimiter):
        is_graph6 = not choice and resembles_graph6(text, named_so=bool(endings & {".g6", ".s6"}))
        format = "graph6" if is_graph6 else marked_format(text)
    if choice and format not in _COUNTED:
        raise InputError(f"--columns is for edge lists, but the format is {format}")
    if not (format or choice or delimiter):
        is_metis = resembles_metis(text, named_so=bool(endings & {".graph", ".metis"}))
        format = "metis" if is_metis else None

    if format in _TEXT_READERS:
        draft = _TEXT_READERS[format](text)
    elif choice:
        draft = read_edge_list(parse_table(text, (), delimiter), choice, _COUNTED[format])
    else:
        table = parse_table(text, (), delimiter)
        draft = _TABLE_READERS[format](table) if format else _read_unmarked(text, table, endings)
    draft.notes[:0] = notes
    return draft


def marked_format(text: str) -> str | None:
    """The format that the text announces. One that is not supported is an error."""
    start = text.lstrip()
    for format, mark in _MARKS.items():
        if re.match(mark, start, re.DOTALL | re.IGNORECASE):
            return format
    for mark, kind in _FOREIGN_MARKS.items():
        if re.match(mark, start, re.DOTALL | re.IGNORECASE):
            raise unsupported(kind)
    return None


def _read_unmarked(text: str, table: Table, endings: set[str]) -> Draft:
    """Several formats look like edge lists. A file's name only tips the balance."""
    as_lgl = points_as_lgl(text, table, named_so=".lgl" in endings)
    as_sif = SURE if resembles_sif(table, named_so=".sif" in endings) else None
    others = [
        (partial(read_lgl, text), as_lgl, "LGL", "--format lgl"),
        (partial(read_matrix, table), points_as_matrix(table), "a matrix", "--format matrix"),
        (partial(read_sif, table), as_sif, "SIF", "--format sif"),
    ]
    option = "--format edges" if as_lgl is not None else "--columns 1,2,3"
    readings = [Reading(partial(read_edge_list, table), 0, "an edge list", option)]
    for read, points, meaning, option in others:
        readings += [] if points is None else [Reading(read, points, meaning, option)]
    try:
        return decide(readings)()
    except NoEdges as error:
        offers = (f"; if it is {other.meaning}, give {other.option}" for other in readings[1:])
        raise InputError(f"{error}{''.join(offers)}") from None
