"""Carrying what happens on every rank to the observers, which are on rank 0."""

import pickle
from collections.abc import Mapping, Sequence
from typing import Any

from congest_actors.engines.packing import pack
from congest_actors.model.network import in_port_order
from congest_actors.model.observer import Observer

Sights = tuple[list[bytes], dict[int, dict[int, Any]]]
"""One round on one rank: the calls of `show`, and the mail that was sent."""


class Relay(Observer):
    """Watches one rank's nodes. It keeps copies, because programs and engines go on to change."""

    def __init__(self) -> None:
        self._shown: list[bytes] = []
        self._mail: dict[int, dict[int, Any]] = {}

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        self._shown.append(pack((round, node, state)))

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        self._mail = {receiver: dict(inbox) for receiver, inbox in mail.items()}

    def take(self) -> Sights:
        sights = self._shown, self._mail
        self._shown, self._mail = [], {}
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
    for shown, sent in sights:
        for call in map(pickle.loads, shown):
            for observer in observers:
                observer.shown(*call)
        merge_mail(mail, sent)
    if ended is not None:
        for observer in observers:
            observer.round_ended(ended, mail)


def merge_mail(mail: dict[int, dict[int, Any]], more: dict[int, dict[int, Any]]) -> None:
    """Add `more` to `mail`. Inboxes that were in port order stay so."""
    for receiver, inbox in more.items():
        mail[receiver] = in_port_order(mail[receiver] | inbox) if receiver in mail else inbox
