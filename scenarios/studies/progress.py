"""How far a long study has come, on standard error. A short one says nothing."""

import sys
from time import monotonic

QUIET_SECONDS = 2.0
SECONDS_BETWEEN_UPDATES = 0.2
SECONDS_BETWEEN_LOG_LINES = 10.0


class Progress:
    """A terminal or a notebook gets one line that is written over, and a log one now and then."""

    def __init__(self, total: int) -> None:
        self._total = total
        self._done = 0
        self._began = monotonic()
        self._next_update = self._began + QUIET_SECONDS
        self._is_live = sys.stderr.isatty() or type(sys.stderr).__module__.startswith("ipykernel")
        self._width = 0

    def __enter__(self) -> "Progress":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            print(" " * self._width, end="\r", file=sys.stderr, flush=True)

    def advance(self) -> None:
        self._done += 1
        if (now := monotonic()) < self._next_update:
            return
        text = f"done: {self._done:,} of {self._total:,} runs after {now - self._began:.0f} s"
        print(text, end="\r" if self._is_live else "\n", file=sys.stderr, flush=True)
        if self._is_live:
            self._width, self._next_update = len(text), now + SECONDS_BETWEEN_UPDATES
        else:
            self._next_update = now + SECONDS_BETWEEN_LOG_LINES
