"""Rows reach their file in batches, so that saving takes a small share of a study of any size."""

from threading import Lock, Timer
from time import thread_time

from congest_actors.scenarios.studies.columns import Row
from congest_actors.scenarios.studies.table import Table

LEAST_SECONDS_BETWEEN_SAVES = 1.0
PAUSES_FOR_ONE_SAVE = 10
"""The pause is at least so many times as long as the last save took."""


class Saver:
    """A thread saves each batch, since the next run may take hours. Leaving saves the rest."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._unsaved: list[Row] = []
        self._pause = LEAST_SECONDS_BETWEEN_SAVES
        self._timer: Timer | None = None
        self._lock = Lock()
        self._broken = False

    def __enter__(self) -> "Saver":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._timer:
            self._timer.cancel()
        self._save()

    def add(self, row: Row) -> None:
        with self._lock:
            self._unsaved.append(row)
            if self._timer is None:
                self._timer = Timer(self._pause, self._save_in_background)
                self._timer.start()
        if self._broken:  # Again, and here, where an error ends the study.
            self._save()

    def _save_in_background(self) -> None:
        try:
            self._save()
        except Exception:
            self._broken = True

    def _save(self) -> None:
        with self._lock:
            began, self._timer = thread_time(), None
            if self._unsaved:
                self._table.save(self._unsaved)
            self._unsaved, self._broken = [], False
            spent = thread_time() - began
            self._pause = max(LEAST_SECONDS_BETWEEN_SAVES, PAUSES_FOR_ONE_SAVE * spent)
