"""Costs by node and by edge."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from congest_actors.model.observer import Observer
from congest_actors.model.run_setup import Setup


class Meter(Observer):
    """An observer that counts, for the latest run, what each node and each edge has done.

    Attributes:
        awake: For each node, the number of rounds in which it ran.
        returned_in: For each node that has returned, the round.
        sent: For each node, the number of its messages.
        load: For each `(sender, receiver)`, the number of messages, lost ones included.

    >>> import networkx as nx
    >>> from congest_actors import run
    >>> async def wave(node):
    ...     if not node.input:
    ...         await node.receive()
    ...     node.broadcast(None)
    >>> meter = Meter()
    >>> result = run(nx.path_graph(3), wave, inputs={0: True}, observers=[meter])
    >>> meter.awake[2], meter.returned_in[2], meter.sent[1], meter.load[1, 0]
    (2, 2, 2, 1)
    """

    def __init__(self) -> None:
        self.awake = Counter[Any]()
        self.returned_in: dict[Any, int] = {}
        self.sent = Counter[Any]()
        self.load = Counter[tuple[Any, Any]]()

    def started(self, setup: Setup[Any]) -> None:
        Meter.__init__(self)
        self._setup = setup
        self.awake.update(dict.fromkeys(setup.loaded.graph, 0))
        self.sent.update(self.awake)

    def woke(self, round: int, nodes: Collection[int]) -> None:
        self.awake.update(map(self._setup.topology.names.__getitem__, nodes))

    def returned(self, round: int, node: int) -> None:
        self.returned_in[self._setup.topology.names[node]] = round

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        names, neighbours = self._setup.topology.names, self._setup.topology.neighbours
        for receiver, inbox in mail.items():
            for port in inbox:
                sender = names[neighbours[receiver][port]]
                self.sent[sender] += 1
                self.load[sender, names[receiver]] += 1
