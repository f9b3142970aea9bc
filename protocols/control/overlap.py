"""Independent trials side by side, sharing each message, where the bandwidth has room for that."""

import types
from collections.abc import Awaitable, Callable, Coroutine, Generator
from contextlib import AbstractContextManager, ExitStack, closing, nullcontext
from typing import Any

import attrs

from congest_actors import Inbox, Node, message_bits
from congest_actors.protocols.control.lockstep import T

Trial = Callable[[Node, int], Coroutine[Any, Any, T]]


@attrs.frozen
class _Widest:
    """The largest message that a trial sends."""

    first: int
    second: int
    third: int


async def repeat(node: Node, trial: Trial[T], count: int) -> list[T]:
    """The results of `trial(node, 0)`, `trial(node, 1)`, …, run as many at a time as fit."""
    width = _lanes_that_fit(node, count)
    results: list[T] = []
    if width < 2:
        for number in range(count):
            results.append(await trial(node, number))
        return results
    with node.phase("overlapped trials"):
        for first in range(0, count, width):
            numbers = range(first, min(first + width, count))
            results += await _together(node, trial, numbers)
    return results


def _lanes_that_fit(node: Node, wanted: int) -> int:
    word = 2**node.word_bits - 1
    widest = _Widest(word, word, word)
    lanes = 1
    while lanes < wanted:
        if message_bits((2 ** (lanes + 1) - 1, *[widest] * (lanes + 1))) > node.bandwidth:
            break
        lanes += 1
    return lanes


class _Lane:
    """Stands in for the node in one trial: it holds back sends, and reports its deadline."""

    def __init__(self, node: Node) -> None:
        self.outbox: dict[int, object] = {}
        self.inbox: dict[int, object] = {}
        self.deadline: int | None = None
        self._node = node
        self.id, self.input, self.weights = node.id, node.input, node.weights
        self.n, self.ports, self.rng = node.n, node.ports, node.rng
        self.word_bits, self.bandwidth = node.word_bits, node.bandwidth

    @property
    def round(self) -> int:
        return self._node.round

    def send(self, port: int, message: object) -> None:
        assert port not in self.outbox, "a trial sent twice on one port"
        self.outbox[port] = message

    def broadcast(self, message: object) -> None:
        for port in self._node.ports:
            self.send(port, message)

    @types.coroutine
    def receive(self, until: int | None = None) -> Generator[None, None, Inbox]:
        self.deadline = until
        yield
        inbox, self.inbox = self.inbox, {}
        return inbox

    def next_round(self) -> Awaitable[Inbox]:
        return self.receive(self._node.round + 1)

    def phase(self, name: str) -> AbstractContextManager[None]:
        return nullcontext()

    def show(self, **state: object) -> None:
        """Several trials' states at once would tell no story."""


async def _together(node: Node, trial: Trial[T], numbers: range) -> list[T]:
    """A message on the wire is a bit mask of the lanes that speak, then what each says."""
    lanes = [_Lane(node) for _ in numbers]
    results: dict[int, T] = {}
    with ExitStack() as stack:
        running = {
            position: stack.enter_context(closing(trial(lanes[position], number)))
            for position, number in enumerate(numbers)
        }
        due = list(running)
        while True:
            for position in due:
                try:
                    running[position].send(None)
                except StopIteration as stop:
                    results[position] = stop.value
                    del running[position]
            _send_bundles(node, lanes, due)
            if not running:
                return [results[position] for position in sorted(results)]
            deadlines = [lanes[position].deadline for position in running]
            _unpack(await node.receive(min(filter(None, deadlines), default=None)), lanes)
            due = [p for p in running if lanes[p].inbox or lanes[p].deadline == node.round]


def _send_bundles(node: Node, lanes: list[_Lane], speakers: list[int]) -> None:
    bundles: dict[int, list[Any]] = {}
    for position in speakers:
        for port, message in lanes[position].outbox.items():
            bundle = bundles.setdefault(port, [0])
            bundle[0] |= 1 << position
            bundle.append(message)
        lanes[position].outbox.clear()
    for port, bundle in bundles.items():
        node.send(port, tuple(bundle))


def _unpack(inbox: Inbox, lanes: list[_Lane]) -> None:
    for port, (mask, *messages) in inbox.items():
        speakers = (lane for position, lane in enumerate(lanes) if mask >> position & 1)
        for lane, message in zip(speakers, messages, strict=True):
            lane.inbox[port] = message
