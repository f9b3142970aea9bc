"""Leader election, a BFS tree, and aggregation over a whole component."""

import attrs

from congest_actors import Inbox, Node
from congest_actors.protocols.lockstep import Combine, T, sleep_until
from congest_actors.protocols.shallow_tree import ShallowTree


@attrs.frozen
class Backbone(ShallowTree):
    """A BFS tree of the component, rooted at its `leader`. The diameter D is Θ(`height`)."""

    leader: int

    async def aggregate(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        """Combine all values of the component, and tell every node, in 2·`height` rounds."""
        end = node.round + 2 * self.height
        value = await self._gather(node, value, combine)
        if self.parent is not None:
            value = (await node.receive(end)).get(self.parent)
        if value is not None:
            for port in self.children:
                node.send(port, value)
        if node.round < end:
            await node.receive(end)
        return value

    async def agree(self, node: Node, value: T, combine: Combine[T]) -> T:
        """`aggregate`, where every node has a value."""
        total = await self.aggregate(node, value, combine)
        assert total is not None
        return total

    async def anyone(self, node: Node, claim: bool) -> bool:
        """Whether any node of the component makes the claim."""
        return bool(await self.aggregate(node, claim or None, max))


@attrs.frozen(order=True)
class Explore:
    """A BFS wave. The greatest swallows the others."""

    rank: int
    leader: int


@attrs.frozen
class Echo:
    leader: int
    height: int


@attrs.frozen
class Recentre:
    """Walks from the first leader to the centre of its tree."""

    reach_above: int


@attrs.frozen
class Ready:
    depth: int
    height: int


async def build_backbone(node: Node) -> Backbone:
    """Elect a leader and build a BFS tree from it, in O(D) rounds, with D unknown.

    Every node starts a wave, ranked by its degree because hubs tend to be central. Only the
    greatest wave echoes back. The centre of its tree then takes over, with a wave of rank n.
    """
    with node.phase("backbone"):
        wave = _Wave(node, Explore(len(node.ports), node.id), parent=None)
        ready = wave.answer_if_done()
        while ready is None:
            inbox = await node.receive()
            greatest = max((m for m in inbox.values() if type(m) is Explore), default=wave.explore)
            if greatest > wave.explore:
                wave = _Wave(node, greatest, next(p for p in inbox if inbox[p] == greatest))
            from_parent = None if wave.parent is None else inbox.get(wave.parent)
            if type(from_parent) is Recentre and not wave.recentre(from_parent.reach_above):
                wave = _Wave(node, Explore(node.n, node.id), parent=None)
            wave.hear(inbox)
            ready = from_parent if type(from_parent) is Ready else wave.answer_if_done()

        for port in wave.heights:
            node.send(port, Ready(ready.depth + 1, ready.height))
        node.show(backbone=wave.parent)
        await sleep_until(node, node.round + ready.height - ready.depth)
    children = tuple(sorted(wave.heights))
    return Backbone(wave.parent, children, ready.depth, ready.height, wave.explore.leader)


class _Wave:
    """One node's share of a BFS with echoes."""

    def __init__(self, node: Node, explore: Explore, parent: int | None) -> None:
        self.explore = explore
        self.parent = parent
        self.heights: dict[int, int] = {}
        self._node = node
        self._unanswered = {port for port in node.ports if port != parent}
        self._done = False
        for port in self._unanswered:
            node.send(port, explore)

    def hear(self, inbox: Inbox) -> None:
        for port, message in inbox.items():
            if type(message) in (Explore, Echo) and message.leader == self.explore.leader:
                self._unanswered.discard(port)
                if type(message) is Echo:
                    self.heights[port] = message.height + 1

    def answer_if_done(self) -> Ready | None:
        """Echo once all ports have answered. A root that keeps its place is ready instead."""
        if self._unanswered or self._done:
            return None
        self._done = True
        height = max(self.heights.values(), default=0)
        if self.parent is not None:
            self._node.send(self.parent, Echo(self.explore.leader, height))
        elif self.explore.rank == self._node.n or not self.recentre(0):
            return Ready(0, height)
        return None

    def recentre(self, reach_above: int) -> bool:
        """Pass the lead to the tallest child, if the tree would be lower from there."""
        if not self.heights:
            return False
        tallest, *others = sorted(self.heights, key=self.heights.__getitem__, reverse=True)
        reach = 1 + max([reach_above, *(self.heights[port] for port in others)])
        if reach >= self.heights[tallest]:
            return False
        self._node.send(tallest, Recentre(reach))
        return True
