"""All that a node program can see and do."""

from collections.abc import Awaitable, Mapping
from contextlib import AbstractContextManager
from random import Random
from typing import TYPE_CHECKING, Any, NoReturn

from congest_actors.cost import NO_PHASE, Account
from congest_actors.encoding import INT_BITS, TABULATED, NoEncoding, message_bits
from congest_actors.errors import BandwidthExceeded, ChannelFull, InvalidMessage, ModelViolation

if TYPE_CHECKING:
    from congest_actors.network import Network

Inbox = Mapping[int, Any]
"""One round's mail, from port to message, in port order."""


class Node:
    """One node's view of the network. The emulator makes these; a program is given one.

    id: a unique integer of at most one word.
    input: this node's entry in `inputs`, or None.
    weights: the non-negative integer weight of each port's edge.
    """

    __slots__ = (
        "_account",
        "_alarm",
        "_index",
        "_links",
        "_network",
        "_rng",
        "id",
        "input",
        "weights",
    )

    def __init__(self, network: "Network", index: int) -> None:
        topology = network.job.topology
        self.id: int = topology.ids[index]
        self.input: Any = network.job.inputs.get(topology.names[index])
        self.weights: tuple[int, ...] = topology.weights[index]
        self._network = network
        self._index = index
        self._links = topology.links[index]
        self._account: Account = network.ledger.accounts[NO_PHASE]
        self._alarm: int | None = None
        self._rng: Random | None = None

    def __repr__(self) -> str:
        return f"<Node {self.id} of degree {len(self.weights)} in round {self.round}>"

    @property
    def n(self) -> int:
        """The number of nodes in the whole graph, over all its components."""
        return len(self._network.job.topology.ids)

    @property
    def ports(self) -> range:
        return range(len(self.weights))

    @property
    def round(self) -> int:
        return self._network.round

    @property
    def word_bits(self) -> int:
        return self._network.job.topology.word_bits

    @property
    def bandwidth(self) -> int:
        """The most bits that one message may have."""
        return self._network.job.bandwidth

    @property
    def rng(self) -> Random:
        """This node's private randomness."""
        if self._rng is None:  # A generator is 2.5 kB, and many programs need none.
            self._rng = Random(f"node {self._network.job.seed} {self._index}")
        return self._rng

    def send(self, port: int, message: object) -> None:
        """Send a message, for the neighbour to read in the next round."""
        network = self._network
        try:
            if port < 0:
                raise IndexError
            receiver, far_port = self._links[port]
        except (IndexError, TypeError):
            self._refuse(InvalidMessage, f"no such port among {len(self._links)}", port)
        bits = network.last_bits if message is network.last_message else self._size(message, port)
        mail = network.mail
        if receiver not in mail:
            mail[receiver] = {far_port: message}
        elif far_port not in (inbox := mail[receiver]):
            inbox[far_port] = message
        else:
            self._refuse_second(port)
        account = self._account
        account.messages += 1
        account.bits += bits

    def broadcast(self, message: object) -> None:
        """Send one message on every port."""
        network, links = self._network, self._links
        if not links:
            return
        bits = self._size(message, 0)
        mail = network.mail
        for receiver, far_port in links:
            if receiver not in mail:
                mail[receiver] = {far_port: message}
            elif far_port not in (inbox := mail[receiver]):
                inbox[far_port] = message
            else:
                self._refuse_second(links.index((receiver, far_port)))
        account, degree = self._account, len(links)
        account.messages += degree
        account.bits += bits * degree

    def receive(self, until: int | None = None) -> Awaitable[Inbox]:
        """Sleep until mail comes, or until the round `until`, and return that round's inbox.

        The inbox is empty at a deadline without mail, and when `stop_when_silent` ends the run.
        """
        network = self._network
        if until != self._alarm:
            if until is not None:
                if type(until) is not int or until <= network.round:
                    self._refuse(
                        ModelViolation, f"the deadline {until!r} is not a future round (an int)"
                    )
                if until in network.alarms:
                    network.alarms[until].append(self)
                else:
                    network.add_alarm_round(until, self)
            self._alarm = until
        return network.park(self._index)

    def next_round(self) -> Awaitable[Inbox]:
        """Wait for the next round, and return its inbox, which may be empty."""
        return self.receive(self._network.round + 1)

    def phase(self, name: str) -> AbstractContextManager[None]:
        """Charge the cost of a `with` block to `name`. This has no effect on the run."""
        return _Phase(self, str(name))

    def show(self, **state: object) -> None:
        """Publish state to traces and replays. This has no effect on the run."""
        for observer in self._network.job.observers:
            observer.shown(self._network.round, self._index, state)

    def _size(self, message: object, port: int) -> int:
        """Check a message. It is immutable, so passing the same one on needs no second check."""
        if type(message) is int and (length := message.bit_length()) < TABULATED:
            bits = INT_BITS[length]
        else:
            try:
                bits = message_bits(message)
            except NoEncoding as error:
                self._refuse(InvalidMessage, str(error), port)
            except RecursionError:
                self._refuse(InvalidMessage, "the message is nested too deeply", port)
        network = self._network
        if bits > network.ledger.max_message_bits:
            if bits > self.bandwidth:
                problem = f"a message of {bits} bits exceeds the bandwidth of {self.bandwidth}"
                self._refuse(BandwidthExceeded, problem, port)
            network.ledger.max_message_bits = bits
        network.last_message, network.last_bits = message, bits
        return bits

    def _refuse_second(self, port: int) -> NoReturn:
        self._refuse(ChannelFull, "a channel holds one message a round; this is the second", port)

    def _refuse(
        self, kind: type[ModelViolation], problem: str, port: int | None = None
    ) -> NoReturn:
        # Recorded as well as raised, so that a program's `except` cannot hide it.
        raise self._network.violate(kind, problem, self._index, port) from None

    def _charge_to(self, account: Account) -> None:
        network = self._network
        network.ledger.move(self._account, account, network.round)
        self._account = account


class _Phase:
    __slots__ = ("_name", "_node", "_outer")

    def __init__(self, node: Node, name: str) -> None:
        self._node = node
        self._name = name

    def __enter__(self) -> None:
        node, network = self._node, self._node._network
        self._outer = node._account
        node._charge_to(network.ledger.inside(self._outer, self._name, network.round))

    def __exit__(self, *exception: object) -> None:
        self._node._charge_to(self._outer)
