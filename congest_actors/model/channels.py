"""Where nodes leave things during a round: their mail, their deadlines, and any error."""

from collections.abc import Awaitable, Callable, Collection
from heapq import heappush
from typing import Any, Protocol

import attrs

from congest_actors.errors import ModelViolation, blame_node
from congest_actors.model.job import Job
from congest_actors.model.news import Newsdesk
from congest_actors.model.node import Inbox
from congest_actors.model.result import Outcome
from congest_actors.model.roll_call import RollCall


class Sleeper(Protocol):
    _index: int
    _alarm: int | None


class Channels:
    """Nodes write here, and `Network` reads it between rounds.

    `park(index)` is the engine's way to suspend a node's program until it has an inbox for it.
    """

    is_limbo = False

    def __init__(
        self, job: Job[Any], park: Callable[[int], Awaitable[Inbox]], members: Collection[int]
    ) -> None:
        self.job = job
        self.park = park
        self.round = 0
        self.outcome = Outcome()
        self.ledger = self.outcome.ledger
        self.mail: dict[int, dict[int, Any]] = {}
        """What was sent this round, by receiver and receiver's port."""
        self.last_message: object = object()
        """It is immutable, so passing the same one on needs no second check."""
        self.last_bits = 0
        self.short_ints = 0
        """Ints of fewer bits than this are no larger than some message that has passed."""
        self.roll_call = RollCall(job.topology, members)
        self.running: dict[int, Any] = {}
        self.down: dict[int, Any] = {}
        """For each node that has crashed, the one that a restart would run."""
        self.news = Newsdesk(job, self.running, self.down)
        self.is_stray: Callable[[int], bool] = lambda index: False
        """The engine's word on whether a node's code runs outside its program, as a finaliser."""
        self.alarms: dict[int, list[Sleeper]] = {}
        self.failure: tuple[int, Exception] | None = None
        """This round's error with the lowest node index, so that order does not choose it."""
        self.failed: dict[int, Exception] = {}
        self._alarm_rounds: list[int] = []

    def add_alarm_round(self, round: int, node: Sleeper) -> None:
        self.alarms[round] = [node]
        heappush(self._alarm_rounds, round)

    def fail(self, index: int, error: Exception) -> None:
        """A node's program raised. The run ends with this round."""
        self.failed.setdefault(index, error)
        if self.failure is None or index < self.failure[0]:
            if not isinstance(error, ModelViolation):
                blame_node(error, self.job.topology.names[index], self.round)
            self.failure = index, error

    def violate(
        self, kind: type[ModelViolation], problem: str, index: int, port: int | None = None
    ) -> ModelViolation:
        violation = kind(problem, self.job.topology.names[index], self.round, port)
        self.fail(index, violation)
        return violation


class Limbo(Channels):
    """Takes what a crashed node's program does while it is unwound, where nobody reads it."""

    is_limbo = True

    def __init__(self, channels: Channels) -> None:
        super().__init__(attrs.evolve(channels.job, observers=()), channels.park, ())
        self.round = channels.round
