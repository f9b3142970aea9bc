"""Which reader a file needs. Content decides, since extensions mislead."""

import re
from collections.abc import Callable
from pathlib import PurePath

from congest_actors.errors import InputError
from congest_actors.graphs.edge_lists.choice import Choice
from congest_actors.graphs.edge_lists.reader import read_edge_list
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.adjacency_matrix import read_matrix, resembles_matrix
from congest_actors.graphs.readers.dimacs import read_dimacs
from congest_actors.graphs.readers.dot import read_dot
from congest_actors.graphs.readers.gml import read_gml
from congest_actors.graphs.readers.lgl import read_lgl, resembles_lgl
from congest_actors.graphs.readers.matrix_market import read_matrix_market
from congest_actors.graphs.readers.metis import read_metis, resembles_metis
from congest_actors.graphs.readers.node_link import read_node_link
from congest_actors.graphs.readers.pajek import read_pajek
from congest_actors.graphs.readers.sif import read_sif, resembles_sif
from congest_actors.graphs.readers.tntp import read_tntp
from congest_actors.graphs.readers.xml_graphs import read_gexf, read_graphml
from congest_actors.graphs.records import Draft
from congest_actors.graphs.tables.rows import parse_table
from congest_actors.graphs.text import FilePath, read_text

_READERS: dict[str, Callable[[str], Draft]] = {
    "edges": lambda text: read_edge_list(parse_table(text)),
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
    "matrix": lambda text: read_matrix(parse_table(text)),
    "counted": lambda text: read_edge_list(parse_table(text), counted=True),
    "sif": lambda text: read_sif(parse_table(text)),
    "lgl": read_lgl,
}
FORMATS = tuple(_READERS)
_SYNONYMS = {
    "csv": "edges",
    "tsv": "edges",
    "edgelist": "edges",
    "gr": "dimacs",
    "min": "dimacs",
    "net": "pajek",
    "gv": "dot",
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
    "pajek": _COMMENTS + r"\*\s*(vertices|network)\b",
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
    r">>(graph|sparse|digraph)6<<": "a graph6 file",
    r"dl[\s,]+n\s*=": "a UCINET DL file",
    r"nodedef>": "a GDF file",
    r"\(tlp\b": "a Tulip file",
    r"1\b[^\n]*\n(\d[^\n]*\n)++#\n\d": "a Trivial Graph Format file",
    r"(---|%YAML[^\n]*)\n|(nodes|edges|links):\n": "YAML",
    r"#[^\n]*\n# GMT [^\n]*\n#": "a networkx adjacency list",
    r"version https://git-lfs": "a Git LFS pointer in place of the file",
}


def read_file(path: FilePath, format: str | None, choice: Choice | None = None) -> Draft:
    if format is not None:
        format = _SYNONYMS.get(format.lower(), format.lower())
        if format not in _READERS:
            raise InputError(f"unknown format {quoted(format)}; choose from {', '.join(FORMATS)}")
    text, notes = read_text(path)
    format = format or marked_format(text)
    if choice:
        if format not in (None, "edges", "counted"):
            raise InputError(f"--columns is for edge lists, but the format is {format}")
        draft = read_edge_list(parse_table(text), choice, counted=format == "counted")
    else:
        draft = _READERS[format](text) if format else _read_unmarked(text, path)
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


def _read_unmarked(text: str, path: FilePath) -> Draft:
    """Several formats look like edge lists. A file's name only tips the balance."""
    suffixes = {suffix.lower() for suffix in PurePath(path).suffixes}
    if resembles_metis(text, named_so=not suffixes.isdisjoint({".graph", ".metis"})):
        return read_metis(text)
    if resembles_lgl(text, named_so=".lgl" in suffixes):
        return read_lgl(text)
    table = parse_table(text)
    if resembles_matrix(table):
        return read_matrix(table)
    if resembles_sif(table, named_so=".sif" in suffixes):
        return read_sif(table)
    return read_edge_list(table)
