"""ExpectedSPForest and LDDSubroutine (the paper's section 2): a tree that keeps distances short."""

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import join
from congest_actors.protocols.forests.decomposition import TICKS, Arrival, decompose
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.shortcuts.construction import build_routes
from congest_actors.protocols.shortcuts.parts import Part, merge, single_node_part
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.trees.heads_tails import heads_tails


@attrs.frozen
class Forest:
    """The paper's (w, T) at one node, after some levels.

    An edge inside a part has w = 0. All others were cut at every level so far, so they share one
    penalty. `radius` (the paper's R) and `penalty` are in units of 2^-`stagger`.
    """

    part: Part
    ports: frozenset[int]
    radius: int
    routes: Routes = attrs.field(eq=False, repr=False)
    """The latest that were built; they may be of an earlier level's parts."""
    penalty: int = 0
    stagger: int = 0
    shift: int | None = None
    """What this node drew for the last level, if it led a part."""
    arrival: Arrival | None = None
    """How the last level reached this node; None if that level had no edge within reach."""

    def lengths(self, node: Node) -> dict[int, int]:
        """w/R in ticks, rounded up, for the edges that leave the part."""
        return {
            port: -(-TICKS * ((node.weights[port] << self.stagger) + self.penalty) // self.radius)
            for port, other in enumerate(self.part.neighbours)
            if other != self.part.id
        }


@attrs.frozen
class Outlook:
    """What the nodes must agree on before a level."""

    horizon: int
    """The largest shift drawn."""
    nearest: int | None
    """The shortest edge between two parts, in steps."""
    routes_outdated: bool

    def __or__(self, other: "Outlook") -> "Outlook":
        return Outlook(
            max(self.horizon, other.horizon),
            join(self.nearest, other.nearest, min),
            self.routes_outdated or other.routes_outdated,
        )


async def zero_weight_forest(node: Node, backbone: Backbone) -> Forest:
    """The start of every forest: the zero-weight components, with R the least positive weight."""
    with node.phase("zero weights"):
        lightest = await backbone.aggregate(node, min(node.weights, default=None), min)
        if lightest != 0:
            part = await single_node_part(node)
            return Forest(part, frozenset(), lightest or 1, Routes(part, {}, 0))
        free = {port: 0 for port in node.ports if node.weights[port] == 0}
        hierarchy = await heads_tails(node, backbone, free)
        routes = await build_routes(node, backbone, hierarchy.part)
        lightest = await backbone.aggregate(
            node, min(filter(None, node.weights), default=None), min
        )
    return Forest(hierarchy.part, hierarchy.ports, lightest or 1, routes)


async def low_stretch_forest(
    node: Node, backbone: Backbone, start: Forest, settings: Settings, stagger: int = 0
) -> list[Forest]:
    """ExpectedSPForest with R₀ = 2^-`stagger`, in Õ(Q/β) rounds. Returns every level.

    Departure: it goes on until no edge joins two parts, so the last level spans the component.
    """
    levels = [attrs.evolve(start, stagger=stagger)]
    with node.phase("forest"):
        node.show(level=0, cluster=start.part.id, tree=start.ports)
        while forest := await ldd_subroutine(node, backbone, levels[-1], settings):
            node.show(level=len(levels), tree=forest.ports)
            levels.append(forest)
    return levels


async def ldd_subroutine(
    node: Node, backbone: Backbone, forest: Forest, settings: Settings
) -> Forest | None:
    """LDDSubroutine: one level. None if no edge joins two parts.

    Departures: a cut edge's penalty is the next level's R; the horizon is the largest shift that
    was drawn; and a level whose edges are all longer than the horizon is skipped.
    """
    part, ports, routes, arrival = forest.part, forest.ports, forest.routes, None
    lengths = forest.lengths(node)
    shift = settings.draw_shift(node) if part.id == node.id else None
    nearest = min(min(lengths.values()) // TICKS, 2**node.word_bits - 1) if lengths else None
    own = Outlook(shift or 0, nearest, part.id != routes.part.id)
    outlook = await backbone.agree(node, own, Outlook.__or__)
    if outlook.nearest is None:
        return None

    if outlook.nearest <= outlook.horizon:
        if outlook.routes_outdated:
            routes = await build_routes(node, backbone, part)
        start = None if shift is None else outlook.horizon - shift
        arrival = await decompose(node, backbone, routes, lengths, start, outlook.horizon)
        part, attached = await merge(node, part, into=arrival.centre, via=arrival.port)
        ports = ports.union(attached, () if arrival.port is None else [arrival.port])

    radius = forest.radius * settings.growth(node.n)
    penalty = forest.penalty + radius
    return Forest(part, ports, radius, routes, penalty, forest.stagger, shift, arrival)
