"""What a relay knows of its subtree: a graph that has the same distances among the open nodes.

Each edge is held by one of its ends. A node is open in a subtree that has some, but not all, of
those that name it: itself, and the holders of its edges. Only through open nodes can a path enter
or leave the subtree's edges.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import accumulate, combinations, pairwise
from math import inf
from typing import NamedTuple

from congest_actors.protocols.beyond.paths.skeleton_graph import SOURCE, Link, shortest_paths

_Lengths = dict[int, dict[int, int]]
"""For each node, its links' lengths by their other end."""


class Outline(NamedTuple):
    """Links between named nodes.

    balances: by name. A node counts the edges that others hold for it, and each holder takes one
        off. So the sum is 0 exactly if the node is closed. `SOURCE` only loses, and stays open.
    """

    balances: dict[int, int]
    links: list[Link]

    @classmethod
    def joining(cls, outlines: Iterable["Outline"]) -> "Outline":
        balances, links = dict[int, int](), []
        for outline in outlines:
            links += outline.links
            for name, balance in outline.balances.items():
                balances[name] = balances.get(name, 0) + balance
        return cls(balances, links)

    @property
    def open(self) -> list[int]:
        return sorted(name for name, balance in self.balances.items() if balance)

    def reduced(self, longest: int) -> "Outline":
        """Eliminate closed nodes while that adds no links. No shortest path exceeds `longest`."""
        lengths: _Lengths = {name: {} for name in self.balances}
        for link in sorted(self.links):
            if not _is_matched(lengths, link):
                _add(lengths, link)
        closed = [name for name, balance in self.balances.items() if not balance]
        while closed:
            closed.sort(key=lambda name: len(lengths[name]))
            left = [name for name in closed if not _eliminate(lengths, name, longest)]
            closed = left if len(left) < len(closed) else []
        links = []
        for link in list(_links(lengths)):
            _remove(lengths, link)
            if not _is_matched(lengths, link):
                _add(lengths, link)
                links.append(link)
        return Outline({name: self.balances[name] for name in lengths}, links)

    def distances(self, known: Mapping[int, int]) -> dict[int, int]:
        """From the source, given those of the open nodes. Empty if there is no source."""
        entries = [Link(distance, SOURCE, name) for name, distance in known.items()]
        found = {name: distance for name, distance, _ in shortest_paths(entries + self.links)}
        return found and found | {SOURCE: 0}

    def as_numbers(self) -> list[int]:
        """How many nodes, their balances, their names, and links between places in that list."""
        names = sorted(self.balances)
        place = {name: number for number, name in enumerate(names)}
        links = (Link(length, place[one], place[other]) for length, one, other, _ in self.links)
        items = sorted(link.as_item(len(names)) for link in links)
        return [len(names), *map(self.balances.__getitem__, names), *_steps(names), *_steps(items)]

    @classmethod
    def of_numbers(cls, numbers: Sequence[int]) -> "Outline":
        count, *rest = numbers
        names = list(accumulate(rest[count : 2 * count]))
        links = (Link.of_item(item, count) for item in accumulate(rest[2 * count :]))
        return cls(
            dict(zip(names, rest[:count], strict=True)),
            [Link(length, names[one], names[other]) for length, one, other, _ in links],
        )


def _eliminate(lengths: _Lengths, name: int, longest: int) -> bool:
    """Replace a node by the paths through it, unless that would take more links than it has."""
    around = lengths.pop(name)
    for other in around:
        del lengths[other][name]
    bridges, room = [], len(around)
    for one, other in combinations(around, 2):
        bridge = Link(around[one] + around[other], one, other)
        if bridge.length <= longest and not _is_matched(lengths, bridge):
            bridges.append(bridge)
            room -= other not in lengths[one]
            if room < 0:
                lengths[name] = {}
                bridges = [Link(length, name, other) for other, length in around.items()]
                break
    for bridge in bridges:
        _add(lengths, bridge)
    return room >= 0


def _is_matched(lengths: _Lengths, link: Link) -> bool:
    """Whether one link or two already join its ends, and are no longer."""
    few, many = lengths[link.one], lengths[link.other]
    if few.get(link.other, inf) <= link.length:
        return True
    if len(few) > len(many):
        few, many = many, few
    return any(first + many.get(via, inf) <= link.length for via, first in few.items())


def _add(lengths: _Lengths, link: Link) -> None:
    lengths[link.one][link.other] = lengths[link.other][link.one] = link.length


def _remove(lengths: _Lengths, link: Link) -> None:
    del lengths[link.one][link.other], lengths[link.other][link.one]


def _links(lengths: _Lengths) -> Iterator[Link]:
    for one, around in lengths.items():
        yield from (Link(length, one, other) for other, length in around.items() if one < other)


def _steps(ascending: Iterable[int]) -> Iterator[int]:
    return (after - before for before, after in pairwise([0, *ascending]))
