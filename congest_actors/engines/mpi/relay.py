"""Carrying what happens on every rank to the observers, which are on rank 0."""

import pickle
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from congest_actors.model.network import in_port_order
from congest_actors.model.observer import Observer
from congest_actors.output.jsonable import jsonable

Call = tuple[str, int, Any, dict[str, bytes] | None]
Sights = tuple[list[Call], dict[int, dict[int, Any]]]
"""One round on one rank: the calls of other methods, and the mail that was sent."""


class Relay(Observer):
    """Watches one rank's nodes. It keeps copies, because programs and engines go on to change."""

    def __init__(self) -> None:
        self._calls: list[Call] = []
        self._mail: dict[int, dict[int, Any]] = {}

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        self._calls.append(("shown", round, node, {key: _packed(state[key]) for key in state}))

    def woke(self, round: int, nodes: Collection[int]) -> None:
        self._calls.append(("woke", round, list(nodes), None))

    def returned(self, round: int, node: int) -> None:
        self._calls.append(("returned", round, node, None))

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        self._mail = {receiver: dict(inbox) for receiver, inbox in mail.items()}

    def take(self) -> Sights:
        sights = self._calls, self._mail
        self._calls, self._mail = [], {}
        return sights


class Glimpses(Observer):
    """For an observer that wants no detail: what rank 0's own nodes show, which costs nothing."""

    def __init__(self, observer: Observer) -> None:
        self._observer = observer

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        self._observer.shown(round, node, state)


def retell(observers: Sequence[Observer], sights: Sequence[Sights], ended: int | None) -> None:
    """Show the observers all ranks' sights. `ended` is the round, if one has just ended well."""
    mail: dict[int, dict[int, Any]] = {}
    for calls, sent in sights:
        for method, round, nodes, state in calls:
            shown = [] if state is None else [{key: pickle.loads(state[key]) for key in state}]
            for observer in observers:
                getattr(observer, method)(round, nodes, *shown)
        merge_mail(mail, sent)
    if ended is not None:
        for observer in observers:
            observer.round_ended(ended, mail)


def _packed(value: object) -> bytes:
    """What cannot travel goes as a trace would have it, since `show` must not affect a run."""
    try:
        pickle.loads(packed := pickle.dumps(value))
    except Exception:
        return pickle.dumps(jsonable(value))
    return packed


def merge_mail(mail: dict[int, dict[int, Any]], more: dict[int, dict[int, Any]]) -> None:
    """Add `more` to `mail`. Inboxes that were in port order stay so."""
    for receiver, inbox in more.items():
        mail[receiver] = in_port_order(mail[receiver] | inbox) if receiver in mail else inbox
