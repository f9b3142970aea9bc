"""AggregateSubtree and AggregatePathToRoot over a Heads/Tails hierarchy (the paper's Appendix B).

Each takes two part-wise aggregations a level, Õ(Q) rounds in all, however deep the tree is. A
star may be rooted at one of its tails. It then has depth 2, so a level has two steps: one for
heads that hang below a tail, and one for tails that hang below their head.
"""

import attrs

from congest_actors import Node
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.trees.heads_tails import Hierarchy, Level


@attrs.frozen
class Step:
    """Some clusters of one level, each with the tree edge on which it hangs."""

    routes: Routes
    may_hang: bool
    """False where this node knows that its cluster is not among them."""
    parent: int | None
    children: tuple[int, ...]


@attrs.frozen
class ClusteredTree:
    """One node's place in a rooted forest of any depth. `parent` and `children` are ports."""

    parent: int | None
    children: tuple[int, ...]
    steps: tuple[Step, ...]
    """From the lowest level up, and within a level from the root down."""

    async def subtree(self, node: Node, value: T, combine: Combine[T]) -> T:
        """AggregateSubtree. Departure: a cluster's total goes to the parent's end of its edge."""
        require_in_step(node, "subtree")
        for step in reversed(self.steps):
            total = await step.routes.aggregate(node, value if step.may_hang else None, combine)
            if step.parent is not None:
                node.send(step.parent, total)
            for below in (await node.next_round()).values():
                value = combine(value, below)
        return value

    async def path_to_root(self, node: Node, value: T, combine: Combine[T]) -> T:
        """AggregatePathToRoot. `value` covers the path to the root of ever larger clusters."""
        require_in_step(node, "path_to_root")
        for step in self.steps:
            for port in step.children:
                node.send(port, value)
            inbox = await node.next_round()
            received: T | None = None if step.parent is None else inbox[step.parent]
            above = await step.routes.aggregate(node, received, combine)
            if above is not None:
                value = combine(above, value)
        return value


async def root_hierarchy(node: Node, hierarchy: Hierarchy, is_root: bool) -> ClusteredTree:
    """Direct every merge edge towards the root. Departure: a pass of its own, from the top down."""
    steps: list[Step] = []
    parent = None
    for level in reversed(hierarchy.levels):
        heads, tails = await _direct(node, level, on_top=is_root or parent is not None)
        steps += tails, heads
        parent = next((p for p in (parent, heads.parent, tails.parent) if p is not None), None)
    children = sorted(port for step in steps for port in step.children)
    return ClusteredTree(parent, tuple(children), tuple(reversed(steps)))


async def _direct(node: Node, level: Level, on_top: bool) -> tuple[Step, Step]:
    """Root the stars of one level. One node of each is `on_top`: the nearest to the root."""
    tail_on_top = await level.routes.aggregate(node, (on_top and level.is_tail) or None, max)
    above_head = level.to_head if tail_on_top else None
    if above_head is not None:
        node.send(above_head, None)
    below_tail = next(iter(await node.next_round()), None)
    heads = Step(
        level.routes,
        may_hang=not level.is_tail,
        parent=below_tail,
        children=() if above_head is None else (above_head,),
    )
    tails = Step(
        level.routes,
        may_hang=level.is_tail and not tail_on_top,
        parent=None if tail_on_top else level.to_head,
        children=tuple(port for port in level.to_tails if port != below_tail),
    )
    return heads, tails
