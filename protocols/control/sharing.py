"""Programs that share each message, and so all run at full speed.

What the first program says alone travels as it is, unless it is a plain tuple. Any other message
is a tuple: a bit mask of the programs that are silent, then what each of the others says.
"""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from math import inf
from typing import Any

from congest_actors import (
    BandwidthExceeded,
    ChannelFull,
    Inbox,
    InputError,
    InvalidMessage,
    Node,
    OutOfStep,
    message_bits,
)
from congest_actors.protocols.control.lane import Lane
from congest_actors.protocols.control.lockstep import Program, T
from congest_actors.protocols.control.stand_ins import require_in_step

Shares = Sequence[float | None]
"""Each program's bits in a message. Those with None divide what is left."""

SMALLEST_MESSAGE = message_bits(None)


def shared_bits(node: Node, programs: int) -> float:
    """The bits of a message that so many programs have between them."""
    return node.bandwidth - _framing_bits(programs)


@cache
def _framing_bits(programs: int) -> int:
    all_speak = 0, *[None] * programs
    last_is_silent = 1 << programs - 1, *[None] * (programs - 1)
    return max(map(message_bits, (all_speak, last_is_silent))) - programs * SMALLEST_MESSAGE


class _Share(Lane[T]):
    """Holds back the program's sends, for the driver to bundle."""

    __slots__ = ("_position", "inbox", "outbox", "to_all")

    def __init__(self, host: Node, program: Program[T], position: int, bits: float) -> None:
        self._position = position
        self.inbox: dict[int, Any] | None = None
        self.outbox: dict[int, object] | None = None
        self.to_all = False
        """Whether the outbox is one broadcast."""
        super().__init__(host, program, bits)

    def send(self, port: int, message: object) -> None:
        if not (hasattr(port, "__index__") and 0 <= port < len(self.weights)):
            self.refuse(InvalidMessage, f"no such port among {len(self.weights)}", port)
        self._check(port, message)
        if self.outbox is None:
            self.outbox, self.to_all = {port: message}, False
        elif port in self.outbox:
            self.refuse(ChannelFull, ChannelFull.SECOND, port)
        else:
            self.outbox[port] = message

    def broadcast(self, message: object) -> None:
        if self.outbox:
            self.refuse(ChannelFull, ChannelFull.SECOND, min(self.outbox))
        if self.weights:
            self._check(0, message)
            self.outbox, self.to_all = dict.fromkeys(range(len(self.weights)), message), True

    def phase(self, name: str) -> AbstractContextManager[None]:
        return nullcontext() if self._position else self._host.phase(name)

    def show(self, **state: object) -> None:
        if not self._position:
            self._host.show(**state)

    def require_in_step(self, protocol: str) -> None:
        if self.outbox:
            self.refuse(OutOfStep, OutOfStep.in_flight(protocol), min(self.outbox))
        require_in_step(self._host, f"{protocol} (in program {self._position})")

    def _check(self, port: int, message: object) -> None:
        try:
            bits = message_bits(message)
        except InputError as error:
            self.refuse(InvalidMessage, str(error), port)
        if bits > self.bandwidth:
            problem = f"a message of {bits} bits exceeds its program's share of {self.bandwidth}"
            self.refuse(BandwidthExceeded, problem, port)


async def share(
    node: Node, programs: Sequence[Program[T]], shares: Shares, *, racing: bool = False
) -> dict[int, T]:
    """The outputs by position: of all programs, or, if `racing`, of the first to return."""
    lanes: list[_Share[T]] = []
    start, now, wake_all = node.round, 0, True
    try:
        for position, bits in enumerate(_divide(node.bandwidth, len(programs), tuple(shares))):
            lanes.append(_Share(node, programs[position], position, bits))
        inbox: Inbox | None = None
        while True:
            deadline, speakers, running = None, 0, False
            for lane in lanes:
                if lane.running and (lane.inbox or lane.deadline == now or wake_all):
                    mail, lane.inbox, lane.round = lane.inbox, None, now
                    if rest := lane.run(None if inbox is None else mail or {}):
                        await rest
                    if racing and not lane.running:
                        lane.require_in_step("the end of race")
                        return {lanes.index(lane): lane.output}
                    speakers += lane.outbox is not None
                running |= lane.running
                if lane.deadline is not None and (deadline is None or lane.deadline < deadline):
                    deadline = lane.deadline
            if speakers:
                _post(node, lanes, speakers)
            if not running:
                return {position: lane.output for position, lane in enumerate(lanes)}
            if inbox := await node.receive(deadline and start + deadline):
                _hand_out(inbox, lanes)
            # No mail and no deadline is the silence, which all programs hear.
            now, wake_all = node.round - start, not (inbox or deadline)
    finally:
        for lane in lanes:
            lane.close()


@cache
def _divide(bandwidth: float, count: int, shares: tuple[float | None, ...]) -> tuple[float, ...]:
    declared = [bits for bits in shares if bits is not None]
    if len(shares) != count or not all(type(bits) is int or bits == inf for bits in declared):
        raise InputError(f"shares needs a number of bits or None for each program, not {shares}")
    room = bandwidth - _framing_bits(count)
    rest = inf if room == inf else (room - sum(declared)) // max(1, count - len(declared))
    divided = tuple(rest if bits is None else bits for bits in shares)
    if not rest >= 0 or min(divided) < SMALLEST_MESSAGE:
        raise InputError(
            f"the shares {shares} do not fit: each needs {SMALLEST_MESSAGE} bits or more,"
            f" and a bandwidth of {bandwidth} leaves {room} for {count} programs"
        )
    return divided


def _post(node: Node, lanes: Sequence[_Share[Any]], speakers: int) -> None:
    everyone = (1 << len(lanes)) - 1
    bundles: dict[int, list[Any]] = {}
    for position, lane in enumerate(lanes):
        if (outbox := lane.outbox) is None:
            continue
        lane.outbox = None
        if speakers > 1:
            for port, message in outbox.items():
                bundle = bundles.setdefault(port, [everyone])
                bundle[0] ^= 1 << position
                bundle.append(message)
            continue
        silent = everyone ^ 1 << position
        for port, message in outbox.items():
            if position or type(message) is tuple:
                message = silent, message
            if lane.to_all:
                return node.broadcast(message)
            node.send(port, message)
    for port, bundle in bundles.items():
        bare = bundle[0] == everyone - 1 and type(bundle[1]) is not tuple
        node.send(port, bundle[1] if bare else tuple(bundle))
    return None


def _hand_out(inbox: Inbox, lanes: Sequence[_Share[Any]]) -> None:
    for port, bundle in inbox.items():
        if type(bundle) is not tuple:
            bundle = ~1, bundle
        silent, item = bundle[0], 1
        for lane in lanes:
            if not silent & 1:
                if lane.inbox is None:
                    lane.inbox = {port: bundle[item]}
                else:
                    lane.inbox[port] = bundle[item]
                item += 1
            silent >>= 1
