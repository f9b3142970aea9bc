"""The skeleton as relays and the leader see it: a graph on numbered cells, an int for each edge."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from heapq import heappop, heappush
from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.beyond.gathering import pack, unpack

WORDS_IN_A_LINK = 2
"""A length, and two cell numbers of at most half a word each."""
SOURCE = 0
"""The cell around the source. With several, it stands for one node that is joined to them all."""


class Link(NamedTuple):
    """A path between the centres of two cells. A `vital` one is never thinned out."""

    length: int
    one: int
    other: int
    vital: bool = False

    def as_item(self, cells: int) -> int:
        """An int that sorts by length."""
        low, high = sorted((self.one, self.other))
        return 2 * pack(self.length, low, high, cells) + self.vital

    @classmethod
    def of_item(cls, item: int, cells: int) -> "Link":
        return cls(*unpack(item // 2, cells), bool(item % 2))


class Thinning:
    """Shown the shortest first, it keeps a spanning forest and as many more links as cells.

    So the load on an edge is linear in the cells, even where each touches all others.
    """

    def __init__(self, cells: int) -> None:
        self._cells = self._spare = cells
        self._kept: set[tuple[int, int]] = set()
        self._joined_to: dict[int, int] = {}

    def keeps(self, item: int) -> bool:
        link = Link.of_item(item, self._cells)
        if (link.one, link.other) in self._kept:
            return False
        one, other = self._tree_of(link.one), self._tree_of(link.other)
        if one != other:
            self._joined_to[one] = other
        elif not link.vital:
            if not self._spare:
                return False
            self._spare -= 1
        self._kept.add((link.one, link.other))
        return True

    def _tree_of(self, cell: int) -> int:
        joined_to = self._joined_to
        while (above := joined_to.get(cell)) is not None:
            joined_to[cell] = joined_to.get(above, above)
            cell = joined_to[cell]
        return cell


def load_in_rounds(node: Node, links: int) -> float:
    """About how long so many links take over one edge."""
    return links * WORDS_IN_A_LINK * node.word_bits / node.bandwidth


def shortest_paths(links: Iterable[Link]) -> Iterator[tuple[int, int, int]]:
    """By Dijkstra: each other cell in reach of `SOURCE`, its distance, and the one before."""
    neighbours = defaultdict(list)
    for length, one, other, _ in links:
        neighbours[one].append((other, length))
        neighbours[other].append((one, length))
    done, frontier = set(), [(0, SOURCE, SOURCE)]
    while frontier:
        distance, cell, before = heappop(frontier)
        if cell not in done:
            done.add(cell)
            if cell != SOURCE:
                yield cell, distance, before
            for other, length in neighbours[cell]:
                if other not in done:
                    heappush(frontier, (distance + length, other, cell))
