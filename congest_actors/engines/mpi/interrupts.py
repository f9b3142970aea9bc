"""Holding Ctrl-C back for a moment."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType


class InterruptShield:
    """Once `installed`, a Ctrl-C inside `with shield:` takes effect at the end of that block.

    A block that ends in an error drops it. Entering makes no system call, so it suits a hot loop.
    """

    def __init__(self) -> None:
        self._up = False
        self._held = False

    def __enter__(self) -> None:
        self._up = True

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        self._up = False
        if self._held:
            self._held = False
            if kind is None:
                signal.raise_signal(signal.SIGINT)

    @contextmanager
    def installed(self) -> Iterator[None]:
        usual = signal.getsignal(signal.SIGINT)
        if not callable(usual) or threading.current_thread() is not threading.main_thread():
            yield
            return

        def interrupt(number: int, frame: FrameType | None) -> None:
            if self._up:
                self._held = True
            else:
                usual(number, frame)

        signal.signal(signal.SIGINT, interrupt)
        try:
            yield
        finally:
            signal.signal(signal.SIGINT, usual)
