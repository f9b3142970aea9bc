"""Output files appear whole or not at all."""

import io
import json
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, Any

from congest_actors.errors import InputError, blame_of

_drafts: set[Path] = set()


@contextmanager
def atomic_write(path: str | os.PathLike[str], *, binary: bool = False) -> Iterator[IO[Any]]:
    """Open a draft that replaces `path` once the block has ended without an error."""
    target, draft = Path(os.path.realpath(path)), None
    try:
        if (stream := _stream_at(path)) is None:
            draft = _draft_for(target)
            _drafts.add(draft)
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
            _drafts.discard(draft)


@contextmanager
def patient_write(path: str | os.PathLike[str]) -> Iterator[IO[str]]:
    """`atomic_write` for a long job, which an error in writing ends only once the job is done."""
    errors: list[OSError] = []

    class Patient(io.StringIO):
        def write(self, text: str) -> int:
            try:
                return len(text) if errors else int(file.write(text))
            except OSError as error:
                errors.append(error)
                return len(text)

    with atomic_write(path) as file:
        yield Patient()
        if errors:
            raise errors[0]


def require_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, rather than after a long run, by trying what `atomic_write` will do."""
    try:
        with suppress(FileNotFoundError):
            if stat.S_ISDIR(os.stat(path).st_mode):
                raise InputError(f"cannot write {path}: it is a folder")
            if not os.access(path, os.W_OK):
                raise InputError(f"cannot write {path}: it is read-only")
            if _redirected_to(path) or not os.path.isfile(path):
                return
        draft = _draft_for(Path(os.path.realpath(path)))
        try:
            draft.touch()
        finally:
            draft.unlink(missing_ok=True)
    except (FileNotFoundError, PermissionError):
        raise InputError(f"cannot write {path}: its folder is missing or read-only") from None
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None


def remove_drafts() -> None:
    """For a process that is about to end without unwinding."""
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()


def hidden_beside(target: Path, ending: str) -> Path:
    """A name that is legal however long the target's is."""
    return target.with_name(f".{target.name[:50]}.{ending}")


def _draft_for(target: Path) -> Path:
    return hidden_beside(target, f"{os.urandom(4).hex()}.draft")


def _stream_at(path: str | os.PathLike[str]) -> int | None:
    """A descriptor for what must not be replaced: a device, a pipe, or redirected output."""
    try:
        if descriptor := _redirected_to(path):
            return os.dup(descriptor)
    except FileNotFoundError:
        return None
    return None if os.path.isfile(path) else os.open(path, os.O_WRONLY)


def _redirected_to(path: str | os.PathLike[str]) -> int | None:
    status = os.stat(path)
    for descriptor in 1, 2:
        with suppress(OSError):
            if os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


def _opened(file: Any, binary: bool) -> IO[Any]:
    return open(file, "wb") if binary else open(file, "w", encoding="utf-8", newline="")


def read_json(path: str | os.PathLike[str], kind: str) -> Any:
    try:
        return json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"{path} is damaged, or not {kind}: it is not JSON ({error})") from None
