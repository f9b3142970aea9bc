"""Progress on standard error: a live line on a terminal, and a line now and then in a log."""

from collections.abc import Mapping
from contextlib import suppress
from time import monotonic
from typing import Any

from rich.console import Console
from rich.live import Live
from rich.spinner import Spinner

from congest_actors.model.observer import Observer

SECONDS_BETWEEN_UPDATES = 0.2
SECONDS_BETWEEN_LOG_LINES = 5


class Progress(Observer):
    wants_detail = False

    def __init__(self, console: Console) -> None:
        self._console = console
        self._spinner = Spinner("dots", "starting", style="status.spinner")
        self._status = Live(self._spinner, console=console, transient=True, redirect_stdout=False)
        self._pause = SECONDS_BETWEEN_UPDATES if console.is_terminal else SECONDS_BETWEEN_LOG_LINES
        self._began = monotonic()
        self._next_update = self._began + self._pause
        self._ratios: dict[int, float] = {}

    def __enter__(self) -> "Progress":
        self._status.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._status.stop()

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        if "upper_bound" in state:
            upper, lower = state["upper_bound"], state.get("lower_bound")
            if isinstance(upper, int | float) and isinstance(lower, int | float) and lower > 0:
                with suppress(OverflowError):
                    self._ratios[node] = upper / lower

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        if (now := monotonic()) >= self._next_update:
            self._next_update = now + self._pause
            text = f"round {round:,} after {now - self._began:.0f} s"
            if self._ratios:
                text += f", upper over lower bound {max(self._ratios.values()):.7g}"
            self._say(text)

    def finished(self, result: object) -> None:
        self._spinner.update(text="checking the answer")

    def _say(self, text: str) -> None:
        if self._console.is_terminal:
            self._spinner.update(text=text)
        else:
            self._console.print(text)
