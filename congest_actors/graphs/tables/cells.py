"""Which separator a table uses, and how its lines fall into cells."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import islice

from congest_actors.graphs.locating import fault

DELIMITERS = "\t;|,"

Split = Iterable[tuple[int, list[str]]]

_SAMPLED_LINES = 200
_SINGLE_QUOTES = re.compile(r"""(?<![^\s,])'([^'"]*+)'(?![^\s,])""")
_REMARK = " # "
_QUOTED = re.compile(r'"[^"]*"')
# networkx writes tuples, its names for the nodes of a grid, and dicts without any quotes.
_TUPLE = r"\((?=[^(),]*+[,(])(?:[^()]|\((?:[^()]|\([^()]*+\))*+\))*+\)"
_PYTHON_VALUE = re.compile(rf"(?<![^\s,;|])(?:{_TUPLE}(?![^\s,;|])|\{{['\"}}].*)")
_WORD = re.compile(rf'"((?:[^"]|"")*+)"(?!\S)|(\{{.*|{_TUPLE}(?!\S)|\S+)')
# Rows that blanks separate, although they hold a decimal comma or a stray tab.
_BLANK_SEPARATED = re.compile(
    r"[^\s,;|]+ +[^\s,;|]+ +(-?\d+,\d+|\{.*)|\d+ +\d+\t[\d.]+|\d+\t\d+ +[\d.]+"
)
_NAME = r'("[^"]*+"|[^\s,;:|"]{1,99}?)'
_ARROW = r"(?:[\s,;]*+(?:(--?>|=>|→)|--|<->|[–—]|(?<= )- )[\s,;]*+|-(?=\w++;?$))"
# What may stand around or between the cells of every row: `(a, b)`, `[a, b]`, `a -- b`, `a b;`.
_DRESSES = {
    re.compile(r"\[?[({](?![^(]*\).*\))(.*)[)}]\]?[,;]?|\[([^][()]*)\][,;]?"): r"\1\2",
    re.compile(r"\(([^()]*+)\) *[:=] *([\d.]++),?"): r"\1, \2",
    re.compile(rf"{_NAME}{_ARROW}{_NAME}(?:[\s,;:]++(-?[\d.{{][^;]*+))?;?"): r"\1 \3 \4",
    re.compile(r"([^;\s,]++[\s,][^;]*+);"): r"\1",
}


def undress(lines: list[str]) -> dict[int, str]:
    """Leave the bare cells in `lines`, and return the kind of each line's arrow or dash."""
    sample = [line.partition(_REMARK)[0].strip() for line in _sample(lines)]
    arrows = {}
    for dress, cells in _DRESSES.items():
        if sample and all(map(dress.fullmatch, sample[len(sample) // 2 :])):
            for at, line in enumerate(lines):
                if match := dress.fullmatch(line.partition(_REMARK)[0].strip()):
                    lines[at] = _SINGLE_QUOTES.sub(r'"\1"', match.expand(cells))
                    if dress.groups == 4:
                        arrows[at + 1] = "directed" if match[2] else "undirected"
    return arrows


def find_delimiter(lines: list[str]) -> str | None:
    """The first delimiter that most rows have, or None if blanks separate the cells."""
    sample = [
        _PYTHON_VALUE.sub("_", _QUOTED.sub('""', line)).partition(_REMARK)[0]
        for line in _sample(lines)
    ]
    below_titles = sample[len(sample) // 2 :]
    delimited = [line for line in below_titles if not _BLANK_SEPARATED.fullmatch(line)]
    common = [
        delimiter
        for delimiter in DELIMITERS
        if 2 * sum(delimiter in line for line in delimited) > len(below_titles)
    ]
    if not common or (common[0] == "\t" and _tabs_only_align(sample, lines)):
        return None
    # If the first is only part of some text, a row lacks it and all have more of another.
    for other in common[1:]:
        (count, *uneven) = {line.count(other) for line in delimited}
        is_steady = not uneven and all(line.count(common[0]) < count for line in delimited)
        if is_steady and any(
            line.count(other) == count and common[0] not in line for line in sample
        ):
            return other
    return common[0]


def split_lines(lines: list[str], delimiter: str | None) -> Split:
    """Each row's line and its cells, which may still have blanks around them."""
    if delimiter is None:
        return enumerate(map(_words, lines), 1)
    if any(_PYTHON_VALUE.search(_QUOTED.sub("_", line)) for line in _sample(lines)):
        return _split_around_values(lines, delimiter)
    if any('"' in line for line in lines):
        return _split_around_quotes(lines, delimiter)
    return enumerate((line.split(delimiter) for line in lines), 1)


def _sample(lines: list[str]) -> Iterator[str]:
    return islice(filter(None, map(str.strip, lines)), _SAMPLED_LINES)


def _tabs_only_align(sample: list[str], lines: list[str]) -> bool:
    """Whether the rows are equally wide in words but not in tabs, as when typed by hand."""
    words = {len(line.split()) for line in sample}
    tabs = {line.count("\t") for line in sample}
    # A first cell that is blank, as in pandas' header, is lost in the sample.
    all_tabs = {line.count("\t") for line in lines[:_SAMPLED_LINES] if line.strip()}
    return len(words) == 1 < min(len(tabs), len(all_tabs))


def _words(line: str) -> list[str]:
    line = line.partition(_REMARK)[0]
    if '"' in line or "{" in line or "(" in line:
        return [bare or inner.replace('""', '"') for inner, bare in _WORD.findall(line)]
    return line.split()


def _split_around_values(lines: list[str], delimiter: str) -> Split:
    mark = re.escape(delimiter)
    cell = re.compile(
        rf'(?:^|{mark}) *(?:"((?:[^"]|"")*+)"|(\{{.*|{_TUPLE}|[^{mark}]*)) *(?={mark}|$)'
    )
    for number, line in enumerate(lines, 1):
        yield number, [bare or inner.replace('""', '"') for inner, bare in cell.findall(f" {line}")]


def _split_around_quotes(lines: list[str], delimiter: str) -> Split:
    padded_quote = re.compile(f'" +(?={re.escape(delimiter)}|$)')
    reader = csv.reader(
        ((padded_quote.sub('"', line) if '" ' in line else line) + "\n" for line in lines),
        delimiter=delimiter,
        skipinitialspace=delimiter != " ",
        strict=True,
    )
    # A road's geometry can exceed `csv`'s limit on a cell, which is one for the whole process.
    line, limit = 1, csv.field_size_limit(2**31 - 1)
    try:
        for cells in reader:
            yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise fault(line, f"a quote is misplaced or never closed ({error})") from None
    finally:
        csv.field_size_limit(limit)
