"""Watching a run from outside: progress, traces and replays are built on this."""

from collections.abc import Collection, Mapping
from typing import Any, ClassVar, NamedTuple

from congest_actors.errors import InputError
from congest_actors.model.cost import Cost
from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup


class Failure(NamedTuple):
    error: Exception
    round: int
    nodes: list[int]
    """Those at fault."""


class Observer:
    """Override what you need. Nodes are given by index; see `Topology`. Change nothing you see."""

    wants_detail: ClassVar[bool] = True
    """If False, an engine may skip calls about nodes, and pass no mail, where that is faster."""

    def started(self, setup: Setup[Any]) -> None:
        """The run is about to start."""

    def woke(self, round: int, nodes: Collection[int]) -> None:
        """These are about to run. Some engines say so in several calls."""

    def returned(self, round: int, node: int) -> None:
        """A node's program has returned."""

    def heard(self, round: int, node: int, news: tuple[Any, ...]) -> None:
        """A node that listens is handed this news, as the round begins."""

    def reweighed(self, round: int, node: int, port: int, weight: int) -> None:
        """An edge has a new weight at both its ends, from this round on."""

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        """A node called `show`. Within a round, the order of nodes depends on the engine."""

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        """Nodes ran in `round` and sent `mail[receiver][receiver's port]`."""

    def finished(self, result: Result[Any]) -> None:
        """The run ended without an error."""

    def stopped(self, cost: Cost, failure: Failure | None) -> None:
        """The run ended with an error, or else its host closed it."""


def as_observer(given: Any) -> Observer:
    """Another object with some of these methods passes for one."""
    if isinstance(given, Observer):
        return given
    if isinstance(given, type) or not hasattr(given, "round_ended"):
        raise InputError(f"an observer must be an object such as Meter(), not {given!r}")
    observer = Observer()
    for name in vars(Observer):
        if not name.startswith("_") and hasattr(given, name):
            setattr(observer, name, getattr(given, name))
    return observer
