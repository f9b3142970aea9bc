"""Heads/Tails clustering (the paper's HeadsTailsDistributed), and two direct uses of it."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import NamedTuple

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.shortcuts.parts import (
    Part,
    checked_ports,
    merge,
    ports_with_label,
    single_node_part,
)
from congest_actors.protocols.shortcuts.rerouting import Router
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
    routes: Routes
    """Of the clusters at the top."""

    @property
    def part(self) -> Part:
        return self.routes.part

    @property
    def ports(self) -> frozenset[int]:
        """The edges of all merges, which form a spanning tree of each top cluster."""
        return frozenset(port for level in self.levels for port in level.ports)


class Bid(NamedTuple):
    rank: int
    """Twice the edge's cost, plus one unless it leads from a tail to a head."""
    head: int
    bidder: int


async def heads_tails(
    node: Node, backbone: Backbone, costs: Mapping[int, int], *, eager: bool = False
) -> Hierarchy:
    """Merge clusters along the ports in `costs` until none joins two, in Õ(Q) rounds.

    `costs` maps some of the node's ports to whole numbers, such as `dict(enumerate(node.weights))`.
    There are O(log n) levels with high probability. A tail takes only one of its cheapest edges,
    so with equal costs this is the paper's algorithm, and with weights it is Borůvka's. If `eager`,
    a cluster that no other wants to join is a tail whatever its coin, which halves the levels.

    Departure: leaders do not announce coins. A coin is the parity of the cluster's id masked by a
    random word from the backbone's leader. Those are pairwise independent, as the lemma needs.

    Returns:
        A hierarchy with its `levels`, the `ports` of all merges, and the `part` at the top.
    """
    require_in_step(node, "heads_tails")
    _require_costs(node, costs)
    with node.phase("heads-tails"):
        part = await single_node_part(node)
        levels: list[Level] = []
        level, router = None, Router(node, backbone, (max, max, max))
        while True:
            unfinished = any(part.neighbours[port] != part.id for port in costs)
            moved = bool(level and level.is_tail)
            salt = node.rng.getrandbits(node.word_bits + 1) if backbone.parent is None else 0
            radius = _star_radius(level, backbone) if router.on_own_edges else None
            routes, agreed = await router.reroute(part, radius, (unfinished, moved, salt))
            anyone_unfinished, anyone_moved, salt = agreed
            await sleep_until(node, router.ready)
            if level and anyone_moved:
                levels.append(level)
            if not anyone_unfinished:
                return Hierarchy(tuple(levels), routes)
            part, level = await merge_stars(node, routes, costs, _coins(salt), eager=eager)


def _require_costs(node: Node, costs: Mapping[int, int]) -> None:
    if not isinstance(costs, Mapping) or not all(
        isinstance(cost, Real) and cost % 1 == 0 for cost in costs.values()
    ):
        raise InputError(f"costs must map ports to whole numbers, not {costs!r:.60}")
    checked_ports(node, "costs", costs)


def _star_radius(level: Level | None, backbone: Backbone) -> int | None:
    """From a head's leader across a tail. None once shortcuts are likely to be shorter."""
    radius = 3 * level.routes.length + 1 if level else 0
    return radius if radius <= 2 * backbone.height else None


def _coins(salt: int) -> Callable[[int], bool]:
    return lambda part_id: bool(((2 * part_id + 1) & salt).bit_count() % 2)


async def merge_stars(
    node: Node,
    routes: Routes,
    costs: Mapping[int, int],
    is_tail: Callable[[int], bool],
    *,
    eager: bool = False,
) -> tuple[Part, Level]:
    """Let each tail merge into a neighbouring head, if one of its cheapest edges leads to one."""
    part, tail = routes.part, is_tail(routes.part.id)
    node.show(cluster=part.id, coin="tails" if tail else "heads")
    edges = [
        (2 * cost + (not tail or is_tail(other)), other, port)
        for port, cost in (costs.items() if tail or eager else ())
        if (other := part.neighbours[port]) != part.id
    ]
    rank, head, port = min(edges, default=(0, 0, None))
    best = await routes.aggregate(node, Bid(rank, head, node.id) if edges else None, min)

    via = port if best and best.bidder == node.id else None
    into = best.head if best and best.rank % 2 == 0 else part.id
    merged, to_tails = await merge(node, part, into, via)
    if eager:
        wish = best.head if best and into == part.id else None
        into = await _follow_if_free(node, routes, merged, wish, via, is_head=bool(to_tails))
        merged, late = await merge(node, merged, into, via)
        to_tails += late
    moved = merged.id != part.id
    level = Level(routes, moved, via if moved else None, tuple(to_tails))
    node.show(cluster=merged.id, coin=None, merges=level.ports)
    return merged, level


async def _follow_if_free(
    node: Node, routes: Routes, merged: Part, wish: int | None, via: int | None, is_head: bool
) -> int:
    """The cluster `wish` if this one may still join it, and otherwise this one.

    Merges must remain stars. So that cluster must not have moved, and no other may have joined this
    one or wish to. Of two that wish for each other, the one with the greater id stays.
    """
    must_stay = is_head
    if wish is not None and via is not None:
        if merged.neighbours[via] == wish:
            node.send(via, None)
        else:
            must_stay = True
    for port in await node.next_round():
        must_stay |= merged.neighbours[port] != wish or merged.id > merged.neighbours[port]
    veto = await routes.aggregate(node, (wish is not None and must_stay) or None, max)
    return merged.id if wish is None or veto else wish


async def connect_parts(node: Node, backbone: Backbone, label: int | None) -> Routes:
    """Build `Routes` for parts that have no leaders, in Õ(Q) rounds.

    A part is a connected set of nodes with one `label`, an int. With None a node is left alone.
    """
    require_in_step(node, "connect_parts")
    with node.phase("heads-tails"):
        inner = await ports_with_label(node, label)
    return (await heads_tails(node, backbone, dict.fromkeys(inner, 0), eager=True)).routes


async def minimum_spanning_tree(node: Node, backbone: Backbone) -> frozenset[int]:
    """This node's ports in a minimum spanning tree: Borůvka over shortcuts, in Õ(Q) rounds."""
    require_in_step(node, "minimum_spanning_tree")
    ports = (await heads_tails(node, backbone, dict(enumerate(node.weights)), eager=True)).ports
    node.show(tree=ports)
    return ports
