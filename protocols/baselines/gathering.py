"""The baseline that needs no idea: send the whole network to the leader, and solve it there."""

from collections.abc import Iterator

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone, recentre
from congest_actors.protocols.backbone.numbering import give_numbers
from congest_actors.protocols.beyond.paths.skeleton_graph import (
    SOURCE,
    Link,
    load_in_rounds,
    shortest_paths,
)
from congest_actors.protocols.beyond.pipeline import consult_leader
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.paths.answers import PathToSource

HEIGHTS_TO_RECENTRE = 10
"""About what recentring costs. A central leader spreads the load over more of its edges."""


async def gather_sssp(node: Node, backbone: Backbone, is_source: bool) -> PathToSource | None:
    """Exact distances, in O(D + m) rounds. None in a component without the source.

    It is made as fast as the skeleton's own pipeline: short numbers, and full messages.
    """
    require_in_step(node, "gather_sssp")
    with node.phase("gathering"):
        numbering = await give_numbers(node, backbone, 1)
        if load_in_rounds(node, numbering.busiest) / 2 > HEIGHTS_TO_RECENTRE * backbone.height:
            backbone = await recentre(node, backbone)
            numbering = await give_numbers(node, backbone, 1)
        own, cells = numbering.own.start + 1, numbering.total + 1
        node.broadcast(own)
        behind = list((await node.next_round()).values())
        links = [Link(w, own, other) for w, other in zip(node.weights, behind, strict=True)]
        links = [link for link in links if own < link.other] + [Link(0, SOURCE, own)] * is_source

        def solve(items: list[int]) -> Iterator[tuple[int, int]]:
            gathered = (Link.of_item(item, cells) for item in items)
            for number, distance, before in shortest_paths(gathered):
                yield number - 1, distance * cells + before

        items = [link.as_item(cells) for link in links]
        answers = await consult_leader(node, backbone, numbering, items, solve)
    if not answers:
        return None
    distance, before = divmod(answers[0], cells)
    parent = None if before == SOURCE else behind.index(before)
    node.show(distance=distance, parent=parent)
    return PathToSource(distance, parent)
