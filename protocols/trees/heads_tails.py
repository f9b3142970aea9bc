"""Heads/Tails clustering (the paper's HeadsTailsDistributed), and two direct uses of it."""

from collections.abc import Callable, Mapping

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.shortcuts.construction import build_routes
from congest_actors.protocols.shortcuts.parts import Part, merge, ports_with_label, single_node_part
from congest_actors.protocols.shortcuts.timetable import Routes


@attrs.frozen
class Level:
    """One round of merges, in stars: each tail cluster hangs on one head by one edge."""

    routes: Routes
    """Of the clusters before the merges."""
    is_tail: bool
    to_head: int | None
    """The port by which this node's cluster merged, if that edge is here."""
    to_tails: tuple[int, ...]

    @property
    def ports(self) -> tuple[int, ...]:
        return self.to_tails if self.to_head is None else (self.to_head, *self.to_tails)


@attrs.frozen
class Hierarchy:
    """The levels from single nodes up, and the cluster at the top."""

    levels: tuple[Level, ...]
    part: Part

    @property
    def ports(self) -> frozenset[int]:
        """The edges of all merges, which form a spanning tree of each top cluster."""
        return frozenset(port for level in self.levels for port in level.ports)


@attrs.frozen(order=True)
class Bid:
    rank: int
    """Twice the edge's cost, plus one if it leads to another tail."""
    head: int
    bidder: int


@attrs.frozen
class Survey:
    unfinished: bool
    merged: bool
    salt: int

    def __or__(self, other: "Survey") -> "Survey":
        return Survey(
            self.unfinished | other.unfinished, self.merged | other.merged, self.salt | other.salt
        )


async def heads_tails(node: Node, backbone: Backbone, costs: Mapping[int, int]) -> Hierarchy:
    """Merge clusters along the ports in `costs` until none joins two, in Õ(Q) rounds.

    There are O(log n) levels with high probability. A tail takes only one of its cheapest edges,
    so with equal costs this is the paper's algorithm, and with weights it is Borůvka's.

    Departure: leaders do not announce coins. A coin is the parity of the cluster's id masked by a
    random word from the backbone's leader. Those are pairwise independent, as the lemma needs.
    """
    with node.phase("heads-tails"):
        part = await single_node_part(node)
        routes = Routes(part, {}, 0)
        levels: list[Level] = []
        level = None
        while True:
            unfinished = any(part.neighbours[port] != part.id for port in costs)
            salt = node.rng.getrandbits(node.word_bits + 1) if backbone.parent is None else 0
            own = Survey(unfinished, part.id != routes.part.id, salt)
            survey = await backbone.agree(node, own, Survey.__or__)
            if level and survey.merged:
                levels.append(level)
            if not survey.unfinished:
                return Hierarchy(tuple(levels), part)
            if survey.merged:
                routes = await build_routes(node, backbone, part)
            part, level = await merge_stars(node, routes, costs, _coins(survey.salt))


def _coins(salt: int) -> Callable[[int], bool]:
    return lambda part_id: bool(((2 * part_id + 1) & salt).bit_count() % 2)


async def merge_stars(
    node: Node, routes: Routes, costs: Mapping[int, int], is_tail: Callable[[int], bool]
) -> tuple[Part, Level]:
    """Let each tail merge into a neighbouring head, if one of its cheapest edges leads to one."""
    part = routes.part
    node.show(cluster=part.id, coin="tails" if is_tail(part.id) else "heads")
    edges = [
        (2 * cost + is_tail(other), other, port)
        for port, cost in (costs.items() if is_tail(part.id) else ())
        if (other := part.neighbours[port]) != part.id
    ]
    rank, head, port = min(edges, default=(0, 0, None))
    best = await routes.aggregate(node, Bid(rank, head, node.id) if edges else None, min)

    if best is None or best.rank % 2:
        best = Bid(0, part.id, -1)
    to_head = port if best.bidder == node.id else None
    merged, to_tails = await merge(node, part, into=best.head, via=to_head)
    level = Level(routes, merged.id != part.id, to_head, tuple(to_tails))
    node.show(cluster=merged.id, coin=None, merges=level.ports)
    return merged, level


async def connect_parts(node: Node, backbone: Backbone, label: int | None) -> Routes:
    """Build routes for parts that have no leaders, in Õ(Q) rounds.

    A part is a connected set of nodes with one `label`. A node whose label is None is left alone.
    """
    with node.phase("heads-tails"):
        inner = await ports_with_label(node, label)
    hierarchy = await heads_tails(node, backbone, dict.fromkeys(inner, 0))
    return await build_routes(node, backbone, hierarchy.part)


async def minimum_spanning_tree(node: Node, backbone: Backbone) -> frozenset[int]:
    """This node's ports in a minimum spanning tree: Borůvka over shortcuts, in Õ(Q) rounds."""
    ports = (await heads_tails(node, backbone, dict(enumerate(node.weights)))).ports
    node.show(tree=ports)
    return ports
