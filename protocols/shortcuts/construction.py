"""Building the routes of a partition, with the best shortcut quality Q unknown."""

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.shortcuts.claiming import Shortcuts, claim_shortcuts
from congest_actors.protocols.shortcuts.part_floods import flood, prune
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Branch, Routes


@attrs.frozen
class Census:
    """How an attempt went: counts of parts, and the length of the good ones' timetable."""

    good: int
    failed: int
    length: int

    def __add__(self, other: "Census") -> "Census":
        length = max(self.length, other.length)
        return Census(self.good + other.good, self.failed + other.failed, length)


async def build_routes(node: Node, backbone: Backbone, part: Part) -> Routes:
    """Make part-wise aggregation possible for this partition, in Õ(Q) rounds.

    Parts first try without shortcuts. Those that come out well are frozen, the others try again,
    and the cap and the deadline double when most fail.
    """
    with node.phase("routes"):
        pending, height = bool(part.inner), backbone.height
        batch, census = await _attempt(node, backbone, part, pending, {}, rounds=height)
        batches = [batch] if census.good else []
        cap = max(1, height // 2)
        rounds = 2 * height + cap
        while census.failed:
            pending = pending and part.id not in batch.branches
            climber = part.id if pending else None
            shortcuts = await claim_shortcuts(node, backbone, climber, cap, census.failed)
            batch, census = await _attempt(node, backbone, part, pending, shortcuts, rounds)
            if census.good:
                batches.append(batch)
            if census.failed > census.good:
                cap, rounds = 2 * cap, 2 * rounds
        routes = await _overlay(node, backbone, part, batches)
    routes.construction = "full"
    node.show(part=part.id, routes=routes.branches)
    return routes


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
    kept, last_slots = await prune(node, flooded, part.id, inner, rounds)

    failed = leads and last_slots[part.id] > rounds
    own = Census(0, 1, 0) if failed else Census(1, 0, last_slots[part.id]) if leads else None
    census = await backbone.aggregate(node, own, Census.__add__) or Census(0, 0, 0)
    if not census.good:
        kept = {}
    elif census.failed:
        failures = await Routes(part, kept, rounds).follow(node, failed or None, max, node.round)
        kept = {part_id: branch for part_id, branch in kept.items() if part_id not in failures}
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
