"""The words and marks of Graphviz's DOT language."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted

NAME, END = "a name", "the end of the file"

_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_TOKEN = re.compile(
    r"""(?P<skipped>\s+|//[^\n]*|\#[^\n]*|/\*.*?\*/)
    |"(?P<quoted>(?:[^"\\]|\\.)*+)"
    |(?P<mark>--|->|[{}\[\];,=:+])
    |(?P<word>-?(?:\d++\.?+\d*+|\.\d++)(?:[eE][-+]?\d++)?(?![\w.])|(?:\w|[^\0-\x7f\s])++(?!\.))
    |(?P<html><)""",
    re.VERBOSE | re.DOTALL,
)
_ANGLE = re.compile("[<>]")
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPED = {'\\"': '"', "\\\n": ""}


class Token(NamedTuple):
    kind: str
    """`NAME`, `END`, or else the keyword or mark itself."""
    text: str
    line: int


def tokens(text: str) -> Iterator[Token]:
    at, line = 0, 1
    while at < len(text):
        match = _TOKEN.match(text, at)
        if not match:
            if text.startswith(('"', "/*"), at):
                raise fault(line, "this quote or comment is never closed; the file seems cut short")
            word = text[at : at + 99].split()[0]
            raise fault(line, f"{quoted(word)} is not a DOT name; put quotes around it")
        end, word = match.end(), match[0]
        if match.lastgroup == "quoted":
            yield Token(
                NAME, _ESCAPE.sub(lambda pair: _ESCAPED.get(pair[0], pair[0]), word[1:-1]), line
            )
        elif match.lastgroup == "html":
            end = _end_of_html(text, at, line)
            yield Token(NAME, text[at + 1 : end - 1], line)
        elif match.lastgroup == "mark" or word.lower() in _KEYWORDS:
            yield Token(word.lower(), word, line)
        elif match.lastgroup == "word":
            yield Token(NAME, word, line)
        line += text.count("\n", at, end)
        at = end
    while True:
        yield Token(END, "", line)


def _end_of_html(text: str, start: int, line: int) -> int:
    depth = 0
    for angle in _ANGLE.finditer(text, start):
        depth += 1 if angle[0] == "<" else -1
        if not depth:
            return angle.end()
    raise fault(line, "this '<' is never closed; the file seems to be cut short")
