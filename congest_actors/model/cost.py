"""Counting rounds, messages and bits, in total and per phase."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from math import inf

import attrs

NO_PHASE = "(no phase)"


@attrs.frozen
class PhaseCost:
    """The cost of one phase, without that of the phases inside it. Nested names join with `/`."""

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
    """What a run cost. The phases add up to the totals."""

    rounds: int
    messages: int
    bits: int
    max_message_bits: int
    bandwidth_bits: float
    """An int, or `math.inf` in the LOCAL model."""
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


@attrs.define(eq=False)
class Ledger:
    """The running totals of some of a run's nodes. `total_cost` adds ledgers up."""

    accounts: dict[str, Account] = attrs.Factory(lambda: {NO_PHASE: Account(NO_PHASE, 0)})
    last_round: int = 0
    max_message_bits: int = 0
    moves: dict[tuple[int, str, str], int] = attrs.Factory(lambda: defaultdict(int))
    """How many nodes went from one phase to another, by round."""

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
    timeline = _timeline(ledgers, last_round)
    rounds, messages, bits = Counter[str](), Counter[str](), Counter[str]()
    for span in timeline:
        rounds[span.phase] += span.end - span.start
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
        timeline=timeline,
    )


def _timeline(ledgers: Sequence[Ledger], last_round: int) -> tuple[Span, ...]:
    """Charge each round to the named phase in which most nodes waited for it."""
    changes = {0: Counter[str]()}
    for ledger in ledgers:
        for (round, origin, destination), nodes in ledger.moves.items():
            change = changes.setdefault(round, Counter())
            change[origin] -= nodes
            change[destination] += nodes

    spans: list[Span] = []
    occupied = Counter[str]()
    for start, end in pairwise([*sorted(r for r in changes if r < last_round), last_round]):
        del changes[start][NO_PHASE]
        occupied += changes[start]
        phase = max(sorted(occupied), key=occupied.__getitem__, default=NO_PHASE)
        if spans and spans[-1].phase == phase:
            start = spans.pop().start
        spans.append(Span(phase, start, end))
    return tuple(spans)
