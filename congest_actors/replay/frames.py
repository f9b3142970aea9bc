"""A run cut into frames, which grow longer as the run does, so that they fit a budget."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping
from itertools import accumulate, pairwise
from typing import Any

import attrs

FRAMES_AFTER_THINNING = 4000
LANDMARK_ADVANTAGE = 16
"""A frame that ends in a landmark may be this many times shorter than the others."""

compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


@attrs.define
class Frame:
    """What happened in the rounds from `first` to `last`, of which `busy` were not idle.

    An arc is a directed edge, numbered by its receiver and then the receiver's port.

    loads: the number of messages on each arc.
    shown: the last value that each node showed, by key.
    mail: for a single round, its messages as (bits, type, fields), and which one each arc had.
    landmark: most nodes showed something in the last round, as they do when a phase ends.
    extras: what few runs have. "news" is each node's last, as (round, count, some of it), and
        "weights" each changed arc's last, as (round, weight). With `mail`, "late" has the rounds
        that an arc's message takes.
    lost: how many of each arc's messages a fault took.
    """

    first: int
    last: int
    busy: int
    loads: Counter[int]
    shown: dict[str, dict[int, Any]]
    landmark: bool
    mail: list[Any] | None = None
    extras: dict[str, dict[int, Any]] = attrs.Factory(dict)
    lost: Counter[int] = attrs.Factory(Counter)

    def extend(self, later: "Frame") -> None:
        self.last, self.landmark = later.last, later.landmark
        self.busy += later.busy
        self.loads.update(later.loads)
        self.lost.update(later.lost)
        for own, fresh in (self.shown, later.shown), (self.extras, later.extras):
            for key, values in fresh.items():
                own.setdefault(key, {}).update(values)

    def events(self) -> int:
        return self.loads.total() + sum(map(len, (*self.shown.values(), *self.extras.values())))

    def to_text(self) -> str:
        rounds, loads = (self.first, self.last, self.busy), _columns(self.loads)
        parts = [*rounds, loads, _tables(self.shown), int(self.landmark), self.mail]
        if extras := {**self.extras, "lost": self.lost} if self.lost else self.extras:
            parts.append(_tables(extras))
        return compact(parts)

    @classmethod
    def from_text(cls, text: str) -> "Frame":
        first, last, busy, loads, shown, landmark, mail, *rest = json.loads(text)
        shown, extras = _mappings(shown), _mappings(rest[0]) if rest else {}
        loads, lost = Counter(_mapping(*loads)), Counter(extras.pop("lost", {}))
        return cls(first, last, busy, loads, shown, landmark, mail, extras, lost)


class Reel:
    """Frames as JSON text, in at most `budget` characters. Counts and final states stay exact."""

    def __init__(self, budget: int) -> None:
        self._budget = budget
        self._events_per_frame = 1
        self._clear()

    def add(self, frame: Frame) -> None:
        self._append(frame)
        if self._size > self._budget:
            # With room to spare, so that thinning stays rare.
            while self._size > self._budget * 3 / 4 and len(self._closed) > 1:
                self._thin()

    def texts(self) -> list[str]:
        return [*self._closed, self._open.to_text()] if self._open else self._closed

    def _clear(self) -> None:
        self._closed: list[str] = []
        self._open: Frame | None = None
        self._size = self._events = self._open_events = 0

    def _append(self, frame: Frame) -> None:
        self._open_events += frame.events()
        if self._open:
            self._open.extend(frame)
        else:
            self._open = frame
        advantage = LANDMARK_ADVANTAGE if frame.landmark else 1
        if self._open_events * advantage >= self._events_per_frame:
            self._closed.append(self._open.to_text())
            self._size += len(self._closed[-1])
            self._events += self._open_events
            self._open, self._open_events = None, 0

    def _thin(self) -> None:
        texts = self.texts()
        even_share = self._events // FRAMES_AFTER_THINNING
        self._events_per_frame = max(3 * self._events_per_frame, even_share)
        self._clear()
        for text in texts:
            self._append(Frame.from_text(text))


def _tables(tables: Mapping[str, Mapping[int, Any]]) -> dict[str, Any]:
    return {key: _columns(tables[key]) for key in sorted(tables)}


def _mappings(tables: Mapping[str, Any]) -> dict[str, dict[int, Any]]:
    return {key: _mapping(*columns) for key, columns in tables.items()}


def _columns(values: Mapping[int, Any]) -> tuple[list[int], list[Any]]:
    """The gaps between the keys, which are shorter than the keys, and the values."""
    keys = sorted(values)
    return [key - before for before, key in pairwise([0, *keys])], [values[key] for key in keys]


def _mapping(gaps: Iterable[int], values: Iterable[Any]) -> dict[int, Any]:
    return dict(zip(accumulate(gaps), values, strict=True))
