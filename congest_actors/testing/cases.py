"""A run that the search may try, as plain data that can be made smaller piece by piece."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import attrs
import networkx as nx

from congest_actors.model.faults.given import Faults
from congest_actors.model.graph import Graph

WAY = "way"


class Crash(NamedTuple):
    round: int
    cut_off: frozenset[Any]
    """The neighbours that miss what the node sent in its last round."""


@attrs.frozen(kw_only=True)
class Case:
    """Where `ids` or `ports` are None, the seed decides them."""

    graph: Graph
    seed: int
    source: Any
    """The node that gets True, if the user gives no inputs."""
    ids: Mapping[Any, int] | None = None
    ports: Mapping[Any, list[Any]] | None = None
    crashes: Mapping[Any, Crash] = attrs.Factory(dict)
    drops: frozenset[tuple[Any, Any, int]] = frozenset()
    """The sender, the receiver and the round of each message that is lost."""
    loss: float = 0
    delay: int = 0

    def network(self) -> Graph:
        """The graph to run on. An edge's `WAY` is 1 or -1 if it only leads up or down the names."""
        ways = nx.get_edge_attributes(self.graph, WAY)
        if not ways:
            return self.graph
        arcs: Graph = self.graph.to_directed()
        arcs.remove_edges_from(
            tuple(sorted(edge, reverse=way > 0)) for edge, way in ways.items() if way
        )
        return arcs

    def faults(self) -> Faults | None:
        drops: dict[tuple[Any, Any], list[range]] = {}
        unsent = {
            (v, u, round - 1) for v, (round, cut) in self.crashes.items() for u in cut if round
        }
        for sender, receiver, round in sorted(
            self.drops | unsent, key=lambda drop: (drop[2], str(drop))
        ):
            drops.setdefault((sender, receiver), []).append(range(round, round + 1))
        crashes = {name: crash.round for name, crash in self.crashes.items()}
        faults = Faults(loss=self.loss, crashes=crashes, delay=self.delay, drops=drops)
        return None if faults == Faults() else faults

    def on(self, graph: Graph) -> "Case":
        """On a graph that has lost or gained a little, with all else kept that can be."""
        ports = self.ports and {
            name: [other for other in self.ports[name] if other in graph[name]]
            + [other for other in graph[name] if other not in self.ports[name]]
            for name in graph
        }
        return attrs.evolve(
            self,
            graph=graph,
            source=self.source if self.source in graph else next(iter(graph)),
            ids=self.ids and {name: self.ids[name] for name in graph},
            ports=ports,
            crashes={
                name: Crash(round, cut_off.intersection(graph[name]))
                for name, (round, cut_off) in self.crashes.items()
                if name in graph
            },
            drops=frozenset(drop for drop in self.drops if graph.has_edge(*drop[:2])),
        )
