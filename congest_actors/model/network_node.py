"""The emulator's own `Node`, which checks and counts every send."""

from bisect import bisect_right
from collections.abc import Awaitable, Sequence
from contextlib import AbstractContextManager
from hashlib import blake2b
from operator import attrgetter
from random import Random
from typing import Any, NoReturn

import attrs

from congest_actors.errors import BandwidthExceeded, ChannelFull, InvalidMessage, ModelViolation
from congest_actors.model.argument_checks import is_whole
from congest_actors.model.channels import Channels, Limbo
from congest_actors.model.cost import NO_PHASE, Account
from congest_actors.model.delegation import delegate
from congest_actors.model.messages.encoding import (
    INT_BITS,
    TOO_DEEP,
    NeedsCopy,
    NoEncoding,
    bare_copy,
    size,
)
from congest_actors.model.node import Inbox, Node
from congest_actors.model.phases import Phase
from congest_actors.model.topology import Arcs

_NOTHING = object()


@attrs.define
class _Private:
    """What few programs need, and so is made on demand. A generator alone is 2.5 kB."""

    rng: Random | None = None
    storage: dict[Any, Any] | None = None
    arcs: tuple[Arcs, Arcs] | None = None
    """Once a host has changed a weight in a directed network."""


class NetworkNode(Node):
    __slots__ = (
        "_account",
        "_alarm",
        "_callers",
        "_channels",
        "_coroutine",
        "_draws",
        "_far_ports",
        "_index",
        "_last_sent",
        "_neighbours",
        "_private",
        "id",
        "input",
        "weights",
    )

    def __init__(self, channels: Channels, index: int) -> None:
        topology = channels.job.topology
        self.id: int = topology.ids[index]
        self.input: Any = channels.job.inputs.get(topology.names[index])
        self.weights: tuple[int, ...] = topology.weights[index]
        self._channels = channels
        self._index = index
        self._neighbours = topology.neighbours[index]
        self._far_ports = topology.far_ports[index]
        self._account: Account = channels.ledger.accounts[NO_PHASE]
        self._alarm: int | None = None
        self._last_sent = -1
        self._coroutine: Any = None
        self._callers: tuple[Any, ...] = ()
        self._private: _Private | None = None
        self._draws = 0

    def __repr__(self) -> str:
        name = "" if self._channels.job.anonymous else f" {self.id}"
        return f"<Node{name} of degree {len(self.weights)} in round {self.round}>"

    @property
    def __congest_node__(self) -> Node:
        """How shipped protocols find this node behind a user's stand-in."""
        return self

    @property
    def edge_inputs(self) -> Sequence[Any]:
        return self._channels.job.edge_inputs.get(self._index) or (None,) * len(self.weights)

    @property
    def n(self) -> int:
        return len(self._channels.job.topology.ids)

    @property
    def ports(self) -> range:
        return range(len(self.weights))

    round = property(attrgetter("_channels.round"))  # Read at most wake-ups, so without a frame.

    @property
    def word_bits(self) -> int:
        return self._channels.job.topology.word_bits

    @property
    def bandwidth(self) -> float:
        return self._channels.job.bandwidth

    @property
    def model(self) -> str:
        return self._channels.job.model

    @property
    def rng(self) -> Random:
        own = self._own()
        own.rng = own.rng or Random(f"node {self._channels.job.seed} {self._index}")
        return own.rng

    @property
    def storage(self) -> dict[Any, Any]:
        own = self._own()
        own.storage = {} if own.storage is None else own.storage
        return own.storage

    @property
    def outgoing(self) -> Sequence[int | None]:
        return self._arcs()[0]

    @property
    def incoming(self) -> Sequence[int | None]:
        return self._arcs()[1]

    def random(self) -> float:
        self._draws += 1
        key = f"{self._channels.job.seed} {self._index} {self._draws}".encode()
        return (int.from_bytes(blake2b(key, digest_size=8).digest()) >> 11) / 2**53

    def send(self, port: int, message: object) -> None:
        channels = self._channels
        try:
            if port < 0:
                raise IndexError
            receiver, far_port = self._neighbours[port], self._far_ports[port]
        except (IndexError, TypeError):
            self.refuse(InvalidMessage, f"no such port among {len(self.weights)}", port)
        if message is channels.last_message:
            bits = channels.last_bits
        elif type(message) is int and (length := message.bit_length()) < channels.short_ints:
            bits = INT_BITS[length]
        else:
            message = self._admit(message, port)
            bits = channels.last_bits
        mail = channels.mail
        if receiver not in mail:
            mail[receiver] = {far_port: message}
        elif far_port not in (inbox := mail[receiver]):
            inbox[far_port] = message
        else:
            self._refuse_second(port)
        self._last_sent = channels.round
        account = self._account
        account.messages += 1
        account.bits += bits

    def broadcast(self, message: object) -> None:
        channels, neighbours = self._channels, self._neighbours
        if self._last_sent == channels.round or not neighbours:  # Else its channels are empty.
            for port in self.ports:
                self.send(port, message)
            return
        if type(message) is int and (length := message.bit_length()) < channels.short_ints:
            bits = INT_BITS[length]
        else:
            message = self._admit(message, 0)
            bits = channels.last_bits
        mail, far_ports, sent = channels.mail, self._far_ports, 0
        for receiver in neighbours:
            if receiver in mail:
                mail[receiver][far_ports[sent]] = message
            else:
                mail[receiver] = {far_ports[sent]: message}
            sent += 1  # At small degrees this is faster than `zip` or `enumerate`.
        self._last_sent = channels.round
        account = self._account
        account.messages += sent
        account.bits += bits * sent

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        channels = self._channels
        if until is not self._alarm and until != self._alarm:
            if until is not None:
                if type(until) is not int or until <= channels.round:
                    return self._receive_oddly(until)
                if until in channels.alarms:
                    channels.alarms[until].append(self)
                else:
                    channels.add_alarm_round(until, self)
            self._alarm = until
        park = channels.park  # Python would look for a method first, which is slow.
        return park(self._index)

    def next_round(self) -> Awaitable[Inbox]:
        return self.receive(self._channels.round + 1)

    async def listen(self, until: int | None = None) -> tuple[Inbox, tuple[Any, ...]]:
        desk = self._channels.news
        desk.listeners.add(self._index)
        try:
            return await self.receive(until), desk.delivered.pop(self._index, ())
        finally:
            desk.listeners.discard(self._index)

    delegate = delegate

    def phase(self, name: str) -> AbstractContextManager[None]:
        return Phase(self, str(name))

    def show(self, **state: object) -> None:
        for observer in self._channels.job.observers:
            observer.shown(self._channels.round, self._index, state)

    def require_in_step(self, protocol: str) -> None:
        channels = self._channels
        channels.roll_call.entered[protocol].add(self._index)
        if self._last_sent == channels.round and (sent := self._sent()):
            channels.roll_call.hasty.setdefault(self._index, (min(sent), protocol))

    def refuse(self, kind: type[ModelViolation], problem: str, port: int | None = None) -> NoReturn:
        # Recorded as well as raised, so that a program's `except` cannot hide it.
        raise self._channels.violate(kind, problem, self._index, port) from None

    def _admit(self, message: object, port: int) -> object:
        """Check a message, leave its size in `last_bits`, and return what travels."""
        checked = message
        try:
            try:
                bits = size(message)
            except NeedsCopy:
                # Its receiver could add to the copy, so it is checked again if passed on.
                message, checked = bare_copy(message), _NOTHING
                bits = size(message, copied=True)
        except NoEncoding as error:
            self.refuse(InvalidMessage, str(error), port)
        except RecursionError:
            self.refuse(InvalidMessage, TOO_DEEP, port)
        channels = self._channels
        if bits > channels.ledger.max_message_bits:
            if bits > self.bandwidth:
                problem = f"a message of {bits} bits exceeds the bandwidth of {self.bandwidth}"
                self.refuse(BandwidthExceeded, problem, port)
            channels.ledger.max_message_bits = bits
            channels.short_ints = bisect_right(INT_BITS, bits)
        channels.last_message, channels.last_bits = checked, bits
        return message

    def _receive_oddly(self, until: object) -> Awaitable[Inbox]:
        """A deadline is NumPy's integer, or else no use."""
        if is_whole(until) and int(until) > self.round:
            return self.receive(int(until))
        return self._refuse_wait(f"the deadline {until!r} is not a future round (an int)")

    def _refuse_wait(self, problem: str) -> Awaitable[Inbox]:
        """Raises only once, or a loop with a bare `except` would never let the round end."""
        if self._index not in self._channels.failed:
            self.refuse(ModelViolation, problem)
        return self._channels.park(self._index)

    def _own(self) -> _Private:
        self._private = self._private or _Private()
        return self._private

    def _arcs(self) -> tuple[Arcs, Arcs]:
        given = self._channels.job.topology.arcs.get(self._index, (self.weights, self.weights))
        return (self._private and self._private.arcs) or given

    def _reweigh(self, port: int, weight: int) -> None:
        def changed(row: Any) -> Any:
            return (*row[:port], None if row[port] is None else weight, *row[port + 1 :])

        if self._channels.job.topology.arcs:
            self._own().arcs = changed(self.outgoing), changed(self.incoming)
        self.weights = changed(self.weights)

    def _crash(self) -> "NetworkNode":
        """Cut this node off, and return the one that a restart would run."""
        heir, limbo = type(self)(self._channels, self._index), Limbo(self._channels)
        heir.weights, heir._draws, own = self.weights, self._draws, self._own()
        heir._private = attrs.evolve(own, storage=dict(own.storage or {}))
        self._channels, self._account, own.rng = limbo, limbo.ledger.accounts[NO_PHASE], None
        return heir

    def _sent(self) -> dict[int, object]:
        """This round's messages, by port."""
        mail, links = self._channels.mail, zip(self._neighbours, self._far_ports, strict=True)
        return {
            port: mail[receiver][far_port]
            for port, (receiver, far_port) in enumerate(links)
            if far_port in mail.get(receiver, ())
        }

    def _retire(self) -> None:
        self._alarm = None

    def _refuse_second(self, port: int) -> None:
        # A protocol that ran into earlier mail is not to blame, and the roll call ends the run.
        if self._index not in self._channels.roll_call.hasty:
            self.refuse(ChannelFull, ChannelFull.SECOND, port)
