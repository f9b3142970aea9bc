"""A sheet of an Excel workbook as delimited text, so that it is read as any CSV file is."""

import csv
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from importlib.util import find_spec
from itertools import islice
from typing import Any
from xml.parsers import expat
from zipfile import ZipFile

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.packings import check_length
from congest_actors.graphs.readers.tagged import check_nesting
from congest_actors.graphs.readers.xml_tree import refuse_declarations
from congest_actors.graphs.records import note
from congest_actors.model.graph import Note

SEPARATOR = "\t"

_MOST_ROWS = 2**20  # Excel's own limit.
_SAMPLED_ROWS = 200


def sheet_as_text(archive: ZipFile, name: str | None, allowance: int) -> tuple[str, list[Note]]:
    """Line n is row n. Without a `name`, the only sheet that has a table."""
    if find_spec("openpyxl") is None:
        raise InputError("an Excel workbook needs an extra: pip install 'congest-actors[excel]'")
    try:
        # openpyxl warns of each feature that it drops, and raises whatever a damaged part causes.
        with warnings.catch_warnings(action="ignore"):
            for part in archive.namelist():
                _check_xml(archive, part)
            sheets = _sheets(archive, data_only=True)
            name = _pick(sheets, name)
            text = _as_text(sheets[name], allowance, partial(_sheets, archive, data_only=False))
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"the workbook is damaged: {quoted(error)}") from None
    sentence = f"Read {quoted(name)}, of {{}}."
    return text, note("sheet", len(sheets), "sheet", sentence) if len(sheets) > 1 else []


def _sheets(archive: ZipFile, *, data_only: bool) -> dict[str, Any]:
    from openpyxl import load_workbook

    source: Any = archive.fp
    book = load_workbook(source, read_only=True, data_only=data_only, keep_links=False)
    return {sheet.title: sheet for sheet in book.worksheets}


def _pick(sheets: dict[str, Any], wanted: str | None) -> str:
    if wanted is not None:
        matches = [name for name in sheets if name.casefold() == str(wanted).casefold()]
        if not matches:
            raise InputError(f"there is no sheet {quoted(wanted)}, only {listed(sheets)}")
        return matches[0]
    shown = [name for name, sheet in sheets.items() if sheet.sheet_state == "visible"]
    sizes = {name: _wide_rows(sheets[name]) for name in shown}
    names = [n for n in shown if sizes[n] > 1] or [n for n in shown if sizes[n]]
    if not names:
        raise InputError("no sheet has a table of two columns or more")
    if len(names) > 1:
        advice = "--sheet NAME picks one, and is given once for each workbook"
        raise InputError(f"the sheets {listed(names)} each have a table; {advice}")
    return names[0]


def _wide_rows(sheet: Any) -> int:
    rows = islice(_rows(sheet), _SAMPLED_ROWS)
    return sum(sum(cell.value is not None for cell in row) > 1 for row in rows)


def _rows(sheet: Any) -> Iterator[tuple[Any, ...]]:
    sheet.reset_dimensions()  # Some programs state them wrongly.
    for number, row in enumerate(sheet.iter_rows(), 1):
        if number > _MOST_ROWS:
            raise InputError(f"the sheet has more rows than the limit of {_MOST_ROWS:,}")
        yield tuple(row)


def _as_text(sheet: Any, allowance: int, with_formulas: Callable[[], dict[str, Any]]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, delimiter=SEPARATOR, lineterminator="\n")
    gaps = set()
    for row in _rows(sheet):
        writer.writerow([_written(cell.value) for cell in row])
        check_length(text.tell(), allowance)
        stored = (cell for cell in row if cell.value is None and hasattr(cell, "row"))
        gaps |= {(cell.row, cell.column) for cell in stored if cell.data_type == "n"}
    # A formula has no value until a spreadsheet has computed it, and would pass for an empty cell.
    for row in _rows(with_formulas()[sheet.title]) if gaps else ():
        for cell in row:
            if cell.data_type == "f" and (cell.row, cell.column) in gaps:
                raise fault(cell.row, "a formula has no value; save the workbook from Excel")
    return text.getvalue()


def _written(value: object) -> str:
    if isinstance(value, float):
        # Excel shows and exports 15 digits.
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    return "" if value is None else " ".join(str(value).splitlines())


def _check_xml(archive: ZipFile, part: str) -> None:
    """The limits for any XML hold for a workbook's parts too. Pictures are no XML, and pass."""
    parser, depth = expat.ParserCreate(), 0

    def step(by: int) -> None:
        nonlocal depth
        check_nesting(depth := depth + by, None)

    parser.StartElementHandler = lambda *_: step(1)
    parser.EndElementHandler = lambda _: step(-1)
    refuse_declarations(parser, line=lambda: None)
    with suppress(expat.ExpatError), archive.open(part) as file:
        parser.ParseFile(file)
