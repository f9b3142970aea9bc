"""The one place where bytes become text: unpacked, decoded, and with plain line ends."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from congest_actors.errors import InputError
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.packings import opened, read_all
from congest_actors.graphs.records import note
from congest_actors.graphs.workbooks import SEPARATOR, sheet_as_text
from congest_actors.model.graph import Note

FilePath = str | os.PathLike[str]

_HEAD = 4096
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an Excel workbook with a password, or in the old format .xls",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"7z\xbc\xaf": "a 7-Zip archive",
    rb".{257}ustar[\0 ][0 ][0\0]": "a tar archive",
    rb"PAR1\x15": "a Parquet file",
    rb"\x80[\x02-\x05]": "a Python pickle",
    rb"\x93NUMPY": "a NumPy array",
    rb"MATLAB \d.\d MAT": "a MATLAB file",
    rb"%PDF-": "a PDF document",
}
# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
_WIDE = {
    rb"\xff\xfe\0\0|[^\0]\0\0\0": "utf-32-le",
    rb"\0\0\xfe\xff|\0\0\0[^\0]": "utf-32-be",
    rb"\xff\xfe|([^\0]\0){2}": "utf-16-le",
    rb"\xfe\xff|(\0[^\0]){2}": "utf-16-be",
}
_DECLARED = re.compile(rb"\s*<\?xml[^>]{0,99}encoding=[\"']([\w.-]+)")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")


class Content(NamedTuple):
    text: str
    notes: list[Note]
    name: str
    """The file's own, also if an archive holds it."""
    delimiter: str | None = None
    """What separates the cells, if they come from a workbook."""


def read_text(path: FilePath, sheet: str | None = None) -> Content:
    with opened(path) as source:
        if source.workbook:
            text, notes = sheet_as_text(source.workbook, sheet, source.allowance)
            return Content(text, source.notes + notes, source.name, SEPARATOR)
        if sheet is not None:
            raise InputError("--sheet is for Excel workbooks, but this is none")
        _refuse_binary(head := source.stream.read(_HEAD))
        text, notes = _decode(read_all(source.stream, source.allowance, head))
    return Content(_plain(text), source.notes + notes, source.name)


def is_workbook(path: FilePath) -> bool:
    if not os.path.isfile(path):
        return False
    with suppress(InputError), opened(path) as source:
        return source.workbook is not None
    return False


def _refuse_binary(head: bytes) -> None:
    for signature, kind in _BINARY.items():
        if re.match(signature, head, re.DOTALL):
            raise unsupported(kind)
    if b"\0" in head and not any(re.match(signature, head) for signature in _WIDE):
        raise unsupported("a binary file")


def _plain(text: str) -> str:
    if "\0" in text:
        raise unsupported("a binary file")
    # Files that were joined end to end have byte-order marks inside, and DOS ends one in Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines without their outer blanks, numbered as an editor numbers them."""
    return enumerate(map(str.strip, text.split("\n")), 1)


def numbered_fields(text: str, comment: str | tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """The words of each line that is neither blank nor a comment."""
    for line, content in numbered_lines(text):
        if content and not content.startswith(comment):
            yield line, content.split()


def _decode(data: bytes) -> tuple[str, list[Note]]:
    for signature, encoding in _WIDE.items():
        if re.match(signature, data):
            try:
                return data.decode(encoding), []
            except UnicodeError:
                raise InputError(f"the {encoding.upper()} text is damaged or cut short") from None
    with suppress(UnicodeError):
        return data.decode(), []
    if declared := _DECLARED.match(data):
        with suppress(LookupError, UnicodeError):
            return data.decode(declared[1].decode()), []
    # A wrong code page misspells names, but leaves the shape of the network as it is.
    text, strays = _STRAY_BYTE.subn(_as_windows_1252, data.decode(errors="surrogateescape"))
    sentence = "Read {} as Windows-1252; if names look wrong, save the file as UTF-8."
    return text, note("encoding", strays, "non-UTF-8 byte", sentence)


def _as_windows_1252(stray: re.Match[str]) -> str:
    byte = stray[0].encode(errors="surrogateescape")
    return byte.decode("cp1252", "ignore") or byte.decode("latin-1")
