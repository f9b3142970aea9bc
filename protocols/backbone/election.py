"""Leader election and a BFS tree, by waves with echoes. Nobody needs to know the diameter."""

from typing import NamedTuple

from congest_actors import Inbox, Node
from congest_actors.protocols.backbone.shallow_tree import ShallowTree
from congest_actors.protocols.control.lockstep import sleep_until


class Explore(NamedTuple):
    """A BFS wave. The greatest, by rank and then by leader, swallows the others."""

    rank: int
    leader: int


class Echo(NamedTuple):
    leader: int
    height: int


class Ready(NamedTuple):
    depth: int
    height: int


async def elect(node: Node, rank: int | None) -> tuple[int, ShallowTree]:
    """The id of the candidate of the highest rank, and a BFS tree from it, in 3·height + 1 rounds.

    Every node with a `rank` starts a wave. Only the greatest comes back to its root as an echo.
    """
    wave = None if rank is None else _Wave(node, Explore(rank, node.id), parent=None)
    ready = wave.answer_if_done() if wave else None
    while ready is None:
        inbox = await node.receive()
        if rivals := [(m.rank, m.leader, -p) for p, m in inbox.items() if type(m) is Explore]:
            rank, leader, port = max(rivals)
            if not wave or (rank, leader) > wave.explore:
                wave = _Wave(node, inbox[-port], parent=-port)
        assert wave
        ready = wave.hear(inbox) or wave.answer_if_done()

    assert wave
    children = tuple(sorted(wave.children))
    for port in children:
        node.send(port, Ready(ready.depth + 1, ready.height))
    await sleep_until(node, node.round + ready.height - ready.depth)
    return wave.explore.leader, ShallowTree(wave.parent, children, ready.depth, ready.height)


class _Wave:
    """One node's share of a wave."""

    def __init__(self, node: Node, explore: Explore, parent: int | None) -> None:
        self.explore = explore
        self.parent = parent
        self.children: list[int] = []
        self._node = node
        self._height = 0
        self._unanswered = {port for port in node.ports if port != parent}
        self._done = False
        for port in self._unanswered:
            node.send(port, explore)

    def hear(self, inbox: Inbox) -> Ready | None:
        for port, message in inbox.items():
            if type(message) is Ready:
                return message
            if message.leader == self.explore.leader:
                self._unanswered.discard(port)
                if type(message) is Echo:
                    self.children.append(port)
                    self._height = max(self._height, message.height + 1)
        return None

    def answer_if_done(self) -> Ready | None:
        """Echo once all ports have answered. The root is ready instead."""
        if self._unanswered or self._done:
            return None
        self._done = True
        if self.parent is None:
            return Ready(0, self._height)
        self._node.send(self.parent, Echo(self.explore.leader, self._height))
        return None
