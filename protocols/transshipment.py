"""Transshipment: ExpectedTS, repeated (the paper's section 3.3)."""

from operator import add

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.overlap import repeat
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.forests.low_stretch import low_stretch_forest, zero_weight_forest
from congest_actors.protocols.settings import Settings
from congest_actors.protocols.trees.rooting import root_tree


@attrs.frozen
class Flow:
    """One node's share of a flow.

    inflow: by port, the amount that comes in; negative if it goes out, absent if none.
    cost: of the whole component's flow.
    """

    inflow: dict[int, int]
    cost: int


async def transship(
    node: Node, backbone: Backbone, demand: int, settings: Settings = Settings()
) -> Flow:
    """Route the demands on the cheapest of several forests, in Õ(Q/β) rounds.

    A positive `demand` receives, unlike in the paper. A component's demands must add up to zero,
    and the run's `max_value` must bound them.

    Returns:
        `inflow`, by port and negative where it goes out, and the component's `cost`.
    """
    require_in_step(node, "transship")
    start = await zero_weight_forest(node, backbone)

    async def trial(number: int, lane: Node) -> Flow:
        """ExpectedTS: what a subtree demands must come in over the edge to its parent."""
        [forest] = await low_stretch_forest(lane, backbone, start, settings, last_only=True)
        is_root = forest.part.id == lane.id
        tree = await root_tree(
            lane, backbone, forest.tree, is_root, always_cluster=settings.by_the_paper
        )
        with lane.phase("tree aggregates"):
            needed = await tree.subtree(lane, demand, add)
        inflow = {tree.parent: needed} if needed and tree.parent is not None else {}
        own_cost = sum(abs(amount) * lane.weights[port] for port, amount in inflow.items())
        with lane.phase("cost"):
            return Flow(inflow, await backbone.agree(lane, own_cost, add))

    best = min(await repeat(node, trial, settings.trial_count(node.n)), key=lambda flow: flow.cost)
    with node.phase("final flow"):
        for port, amount in best.inflow.items():
            node.send(port, -amount)
        inflow = dict(sorted({**best.inflow, **await node.next_round()}.items()))
    node.show(inflow=inflow)
    return Flow(inflow, best.cost)
