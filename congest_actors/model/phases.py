"""The `with` block that charges a node's cost to a name."""

from typing import Any, Protocol

from congest_actors.model.channels import Channels
from congest_actors.model.cost import Account


class Charged(Protocol):
    _account: Account
    _channels: Channels
    _index: int


class Phase:
    """Protocols enter a phase every few wake-ups, so this does the ledger's sums without a call."""

    __slots__ = ("_name", "_node", "_outer")

    def __init__(self, node: Charged, name: str) -> None:
        self._node = node
        self._name = name

    def __enter__(self) -> None:
        node, channels = self._node, self._node._channels
        outer = self._outer = node._account
        inner = node._account = outer.inner.get(self._name) or channels.ledger.open(
            outer, self._name, channels.round
        )
        channels.ledger.moves[channels.round, outer.name, inner.name] += 1

    def __exit__(self, kind: object, error: object, traceback: object) -> Any:
        """False if the phase stays open: when Python collects a generator is a matter of chance."""
        node, channels = self._node, self._node._channels
        if channels.is_limbo or (kind is GeneratorExit and channels.is_stray(node._index)):
            return False
        channels.ledger.moves[channels.round, node._account.name, self._outer.name] += 1
        node._account = self._outer
        return None
