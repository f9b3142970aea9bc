"""Seeded faults, for studying protocols outside the reliable model."""

from collections.abc import Hashable, Mapping
from hashlib import blake2b
from numbers import Real
from typing import Any

import attrs

from congest_actors.errors import InputError
from congest_actors.model.topology import Link, Topology


@attrs.frozen(kw_only=True)
class Faults:
    """What goes wrong in a run. Lost messages still count as sent, and nobody is told of a fault.

    loss: the probability that a message is lost, drawn from the run's seed.
    link_failures: edge -> the round from which all that is sent on it is lost.
    crashes: node -> the first round in which it no longer runs. Its output is None.
    """

    loss: float = 0.0
    link_failures: Mapping[tuple[Any, Any], int] = attrs.Factory(dict)
    crashes: Mapping[Any, int] = attrs.Factory(dict)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.loss, Real) or not 0 <= self.loss <= 1:
            raise InputError(f"loss must be a probability from 0 to 1, not {self.loss!r}")
        if not isinstance(self.link_failures, Mapping) or not isinstance(self.crashes, Mapping):
            raise InputError("link_failures and crashes must map each edge or node to a round")
        for edge in self.link_failures:
            if not isinstance(edge, tuple) or len(edge) != 2:
                raise InputError(f"a failing link must be a pair of nodes, not {edge!r}")
        for round in (*self.link_failures.values(), *self.crashes.values()):
            if type(round) is not int or round < 0:
                raise InputError(f"a fault's round must be a whole number from 0, not {round!r}")


class FaultPlan:
    """`Faults` in terms of one topology. Its answers do not depend on the order of questions."""

    def __init__(self, faults: Faults, topology: Topology, seed: int) -> None:
        self._seed = seed
        self._loss_below = faults.loss * 2**64
        self.crashes_at: dict[int, int] = {}
        self.fails_at: dict[Link, int] = {}
        """The first round that is lost, by receiver and port."""
        for name, round in faults.crashes.items():
            self.crash(topology, name, round)
        for (one, other), round in faults.link_failures.items():
            self.fail_link(topology, one, other, round)

    @property
    def crashes(self) -> list[tuple[int, int]]:
        """Each round with its node's index, in order."""
        return sorted((round, index) for index, round in self.crashes_at.items())

    @property
    def loses_any(self) -> bool:
        return bool(self._loss_below or self.fails_at)

    def crash(self, topology: Topology, name: Hashable, round: int) -> int:
        """Add a crash, and return the node's index. Of two for one node, the earlier counts."""
        index = _index(topology, name)
        self.crashes_at[index] = min(round, self.crashes_at.get(index, round))
        return index

    def fail_link(self, topology: Topology, one: Hashable, other: Hashable, round: int) -> None:
        far_ports, receiver = dict(topology.links[_index(topology, one)]), _index(topology, other)
        if receiver not in far_ports:
            raise InputError(f"a fault names {one!r} - {other!r}, which is not an edge")
        link = receiver, far_ports[receiver]
        first = min(round, self.fails_at.get(link, round))  # It may be named from both ends.
        self.fails_at[link] = self.fails_at[topology.links[receiver][link[1]]] = first

    def loses(self, round: int, receiver: int, port: int) -> bool:
        if self.fails_at.get((receiver, port), round + 1) <= round:
            return True
        if not self._loss_below:
            return False
        draw = blake2b(f"{self._seed} {round} {receiver} {port}".encode(), digest_size=8)
        return int.from_bytes(draw.digest()) < self._loss_below


def _index(topology: Topology, name: Hashable) -> int:
    if name not in topology.index:
        raise InputError(f"a fault names {name!r}, which is not a node of the graph")
    return topology.index[name]
