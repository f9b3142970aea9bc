"""The one place where bytes become text: unpacked, decoded, and with plain line ends."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import suppress

from congest_actors.errors import InputError
from congest_actors.graphs.limits import MAX_BYTES, MAX_EXPANSION
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.records import note
from congest_actors.model.graph import Note

FilePath = str | os.PathLike[str]

_CHUNK = 2**20
_GZIP = b"\x1f\x8b"
_BINARY = {
    rb"PK\x03\x04": "a zip archive or a spreadsheet workbook",
    rb"\xd0\xcf\x11\xe0": "an Excel workbook",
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


def read_text(path: FilePath) -> tuple[str, list[Note]]:
    data = _read_bytes(path)
    for signature, kind in _BINARY.items():
        if re.match(signature, data, re.DOTALL):
            raise unsupported(kind)
    text, notes = _decode(data)
    if "\0" in text:
        raise unsupported("a binary file")
    # Files that were joined end to end have byte-order marks inside, and DOS ends one in Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if not text or text.isspace():
        raise InputError("the file is empty")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"), notes


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Lines without their outer blanks, numbered as an editor numbers them."""
    return enumerate(map(str.strip, text.split("\n")), 1)


def numbered_fields(text: str, comment: str | tuple[str, ...]) -> Iterator[tuple[int, list[str]]]:
    """The words of each line that is neither blank nor a comment."""
    for line, content in numbered_lines(text):
        if content and not content.startswith(comment):
            yield line, content.split()


def _read_bytes(path: FilePath) -> bytes:
    try:
        with open(path, "rb") as file:
            _check_length(os.fstat(file.fileno()).st_size)
            data = bytearray()
            while chunk := file.read(_CHUNK):
                data += chunk
                _check_length(len(data))
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}") from None
    return _unpack(bytes(data)) if data.startswith(_GZIP) else bytes(data)


def _unpack(data: bytes) -> bytes:
    packed = io.BytesIO(data)
    unpacked = bytearray()
    try:
        with gzip.open(packed) as file:
            while chunk := file.read(_CHUNK):
                unpacked += chunk
                _check_length(len(unpacked))
                if len(unpacked) > 4 * _CHUNK + MAX_EXPANSION * packed.tell():
                    raise InputError(
                        f"the gzip data grows more than the limit of {MAX_EXPANSION} times; "
                        "unpack it yourself if it really is a network"
                    )
    except (OSError, EOFError, zlib.error):
        raise InputError("the gzip data is damaged or cut short") from None
    return bytes(unpacked)


def _check_length(length: int) -> None:
    if length > MAX_BYTES:
        raise InputError(f"the content is larger than the limit of {MAX_BYTES:,} bytes")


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
