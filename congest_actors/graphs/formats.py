"""Which reader a file needs. Content decides, since extensions mislead."""

import re
from pathlib import PurePath

from congest_actors.errors import InputError
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.dimacs import read_dimacs
from congest_actors.graphs.readers.edge_list import read_edge_list
from congest_actors.graphs.readers.gml import read_gml
from congest_actors.graphs.readers.matrix_market import read_matrix_market
from congest_actors.graphs.readers.metis import read_metis, resembles_metis
from congest_actors.graphs.readers.node_link import read_node_link
from congest_actors.graphs.readers.tntp import read_tntp
from congest_actors.graphs.readers.xml_graphs import read_gexf, read_graphml
from congest_actors.graphs.records import Draft
from congest_actors.graphs.text import FilePath, read_text

_READERS = {
    "edges": read_edge_list,
    "dimacs": read_dimacs,
    "graphml": read_graphml,
    "gml": read_gml,
    "gexf": read_gexf,
    "json": read_node_link,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "tntp": read_tntp,
}
FORMATS = tuple(_READERS)
_SYNONYMS = {"csv": "edges", "tsv": "edges", "edgelist": "edges", "gr": "dimacs", "min": "dimacs"}

# Each mark is matched at the start of the text. Possessive repeats keep that linear.
_XML_PROLOG = r"(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^>\[]*+(?:>\s*|\[.*?\]\s*>\s*))*+"
_COMMENTS = r"(?:(?:#|%|//)[^\n]*\s*|/\*.*?\*/\s*)*+"
# A problem line under a stray title, or arcs without one, get a DIMACS error and are not misread.
_PROBLEM_LINE = r"(?:[^\n]*+\n){0,5}?p\s+(sp|min|max|edge|col|asn|cnf|tw)\s+\d+\s+\d"
_ARC_LINE = r"a[ \t]+\d+[ \t]+\d+[ \t]+-?\d"
_MARKS = {
    "graphml": _XML_PROLOG + r"<(\w+:)?graphml\b",
    "gexf": _XML_PROLOG + r"<(\w+:)?gexf\b",
    "tntp": r"(?:~[^\n]*\s*)*+<(NUMBER OF|TOTAL OD|FIRST THRU)",
    "mtx": r"[^\n]{0,20}% ?MatrixMarket",
    "json": _COMMENTS + r'(\{\s*["}]|\[\s*[\[\]{])',
    "gml": _COMMENTS + r'(?:(?!graph\b)\w+ +(?:"[^"]*"|[\d.]+)\s+){0,9}+graph\s*\[',
    "dimacs": rf"(?:[c#%][^\n]*\s*)*+({_PROBLEM_LINE}|{_ARC_LINE})",
}
_FOREIGN_MARKS = {
    _XML_PROLOG + r"<osm\b": "OpenStreetMap XML",
    _XML_PROLOG + r"<html\b": "a web page",
    r"<[?!]|<[\w:]++(\s+xmlns|><|[^>\n]*+>\n\s*<)": "XML other than GraphML or GEXF",
    _COMMENTS + r"\*(vertices|network)\b": "a Pajek file",
    _COMMENTS + r'(strict\s+)?(di)?graph\b\s*+("[^"]*"|\w+)?\s*\{': "a Graphviz DOT file",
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


def read_file(path: FilePath, format: str | None) -> Draft:
    if format is not None:
        format = _SYNONYMS.get(format.lower(), format.lower())
        if format not in _READERS:
            raise InputError(f"unknown format {quoted(format)}; choose from {', '.join(FORMATS)}")
    text, notes = read_text(path)
    draft = _READERS[format or marked_format(text) or _unmarked_format(text, path)](text)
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


def _unmarked_format(text: str, path: FilePath) -> str:
    # The name only decides whose error a damaged file gets.
    named_metis = not {".graph", ".metis"}.isdisjoint(PurePath(path).suffixes)
    return "metis" if resembles_metis(text, named_so=named_metis) else "edges"
