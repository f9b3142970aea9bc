"""The sum along each node's path to its root, in a forest whose parents are known.

This is Heads/Tails without a hierarchy. A cluster is led from its top, and each member knows its
sum up to there. A wave from a head runs down through many clusters, and brings each the rest of
the sum up to the head's top. So one set of routes serves many merges, and no second pass is needed.
"""

from math import floor
from operator import add
from typing import NamedTuple

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import learn_children, sleep_until
from congest_actors.protocols.control.stand_ins import uniform
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.rerouting import Router
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.shortcuts.waves import News, Waves, step_rounds

WAVE_ROUNDS = 12
"""In heights of the backbone: about twice what new routes cost."""
FEWEST_STEPS = 4
ELSEWHERE = -1
"""In place of a part's id behind a port. Only the forest's edges count as a cluster's own."""


class Above(NamedTuple):
    """The id of a head's top, and the sum from some node up to it."""

    top: int
    total: int


async def sum_to_root(node: Node, backbone: Backbone, parent: int | None, value: int) -> int:
    """The sum of the values of this node and all its ancestors, in Õ(Q) rounds.

    A constant share of the clusters merges at each level, so there are O(log n) with high
    probability.
    """
    with node.phase("path sums"):
        place = _Place(parent, value, await learn_children(node, parent))
        routes = Routes(place.part(node, node.id), {}, 0)
        hanging, router = node.n, Router(node, backbone, (add,))
        while hanging:
            waves = _Downward(node, routes, place)
            steps = FEWEST_STEPS + WAVE_ROUNDS * backbone.height // step_rounds(routes)
            if hanging < 2 * steps:
                steps = hanging + 1
                waves.due = 0 if parent is None else None
            elif routes.part.id == node.id:
                waves.due = 0 if parent is None else _draw_start(node, steps)
            await waves.run(router.ready, steps)
            if steps > hanging:
                break
            part = place.part(node, waves.top)
            hangs = int(part.id == node.id and parent is not None)
            routes, [hanging] = await router.reroute(part, None, (hangs,))
        await sleep_until(node, router.ready)
    return place.total


def _draw_start(node: Node, steps: int) -> int:
    """The step in which a cluster becomes a head, unless a wave has come.

    About 2 in k clusters start with k steps or more to go. That leaves few heads and few gaps.
    """
    return max(0, steps - floor(2 / (1 - uniform(node))) + 1)


class _Place:
    """A node's place in its cluster. `total` leaves out the top's value, unless that is a root."""

    def __init__(self, parent: int | None, value: int, children: tuple[int, ...]) -> None:
        self.parent = parent
        self.value = value
        self.total = value if parent is None else 0
        self.inner: set[int] = set()
        self.children = children

    def part(self, node: Node, top: int) -> Part:
        return Part(top, tuple(top if port in self.inner else ELSEWHERE for port in node.ports))


class _Downward(Waves[Above]):
    def __init__(self, node: Node, routes: Routes, place: _Place) -> None:
        self.node, self.routes, self.due = node, routes, None
        self.top = routes.part.id
        self._place = place
        self._above: Above | None = Above(node.id, 0)

    def hear(self, step: int, inbox: Inbox) -> None:
        place = self._place
        for port, above in inbox.items():
            if port != place.parent:
                place.inner.add(port)
            elif self._above:
                self._above, self.due = Above(above.top, above.total + place.value), step + 1

    def claim(self) -> Above:
        assert self._above
        return self._above

    def settle(self, step: int, winner: Above) -> News:
        place, moved = self._place, winner.top != self.top
        self.top, self._above = winner.top, None
        place.total += winner.total
        self.node.show(cluster=self.top)
        below = [port for port in place.children if port not in place.inner]
        news: News = dict.fromkeys(below, Above(self.top, place.total))
        if moved and place.parent is not None and place.parent not in place.inner:
            place.inner.add(place.parent)
            news[place.parent] = None
        return news
