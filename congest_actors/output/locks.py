"""Taking turns at a file that several processes read, extend and replace."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from congest_actors.output.files import hidden_beside

if sys.platform != "win32":
    import fcntl


@contextmanager
def sole_writer(path: str | os.PathLike[str]) -> Iterator[None]:
    """Wait until no other such block for `path` is open. A killed process holds no lock.

    Where the system or the folder allows no locks, the block runs without one.
    """
    target = Path(os.path.realpath(path))
    # The file itself cannot carry the lock, since it is replaced.
    lock = hidden_beside(target, "lock")
    descriptor = None
    with suppress(OSError):
        descriptor = _acquire(lock)
    try:
        yield
    finally:
        if descriptor is not None:
            with suppress(OSError):
                lock.unlink()
            os.close(descriptor)


def _acquire(lock: Path) -> int | None:
    while sys.platform != "win32":
        with lock.open("ab") as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            with suppress(FileNotFoundError):  # Its last holder may have removed it.
                if os.path.samestat(os.fstat(file.fileno()), lock.stat()):
                    return os.dup(file.fileno())
    return None
