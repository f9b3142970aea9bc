"""Building the routes of a partition, with the best shortcut quality Q unknown."""

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone import Backbone
from congest_actors.protocols.parts import Part
from congest_actors.protocols.routes import Branch, Routes
from congest_actors.protocols.routing_trees import flood, prune
from congest_actors.protocols.shortcuts import Shortcuts, claim_shortcuts


@attrs.frozen
class Census:
    """How an attempt went: counts of parts, and the length of the good ones' timetable."""

    good: int
    failed: int
    length: int

    def __add__(self, other: "Census") -> "Census":
        length = max(self.length, other.length)
        return Census(self.good + other.good, self.failed + other.failed, length)


async def build_routes(
    node: Node, backbone: Backbone, part: Part, before: Routes | None = None
) -> Routes:
    """Make part-wise aggregation possible for this partition, in Õ(Q) rounds.

    Parts first try without shortcuts. Those that come out well are frozen, the others try again,
    and the cap and the deadline double when most fail. Parts that have not grown since the
    routes `before` keep their trees.
    """
    with node.phase("routes"):
        batches = [await _unchanged(node, before, part)] if before and before.length else []
        inner = part.inner
        cap, rounds = 0, 2 * backbone.height
        while True:
            pending = bool(inner) and not any(part.id in batch.branches for batch in batches)
            shortcuts: Shortcuts = {}
            if cap:
                shortcuts = await claim_shortcuts(node, backbone, part.id if pending else None, cap)
            batch, census = await _attempt(node, backbone, part, pending, shortcuts, rounds)
            if census.good:
                batches.append(batch)
            if not census.failed:
                break
            if not cap:
                cap = max(1, backbone.height // 2)
                rounds += cap
            elif census.failed > census.good:
                cap, rounds = 2 * cap, 2 * rounds
        routes = await _overlay(node, backbone, part, batches)
    node.show(part=part.id, routes=routes.branches)
    return routes


async def _unchanged(node: Node, before: Routes, part: Part) -> Routes:
    grew = part.inner != before.part.inner
    grown = await before.follow(node, grew or None, max, turn=node.round + before.length)
    return Routes(part, before.branches, before.length).without(grown)


async def _attempt(
    node: Node, backbone: Backbone, part: Part, pending: bool, shortcuts: Shortcuts, rounds: int
) -> tuple[Routes, Census]:
    """Route the pending parts that a flood of so many rounds covers."""
    inner = part.inner if pending else []
    leads = pending and part.id == node.id

    def onward(part_id: int) -> list[tuple[int, int]]:
        ports = {*shortcuts.get(part_id, ()), *(inner if part_id == part.id else ())}
        return [(port, part_id) for port in ports]

    flooded = await flood(node, [part.id] if leads else [], onward, rounds)

    # A part is connected: if the flood missed members, one of them has a neighbour that it met.
    if part.id not in flooded:
        for port in inner:
            node.send(port, None)
    complete = not await node.next_round()
    kept, last_slots = await prune(node, flooded, part.id if pending else None, complete, rounds)

    failed = leads and last_slots[part.id] > rounds
    own = Census(0, 1, 0) if failed else Census(1, 0, last_slots[part.id]) if leads else None
    census = await backbone.aggregate(node, own, Census.__add__) or Census(0, 0, 0)
    if census.good and census.failed:
        routes = Routes(part, kept, rounds)
        failures = await routes.follow(node, failed or None, max, turn=node.round)
        kept = routes.without(failures).branches
    return Routes(part, kept, census.length), census


async def _overlay(node: Node, backbone: Backbone, part: Part, batches: list[Routes]) -> Routes:
    """Make one timetable of several.

    One after the other they would not collide. Flooding their trees at once, with those slots
    as priorities, can only be faster.
    """
    if len(batches) < 2:
        return batches[0] if batches else Routes(part, {}, 0)
    planned: dict[int, Branch] = {}
    rounds = 0
    for batch in batches:
        for part_id, branch in batch.branches.items():
            children = {port: rounds + slot for port, slot in branch.children.items()}
            planned[part_id] = Branch(branch.parent, branch.slot, children)
        rounds += batch.length
    roots = [part_id for part_id, branch in planned.items() if branch.parent is None]
    branches = await flood(node, roots, lambda part_id: planned[part_id].children.items(), rounds)
    last_slot = max((branch.slot for branch in branches.values()), default=None)
    return Routes(part, branches, await backbone.aggregate(node, last_slot, max) or 0)
