"""ExpectedSPForest and LDDSubroutine (the paper's section 2): a tree that keeps distances short."""

from bisect import bisect_left
from operator import add

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.forests.decomposition import TICKS, Arrival, Decomposition
from congest_actors.protocols.forests.outlook import level_router, look_ahead
from congest_actors.protocols.settings import Settings, geometric
from congest_actors.protocols.shortcuts.parts import Part, single_node_part
from congest_actors.protocols.shortcuts.rerouting import Router
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.shortcuts.waves import step_rounds
from congest_actors.protocols.trees.heads_tails import heads_tails

LONGEST_STRIDE = 8
"""A constant, so that the bound on the rounds stays as it is."""


@attrs.define(unsafe_hash=True)  # Never changed, but a frozen class is slow to make.
class Forest:
    """The paper's (w, T) at one node, after some levels.

    An edge inside a part has w = 0. All others were cut at every level so far, so they share one
    penalty. `radius` (the paper's R) and `penalty` are in units of 2^-`stagger`.
    """

    part: Part
    tree: tuple[int, ...]
    """The ports of the edges in T."""
    radius: int
    routes: Routes | None = attrs.field(eq=False, repr=False)
    """None if parts may have merged since routes were last built."""
    penalty: int = 0
    stagger: int = 0
    shift: int | None = None
    """What this node drew for the last level, if it led a part."""
    arrival: Arrival | None = None
    """How the last level reached this node; None if that level had no edge within reach."""
    may_span: bool = False
    """Parts about as wide as the network merged. If one is left, asking is cheaper than routing."""
    stride: int = 1
    """The next level divides β by this, and so gets this many times as far."""

    @property
    def ports(self) -> frozenset[int]:
        return frozenset(self.tree)

    def lengths(self, node: Node) -> dict[int, int]:
        """w/R in ticks, rounded up, for the edges that leave the part."""
        lengths, own = {}, self.part.id
        for port, other in enumerate(self.part.neighbours):
            if other != own:
                weight = (node.weights[port] << self.stagger) + self.penalty
                lengths[port] = -(-TICKS * weight // self.radius)
        return lengths


async def zero_weight_forest(node: Node, backbone: Backbone) -> Forest:
    """The start of every forest: the zero-weight components, with R the least positive weight.

    Returns:
        A level, with this node's `part`, the `ports` of its tree edges, and R as `radius`.
        `part.id` is the id of the part's leader.
    """
    require_in_step(node, "zero_weight_forest")
    with node.phase("zero weights"):
        lightest = await backbone.aggregate(node, min(node.weights, default=None), min)
        if lightest != 0:
            part = await single_node_part(node)
            return Forest(part, (), lightest or 1, Routes(part, {}, 0))
        free = {port: 0 for port in node.ports if node.weights[port] == 0}
        hierarchy = await heads_tails(node, backbone, free, eager=True)
        positive = min(filter(None, node.weights), default=None)
        lightest = await backbone.aggregate(node, positive, min)
    return Forest(hierarchy.part, tuple(sorted(hierarchy.ports)), lightest or 1, hierarchy.routes)


async def head_start(node: Node, backbone: Backbone, start: Forest) -> Forest:
    """Let the first level do the work of several, since each costs every trial about the same.

    It takes more steps: between single nodes a step is one round, and later up to about 2h.

    And some edges may be lighter than its R, if they lie apart. While no node has two, their
    penalties change a path's length by no more than a constant factor. R is up to 8 times that
    large if, on average, at most half a light edge follows a light edge at each end.
    """
    with node.phase("forest"):
        weights = sorted(node.weights)
        second = await backbone.aggregate(node, weights[1] if len(weights) > 1 else None, min)
        radius = max(start.radius, second or 0)
        for factor in 8, 4, 2:
            light = bisect_left(weights, factor * radius)
            if await backbone.agree(node, 2 * light * (light - 1) - light, add) <= 0:
                radius *= factor
                break
    assert start.routes
    stride = max(1, min(LONGEST_STRIDE, backbone.height // step_rounds(start.routes)))
    return attrs.evolve(start, radius=radius, penalty=radius - start.radius, stride=stride)


async def low_stretch_forest(
    node: Node,
    backbone: Backbone,
    start: Forest,
    settings: Settings,
    stagger: int = 0,
    *,
    last_only: bool = False,
) -> list[Forest]:
    """ExpectedSPForest, in Õ(Q/β) rounds. Returns the levels, from `start` on.

    Departure: it goes on until no edge joins two parts, so the last level spans the component.

    Args:
        start: The `zero_weight_forest`, or a later level.
        stagger: Makes the first radius R₀ = 2^-stagger. Labels vary it, so that every distance is
            near the radius of a level in some forest.
        last_only: Keep only the last level, which saves memory.
    """
    require_in_step(node, "low_stretch_forest")
    _require_forest("start", start)
    levels = [start if stagger == start.stagger else attrs.evolve(start, stagger=stagger)]
    with node.phase("forest"):
        node.show(level=0, cluster=start.part.id, tree=start.tree)
        number, router = 0, level_router(node, backbone)
        while forest := await _next_level(node, backbone, levels[-1], settings, router):
            number += 1
            if settings.by_the_paper:  # Its levels learn nothing from each other.
                router = level_router(node, backbone)
            node.show(level=number, tree=forest.tree)
            levels = [forest] if last_only else [*levels, forest]
    return levels


async def ldd_subroutine(
    node: Node, backbone: Backbone, forest: Forest, settings: Settings
) -> Forest | None:
    """LDDSubroutine: the level after `forest`. None if no edge joins two parts.

    Departures: a cut edge's penalty is the next level's R; the horizon is the largest shift that
    matters; and a level whose edges are all longer than the horizon is skipped.
    """
    require_in_step(node, "ldd_subroutine")
    _require_forest("forest", forest)
    return await _next_level(node, backbone, forest, settings, level_router(node, backbone))


async def _next_level(
    node: Node, backbone: Backbone, forest: Forest, settings: Settings, router: Router
) -> Forest | None:
    part, tree, arrival = forest.part, forest.tree, None
    lengths = forest.lengths(node)
    if forest.may_span and not await backbone.anyone(node, bool(lengths)):
        return None
    shift = _draw_shift(node, settings, forest.stride) if part.id == node.id else None
    outlook = await look_ahead(node, backbone, router, part, forest.routes, lengths, shift)
    if not outlook:
        return None

    routes, horizon = outlook.routes, outlook.horizon
    if horizon is not None:
        start = None if shift is None else horizon - shift
        clusters = Decomposition(node, routes, lengths, start, horizon, idle=outlook.idle)
        with node.phase("decomposition"):
            await clusters.run(router.ready, horizon + 1, backbone)
        part, arrival = clusters.finish()
        tree += clusters.joined

    radius = forest.radius * settings.growth(node.n) * forest.stride
    penalty = forest.penalty + radius
    wide = backbone.height if settings.by_the_paper else backbone.height / 2
    kept, may_span = (None, routes.length >= wide) if arrival else (routes, False)
    return Forest(part, tree, radius, kept, penalty, forest.stagger, shift, arrival, may_span)


def _draw_shift(node: Node, settings: Settings, stride: int) -> int:
    return settings.draw_shift(node) if stride == 1 else geometric(node, settings.beta / stride)


def _require_forest(name: str, forest: object) -> None:
    if not isinstance(forest, Forest):
        raise InputError(
            f"{name} must be what `await zero_weight_forest(…)` returns, or a later level,"
            f" not {forest!r:.60}"
        )
