"""Progress on standard error: a live line on a terminal, and a line now and then in a log."""

from collections.abc import Mapping
from time import monotonic
from typing import Any

from rich.console import Console

from congest_actors.model.observer import Observer

SECONDS_BETWEEN_UPDATES = 0.2
SECONDS_BETWEEN_LOG_LINES = 5


class Progress(Observer):
    wants_detail = False

    def __init__(self, console: Console) -> None:
        self._console = console
        self._status = console.status("starting", refresh_per_second=4)
        self._pause = SECONDS_BETWEEN_UPDATES if console.is_terminal else SECONDS_BETWEEN_LOG_LINES
        self._began = monotonic()
        self._next_update = self._began + self._pause

    def __enter__(self) -> "Progress":
        self._status.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._status.stop()

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        if (now := monotonic()) >= self._next_update:
            self._next_update = now + self._pause
            self._say(f"round {round:,} after {now - self._began:.0f} s")

    def finished(self, result: object) -> None:
        self._status.update("checking the answer")

    def _say(self, text: str) -> None:
        if self._console.is_terminal:
            self._status.update(text)
        else:
            self._console.print(text)
