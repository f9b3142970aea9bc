"""Distance labels with a guaranteed stretch: Thorup and Zwick's scheme, on k levels.

Every node is a hub, and rises from level to level with probability n^(-1/k). A label has the hubs
that are strictly nearer than every hub of a higher level, about n^(1/k) for each level. Any two
labels then share a hub that lies on a path at most 2k − 1 times the shortest.

All nodes on a shortest path to a kept hub keep it too, so a node passes on only what it keeps, as
in Das Sarma, Dinitz and Pandurangan's distributed form. Here all levels spread at once. The highest
level that a component happens to have is kept by all its nodes, so none needs a hub on the top one.
"""

from collections import deque
from functools import partial
from math import inf
from numbers import Real
from typing import NamedTuple

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.in_step import in_step
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.control.sizes import take_batch
from congest_actors.protocols.control.stand_ins import require_in_step, uniform
from congest_actors.protocols.labels import Label


class Hub(NamedTuple):
    distance: int
    level: int
    id: int


async def bounded_label(node: Node, backbone: Backbone, stretch: float) -> Label:
    """This node's label. Every estimate is between the distance and `stretch` times it.

    That holds for every seed. `stretch` is at least 3, and the same at all nodes. With
    k = ⌊(stretch + 1)/2⌋, a label has at most k·n^(1/k) entries in expectation. The rounds grow
    with that and with the hops of shortest paths. The `backbone` serves to detect the end.
    """
    levels = min(int(checked_stretch(stretch) + 1) // 2, log2_ceiling(node.n))
    require_in_step(node, "bounded_label")
    level = 0
    while level + 1 < levels and uniform(node) < node.n ** (-1 / levels):
        level += 1
    with node.phase("hubs"):
        hubs = await in_step(node, backbone, partial(_spread, level), stop_when_silent=True)
    node.show(label_entries=len(hubs))
    return Label({(hub.id, hub.level): hub.distance for hub in hubs}, by_radius=False)


def checked_stretch(stretch: float) -> float:
    if not (isinstance(stretch, Real) and 3 <= stretch < inf):
        raise InputError(f"stretch must be a finite number, at least 3, not {stretch!r}")
    return int(stretch) if stretch % 1 == 0 else float(stretch)


async def _spread(own_level: int, node: Node) -> list[Hub]:
    """Bellman-Ford from all hubs, the nearest first, until the component falls silent."""
    bunch = _Bunch()
    bunch.offer(0, own_level, node.id)
    while True:
        if unsent := bunch.unsent():
            batch = take_batch(node, unsent)
            node.broadcast(batch)
            bunch.sent(batch)
        inbox = await (node.next_round() if unsent else node.receive())
        if not inbox and not unsent:
            return bunch.hubs()
        for port, batch in inbox.items():
            for distance, level, id in batch:
                bunch.offer(distance + node.weights[port], level, id)


class _Bunch:
    """The hubs that no hub of a higher level is known to match."""

    def __init__(self) -> None:
        self._known: dict[int, Hub] = {}
        self._fresh: set[Hub] = set()
        self._reach: dict[int, int] = {}
        """By level, the distance of the nearest hub above it."""

    def offer(self, distance: int, level: int, id: int) -> None:
        known = self._known.get(id)
        if distance < self._reach.get(level, inf) and (not known or distance < known.distance):
            self._known[id] = hub = Hub(distance, level, id)
            self._fresh.add(hub)
            for lower in range(level):
                self._reach[lower] = min(distance, self._reach.get(lower, distance))

    def unsent(self) -> deque[Hub]:
        self._fresh = set(filter(self._is_kept, self._fresh))
        return deque(sorted(self._fresh))

    def sent(self, batch: tuple[Hub, ...]) -> None:
        self._fresh.difference_update(batch)

    def hubs(self) -> list[Hub]:
        return sorted(filter(self._is_kept, self._known.values()))

    def _is_kept(self, hub: Hub) -> bool:
        return self._known[hub.id] is hub and hub.distance < self._reach.get(hub.level, inf)
