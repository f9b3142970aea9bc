"""Output files appear whole or not at all."""

import json
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from congest_actors.errors import InputError, blame_of


@contextmanager
def atomic_write(path: str | os.PathLike[str], *, binary: bool = False) -> Iterator[IO[Any]]:
    """Open a draft that replaces `path` once the block has ended without an error."""
    target, draft = Path(os.path.realpath(path)), None
    try:
        if (stream := _stream_at(path)) is None:
            draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.draft")
        with _opened(stream if draft is None else draft, binary) as file:
            if draft and target.exists():
                shutil.copymode(target, draft)
            yield file
            if draft:  # Or a power cut could leave the new name with no content.
                file.flush()
                os.fsync(file.fileno())
        if draft:
            draft.replace(target)
    except OSError as error:
        if blame_of(error):
            raise
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        if draft:
            with suppress(OSError):
                draft.unlink()


def _stream_at(path: str | os.PathLike[str]) -> int | None:
    """A descriptor for what must not be replaced: a device, a pipe, or redirected output."""
    try:
        status = os.stat(path)
    except FileNotFoundError:
        return None
    for descriptor in 1, 2:
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return os.dup(descriptor)
    return None if os.path.isfile(path) else os.open(path, os.O_WRONLY)


def _opened(file: Any, binary: bool) -> IO[Any]:
    return open(file, "wb") if binary else open(file, "w", encoding="utf-8", newline="")


def read_json(path: str | os.PathLike[str], kind: str) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or not {kind}: it is not JSON ({error})") from None
