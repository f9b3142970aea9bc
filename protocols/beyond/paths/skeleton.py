"""Crossing long distances through a skeleton, in about √n + D rounds a time.

Some nodes are centres, and every node is in the cell of one. An edge between two cells stands for
a path between their centres. The leader gathers those links, and tells each centre its distance.

Floods take as long as cells are wide, and the leader's busiest edge as long as they are many. The
nodes measure the load that this edge would have if every node were a centre, and balance the two.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import sqrt

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.backbone.numbering import Allotment, Numbering, give_numbers
from congest_actors.protocols.beyond.paths.settling import Busy, settle
from congest_actors.protocols.beyond.paths.skeleton_graph import (
    SOURCE,
    Link,
    Thinning,
    shortest_paths,
)
from congest_actors.protocols.beyond.pipeline import consult_leader
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.control.sizes import widest
from congest_actors.protocols.paths.estimates import DETOURS, Estimate


@attrs.frozen
class Cell:
    """A node's cell, and its `offset` from the centre. No cell is more than `radius` hops wide.

    links: by port, to the neighbours' cells where they are others.
    """

    number: int
    offset: int
    links: dict[int, Link]
    radius: int
    centres: Numbering


@attrs.frozen
class Skeleton:
    """A `Crossing` for policy iteration."""

    _node: Node
    _backbone: Backbone
    _estimate: Estimate
    _full_load: float
    """On the leader's busiest edge, in rounds, if every node were a centre."""

    async def start(self) -> int:
        """Cells around random centres, one node in K. They reach about K·log n hops."""
        node, estimate = self._node, self._estimate
        with node.phase("skeleton"):
            spacing = _spacing(self._full_load, log2_ceiling(node.n))
            is_centre = node.rng.randrange(spacing) == 0
            cell = await self._grow(is_centre, estimate.origin, estimate.lengths)
            links = [link for link in cell.links.values() if link.one < link.other]
            if estimate.origin is not None and cell.number != SOURCE:
                links.append(Link(estimate.origin + cell.offset, SOURCE, cell.number))
            await self._solve(cell, links)
        return 2 * cell.radius + 1

    async def evaluate(self) -> int:
        """Cells are fragments of the tree of parents, so each centre learns its length along it.

        A gain that is longer than a link adds that link. The leader can then turn a whole branch
        around, which would take relaxation a round for each hop.
        """
        estimate, parent = self._estimate, self._estimate.parent
        with self._node.phase("evaluation"):
            cell = await self._fragment(parent)
            links = [
                link._replace(vital=port == parent)
                for port, link in cell.links.items()
                if port == parent or estimate.gain > link.length
            ]
            await self._solve(cell, links)
        return cell.radius + 1

    async def _fragment(self, parent: int | None) -> Cell:
        """Cut the tree of parents every K hops, which the estimates count."""
        estimate, spacing = self._estimate, _spacing(self._full_load, 2)

        def stretch_of_path(value: int) -> int:
            # The leader's id shifts the cuts, so that no crowded level is sure to be cut.
            return (value % self._node.n + self._backbone.leader) // spacing

        if parent is None or estimate.value is None:
            return await self._grow(False, estimate.value, estimate.only(None))
        is_top = stretch_of_path(estimate.value) != stretch_of_path(estimate.heard[parent])
        return await self._grow(is_top, None, estimate.only(parent))

    async def _grow(
        self, is_centre: bool, origin: int | None, lengths: Sequence[int | None]
    ) -> Cell:
        """Join the nearest centre over the ports with `lengths`. An `origin` starts `SOURCE`."""
        node = self._node
        centres = await give_numbers(node, self._backbone, int(is_centre))
        cells = centres.total + 1
        # As one int, a value compares as (offset, cell).
        seeds = [number + 1 for number in centres.own]
        if origin is not None:
            seeds.append(origin * cells + SOURCE)

        def tell_all(value: int, _: object) -> range:
            node.show(cell=value % cells, centre=value < cells)
            return node.ports

        scaled = [length and length * cells for length in lengths]
        settled = await settle(node, self._backbone, min(seeds, default=None), scaled, tell_all)
        offset, number = divmod(settled.value or 0, cells)
        links = {
            port: Link(offset + self._estimate.lengths[port] + heard // cells, number, other)
            for port, heard in settled.heard.items()
            if (other := heard % cells) != number
        }
        node.show(skeleton=tuple(links))
        return Cell(number, offset, links, settled.rounds, centres)

    async def _solve(self, cell: Cell, links: Iterable[Link]) -> None:
        """Offer each centre its distance in the skeleton, if the source can reach it."""
        cells = cell.centres.total + 1

        def distances(items: list[int]) -> Iterator[tuple[int, int]]:
            gathered = (Link.of_item(item, cells) for item in items)
            for number, distance, _ in shortest_paths(gathered):
                yield number - 1, distance

        items = [link.as_item(cells) for link in links]
        node, backbone, keep = self._node, self._backbone, Thinning(cells).keeps
        for distance in await consult_leader(node, backbone, cell.centres, items, distances, keep):
            self._estimate.offer(distance)


def bits_for_skeleton(node: Node, longest_path: int) -> int:
    """The longest message that it cannot do without."""
    cells = node.n + 1
    link = Link((DETOURS * longest_path + 1) * node.n, cells, cells).as_item(cells)
    return max(widest(Busy, link), widest(Allotment, node.n**2))


def _spacing(full_load: float, rounds_per_hop: int) -> int:
    """The K for which floods of K·`rounds_per_hop` rounds take as long as a K-th of the load."""
    return max(1, round(sqrt(full_load / rounds_per_hop)))
