"""The Minor-Aggregation model: contract edges, then aggregate over supernodes and their edges."""

from collections.abc import Callable, Iterable
from functools import reduce
from typing import Any

import attrs

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import Combine, T
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.shortcuts.timetable import Routes
from congest_actors.protocols.trees.heads_tails import heads_tails


@attrs.frozen
class Minor:
    """A node's view of a contracted network. Each step is one part-wise aggregation."""

    _routes: Routes

    @property
    def id(self) -> int:
        """The id of this node's supernode, which is that of one of its members."""
        return self._routes.part.id

    async def consensus(self, node: Node, value: T | None, combine: Combine[T]) -> T | None:
        """Combine the values of this node's supernode."""
        require_in_step(node, "Minor.consensus")
        with node.phase("consensus"):
            return await self._routes.aggregate(node, value, combine)

    async def across(
        self, node: Node, value: object, edge: Callable[[int, Any], T | None], combine: Combine[T]
    ) -> T | None:
        """Combine `edge(port, their_value)` over all edges that leave this node's supernode.

        Each node shows `value` to its neighbours in other supernodes. None if no edge leaves.
        """
        require_in_step(node, "Minor.across")
        with node.phase("across"):
            for port, other in enumerate(self._routes.part.neighbours):
                if other != self.id:
                    node.send(port, value)
            offers = [edge(port, theirs) for port, theirs in (await node.next_round()).items()]
            said = [offer for offer in offers if offer is not None]
            total = reduce(combine, said) if said else None
            return await self._routes.aggregate(node, total, combine)


async def contract(node: Node, backbone: Backbone, ports: Iterable[int]) -> Minor:
    """The `Minor` in which the edges that both ends have in `ports` are contracted, in Õ(Q)."""
    require_in_step(node, "contract")
    with node.phase("contract"):
        named = set(ports)
        for port in named:
            node.send(port, None)
        costs = {port: 0 for port in await node.next_round() if port in named}
        return Minor((await heads_tails(node, backbone, costs, eager=True)).routes)
