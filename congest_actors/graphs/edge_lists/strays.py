"""Lines that have the shape of an edge, and contradict the others. `--columns` overrules this."""

import re
from itertools import islice, takewhile

from congest_actors.graphs.edge_lists.columns import Pair, whole_numbers
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import counted, is_missing
from congest_actors.graphs.tables.numerals import is_numeral
from congest_actors.graphs.tables.rows import Rows

_TOTAL = re.compile(r"(grand )?total|sum", re.IGNORECASE)
_TALLY = re.compile(r"\d+ (rows|edges|records)|(rows|edges|count):? \d+", re.IGNORECASE)
_ADVICE = "remove it, or if it is an edge, give --columns FROM,TO[,WEIGHT]"


def check_strays(rows: Rows, ends: Pair, names: list[str]) -> None:
    """A footer, a closing `0 0`, or a word among numbers. `names` are in order of mention."""
    last = rows[-1]
    is_total = _TOTAL.fullmatch(last.cells[0]) and last.cells[0] not in rows.column(ends[1])
    if len(rows) > 2 and (is_total or _TALLY.fullmatch(" ".join(last.cells))):
        raise fault(last.line, f"this seems to sum up the rows; {_ADVICE}")
    if len(names) < 5:
        return
    is_mark = names[-1] in ("0", "-1") and set(last.cells) == {names[-1]}
    if is_mark and names[-1] not in rows.between(0, -1).names(ends[0]):
        raise fault(last.line, f"this seems to mark the end; {_ADVICE}")
    words = list(islice((name for name in names if not name.isdigit()), 3))
    if 0 < len(words) < 3:
        strays = [row for row in rows if row.cell(ends[0]) in words or row.cell(ends[1]) in words]
        is_gap = all(is_missing(word) or word.lower() == "nan" or word[0] == "#" for word in words)
        if is_gap or (len(words) == 2 and len(strays) == 1 and not any(map(is_numeral, words))):
            problem = f"found {listed(words)}, where all other nodes are numbers"
            raise fault(strays[0].line, f"{problem}; {_ADVICE}")


def check_lists(rows: Rows) -> None:
    """Without a header or counts, the first lines may list the nodes and their coordinates."""
    start = int(rows.cells[0][0] == "1")
    numbered = takewhile(lambda row: row[1][0] == str(row[0]), enumerate(rows.cells, start))
    size = sum(1 for _ in numbered)
    if not 3 < size <= len(rows) * 2 / 3:
        return
    block = rows.between(0, size)
    ids, others = set(block.column(0)), set(block.column(1))
    numbers = whole_numbers(others)
    is_scattered = 2 * len(others) > size and (not numbers or max(numbers) - min(numbers) >= size)
    if is_scattered and 2 * len(ids & others) < size and rows.between(size).names() == ids:
        problem = f"a block of {counted(size, 'line')} from here seems to list the nodes"
        raise fault(rows.lines[0], f"{problem}; {_ADVICE}")
