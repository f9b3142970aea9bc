"""Counting rounds, messages and bits, in total and per phase."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import inf

import attrs

NO_PHASE = "(no phase)"


@attrs.frozen
class PhaseCost:
    """The `rounds`, `messages` and `bits` of one phase, without those of the phases inside it.

    In its `name`, nested ones join with `/`.
    """

    name: str
    rounds: int
    messages: int
    bits: int


@attrs.frozen
class Span:
    """The rounds after `start`, up to and including `end`, were charged to `phase`."""

    phase: str
    start: int
    end: int


@attrs.frozen
class Cost:
    """What a run cost.

    Attributes:
        rounds: The last round in which a node ran.
        messages, bits: All that was sent, also if it was lost.
        max_message_bits: The size of the longest message.
        bandwidth_bits: Its limit: an int, or `math.inf` in the LOCAL model.
        phases: A `PhaseCost` for each. They add up to the totals.
        timeline: The stretches of rounds, each with its `phase`, `start` and `end`. It is empty for
            a network that was given news and has no observers, whose memory must not grow.
    """

    rounds: int
    messages: int
    bits: int
    max_message_bits: int
    bandwidth_bits: float
    phases: tuple[PhaseCost, ...]
    timeline: tuple[Span, ...] = attrs.field(repr=False)


@attrs.define(eq=False)
class Account:
    """The running totals of one phase."""

    name: str
    opened: int
    messages: int = 0
    bits: int = 0
    inner: dict[str, "Account"] = attrs.Factory(dict)


Moves = dict[tuple[int, str, str], int]
"""How many nodes went from one phase to another, by round."""


@attrs.define(eq=False)
class Timeline:
    """Charges each round up to `now` to the named phase in which most nodes waited for it."""

    now: int = 0
    rounds: Counter[str] = attrs.Factory(Counter)
    occupied: Counter[str] = attrs.Factory(Counter)
    spans: list[Span] | None = attrs.Factory(list)
    """None for a service, whose past must not fill the memory."""

    def advanced(self, all_moves: Iterable[Moves], until: int) -> "Timeline":
        changes = {self.now: Counter[str]()}
        for moves in all_moves:
            for (round, origin, destination), nodes in moves.items():
                change = changes.setdefault(round, Counter())
                change[origin] -= nodes
                change[destination] += nodes

        rounds, occupied, spans = self.rounds.copy(), self.occupied.copy(), list(self.spans or ())
        for start, end in pairwise([*sorted(r for r in changes if r < until), until]):
            del changes[start][NO_PHASE]
            occupied += changes[start]
            phase = max(sorted(occupied), key=occupied.__getitem__, default=NO_PHASE)
            rounds[phase] += end - start
            if spans and spans[-1].phase == phase:
                start = spans.pop().start
            spans.append(Span(phase, start, end))
        return Timeline(until, rounds, occupied, None if self.spans is None else spans)


@attrs.define(eq=False)
class Ledger:
    """The running totals of some of a run's nodes. `total_cost` adds ledgers up."""

    accounts: dict[str, Account] = attrs.Factory(lambda: {NO_PHASE: Account(NO_PHASE, 0)})
    last_round: int = 0
    max_message_bits: int = 0
    moves: Moves = attrs.Factory(lambda: defaultdict(int))
    past: Timeline = attrs.Factory(Timeline)

    def fold(self) -> None:
        """Forget the moves of past rounds. Only for a ledger that has all nodes of its run."""
        self.past = self.past.advanced([self.moves], self.last_round)
        for move in [move for move in self.moves if move[0] < self.last_round]:
            del self.moves[move]

    def open(self, outer: Account, name: str, round: int) -> Account:
        """The account of a phase that is entered from `outer` for the first time."""
        path = name if outer.name == NO_PHASE else f"{outer.name}/{name}"
        outer.inner[name] = self.accounts.setdefault(path, Account(path, round))
        return outer.inner[name]

    def move(self, origin: Account, destination: Account, round: int) -> None:
        self.moves[round, origin.name, destination.name] += 1


def json_bandwidth(bandwidth: float) -> float | None:
    """JSON has no infinity, so the LOCAL model's bandwidth is null."""
    return None if bandwidth == inf else bandwidth


def total_cost(ledgers: Sequence[Ledger], bandwidth: float) -> Cost:
    last_round = max(ledger.last_round for ledger in ledgers)
    timeline = ledgers[0].past.advanced((ledger.moves for ledger in ledgers), last_round)
    rounds, messages, bits = timeline.rounds, Counter[str](), Counter[str]()
    accounts = [account for ledger in ledgers for account in ledger.accounts.values()]
    for account in sorted(accounts, key=lambda account: (account.opened, account.name)):
        messages[account.name] += account.messages
        bits[account.name] += account.bits
    return Cost(
        rounds=last_round,
        messages=messages.total(),
        bits=bits.total(),
        max_message_bits=max(ledger.max_message_bits for ledger in ledgers),
        bandwidth_bits=bandwidth,
        phases=tuple(
            PhaseCost(name, rounds[name], messages[name], bits[name])
            for name in messages
            if rounds[name] or messages[name]
        ),
        timeline=tuple(timeline.spans or ()),
    )
