"""What a gzip file or a zip archive holds, unpacked only as far as the limits allow."""

import gzip
import io
import os
import re
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import PurePosixPath
from typing import IO, NamedTuple, cast
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile, ZipInfo

from congest_actors.errors import InputError
from congest_actors.graphs.limits import MAX_BYTES, MAX_EXPANSION, MAX_PACKINGS
from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.records import note
from congest_actors.model.graph import Note

_CHUNK = 2**20
_CLUTTER = re.compile(
    r"(.*/)?(__MACOSX/.*|\.(?!\.?/).*|~\$.*|thumbs\.db|desktop\.ini"
    r"|([^/]*[\W_])?(read_?me|licen[cs]e|copying|citation|changelog|notes?|about|info)([\W_][^/]*)?"
    r"|.*(/|\.(md|rst|html?|pdf|docx?|rtf|bib|png|jpe?g|gif|svg|py|r|m|ipynb)))",
    re.IGNORECASE | re.DOTALL,
)
_OTHER_ZIPS = {
    "xl/workbook.bin": "a binary Excel workbook",
    "word/document.xml": "a Word document",
    "META-INF/manifest.xml": "an OpenDocument file",
}


class Source(NamedTuple):
    stream: IO[bytes]
    name: str
    notes: list[Note]
    allowance: int
    """The most bytes that may come of the file."""
    workbook: ZipFile | None = None


@contextmanager
def opened(path: str | os.PathLike[str]) -> Iterator[Source]:
    """The innermost file. Damage shows only on reading, so the block's errors are named here."""
    packing = None
    try:
        with ExitStack() as stack:
            stream: IO[bytes] = stack.enter_context(open(path, "rb"))
            check_length(size := os.fstat(stream.fileno()).st_size, MAX_BYTES)
            name, allowance = os.fspath(path), MAX_BYTES
            notes: list[Note] = []
            for depth in range(MAX_PACKINGS + 1):
                head = cast(io.BufferedReader, stream).peek(4)
                if not head.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")):
                    yield Source(stream, name, notes, allowance)
                    return
                if depth or not stream.seekable():
                    stream = io.BytesIO(data := read_all(stream, allowance))
                    size = size or len(data)
                allowance = _allowance(size)
                packing = "zip archive" if head.startswith(b"PK") else "gzip data"
                if packing == "gzip data":
                    stream = _gunzipped(stream, allowance)
                    continue
                archive = stack.enter_context(ZipFile(stream))
                if "xl/workbook.xml" in archive.namelist():
                    _check_members(archive.infolist(), allowance)
                    yield Source(stream, name, notes, allowance, archive)
                    return
                _check_members([member := _only_network(archive)], allowance)
                stream, name = stack.enter_context(archive.open(member)), member.filename
                notes += note("archive", 1, "file", f"Read {{}} of the archive, {quoted(name)}.")
            raise InputError(f"archives lie in each other deeper than the limit of {MAX_PACKINGS}")
    except InputError:
        raise
    except (OSError, EOFError, ValueError, NotImplementedError, zlib.error, BadZipFile) as error:
        if packing:
            raise InputError(f"the {packing} is damaged or cut short") from None
        raise InputError(f"cannot read it: {getattr(error, 'strerror', error)}") from None


def read_all(stream: IO[bytes], allowance: int, head: bytes = b"") -> bytes:
    data = bytearray(head)
    while chunk := stream.read(_CHUNK):
        data += chunk
        check_length(len(data), allowance)
    return bytes(data)


def check_length(length: int, allowance: int) -> None:
    if length > MAX_BYTES:
        raise InputError(f"the content is larger than the limit of {MAX_BYTES:,} bytes")
    if length > allowance:
        raise InputError(
            f"the packed data grows more than the limit of {MAX_EXPANSION} times; "
            "if it really is a network, save it as a plain file"
        )


def _allowance(packed: int) -> int:
    return min(MAX_BYTES, 4 * _CHUNK + MAX_EXPANSION * packed)


def _gunzipped(packed: IO[bytes], allowance: int) -> IO[bytes]:
    """gzip states no size, so its growth is watched from the start."""
    unpacked = io.BytesIO()
    with gzip.open(packed) as file:
        while unpacked.write(file.read(_CHUNK)):
            check_length(unpacked.tell(), min(allowance, _allowance(packed.tell())))
    unpacked.seek(0)
    return io.BufferedReader(unpacked)


def _only_network(archive: ZipFile) -> ZipInfo:
    for name, kind in _OTHER_ZIPS.items():
        if name in archive.namelist():
            raise unsupported(kind)
    files = [member for member in archive.infolist() if member.file_size]
    members = [member for member in files if not _CLUTTER.fullmatch(member.filename[-300:])]
    paths = {member: PurePosixPath(member.filename) for member in members}
    # Beside `karate.gml`, a `karate.txt` describes it.
    stems = {path.stem for path in paths.values() if path.suffix != ".txt"}
    members = [m for m, path in paths.items() if path.suffix != ".txt" or path.stem not in stems]
    if len(members) == 1 or len(files) == 1:
        return (members or files)[0]
    problem = "several files that may be the network" if members else "no network"
    names = listed([member.filename for member in members or files]) or "nothing"
    raise InputError(f"the zip archive holds {problem}: it has {names}; unpack the one to read")


def _check_members(members: list[ZipInfo], allowance: int) -> None:
    """`zipfile` stops at a member's declared size, but only these methods unpack piece by piece."""
    check_length(sum(member.file_size for member in members), allowance)
    for member in members:
        if member.flag_bits & 1 or member.compress_type not in (ZIP_STORED, ZIP_DEFLATED):
            problem = "has a password" if member.flag_bits & 1 else "is packed in an unusual way"
            raise InputError(f"{quoted(member.filename)} {problem}; unpack it yourself")
