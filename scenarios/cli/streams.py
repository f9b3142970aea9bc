"""Standard streams whose reader may leave, as `head` does, without costing the run."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import TextIOWrapper
from typing import Any, TextIO


class _Forgiving:
    """A text stream that writes to nowhere after an error. It raises all but those `forgiven`."""

    def __init__(self, stream: TextIO, forgiven: type[OSError]) -> None:
        self._stream = stream
        self._forgiven = forgiven

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            # What is left in the buffer would fail again when Python exits.
            with open(os.devnull, "wb") as nowhere:
                os.dup2(nowhere.fileno(), self._stream.fileno())
            if not isinstance(error, self._forgiven):
                raise


@contextmanager
def forgiving_streams() -> Iterator[None]:
    """Results that cannot be stored, as on a full disk, are still an error. Notes never are."""
    with ExitStack() as stack:
        for name, forgiven in ("stdout", BrokenPipeError), ("stderr", OSError):
            usual = getattr(sys, name)
            if isinstance(usual, TextIOWrapper):  # Names and help are not all ASCII.
                usual.reconfigure(errors="backslashreplace")
            stream = usual or stack.enter_context(open(os.devnull, "w", encoding="utf-8"))
            stand_in = _Forgiving(stream, forgiven)
            setattr(sys, name, stand_in)
            stack.callback(_restore, name, stand_in, usual)
        yield


def _restore(name: str, stand_in: _Forgiving, usual: TextIO | None) -> None:
    with suppress(OSError):
        stand_in.flush()
    if getattr(sys, name) is stand_in:
        setattr(sys, name, usual)
