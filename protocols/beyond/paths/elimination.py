"""Exact distances in one pass up the backbone and one down.

Each relay joins its children's outlines, eliminates the nodes that lie wholly below it, and passes
on the rest. On the way down it learns the distances of the open nodes, which fix all its others.
A pass takes the sum of the loads along a path of the backbone. A load follows the cut around a
subtree, and not the subtree's size.
"""

from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.beyond.paths.outline import Outline
from congest_actors.protocols.beyond.paths.relay import Relay, Subtree
from congest_actors.protocols.beyond.paths.skeleton_graph import SOURCE, Link
from congest_actors.protocols.control.lockstep import sleep_until
from congest_actors.protocols.paths.estimates import Estimate


class Rank(NamedTuple):
    """The end of lower rank holds an edge. So a hub is one open node, and opens no others."""

    degree: int
    id: int


async def eliminate(
    node: Node, backbone: Backbone, estimate: Estimate, longest_path: int, may_give_up: bool
) -> int | None:
    """Offer each estimate its distance, and return None.

    If the relays give up, this returns the edge ends behind the leader's busiest edge instead.
    A skeleton would take a pass to count those, so the attempt costs only its rounds in queues.
    """
    with node.phase("elimination"):
        own = Subtree(len(node.ports), outline=await _hold_edges(node, estimate))
        relay = Relay(node, backbone, (longest_path + 1) * node.n, may_give_up, own)
        await relay.hear_children()
        if backbone.parent is None:
            outcome = relay.decide()
        else:
            await relay.tell_parent(backbone.parent, _reduced(node, relay.subtree(), relay.longest))
            outcome = (await node.receive())[backbone.parent]
        end = relay.pass_on(outcome)
        if outcome.busiest is not None:
            await sleep_until(node, end)
            return outcome.busiest

        await relay.answer(_solved(node, estimate, await relay.hear_parent(), relay.subtree()))
        await sleep_until(node, end)
        return None


def _solved(node: Node, estimate: Estimate, heard: list[int], subtree: Subtree) -> dict[int, int]:
    """All distances here, from those `heard` of the open nodes. There are none without a source."""
    outline = subtree.outline
    assert outline
    if distances := outline.distances(dict(zip(outline.open, heard, strict=False))):
        estimate.offer(distances[_name(node.id)])
        node.show(distance=estimate.distance)
    return distances


def _reduced(node: Node, subtree: Subtree, longest: int) -> Subtree:
    if not subtree.outline:
        return subtree
    rest = subtree.outline.reduced(longest)
    node.show(
        eliminated=[_id(name) for name in subtree.outline.balances if name not in rest.balances],
        outline=[(_id(one), _id(other)) for _, one, other, _ in rest.links if one != SOURCE],
    )
    return subtree._replace(outline=rest)


async def _hold_edges(node: Node, estimate: Estimate) -> Outline:
    """The outline of this node alone, in one round."""
    rank, name = Rank(len(node.ports), node.id), _name(node.id)
    node.broadcast(rank)
    links = [
        Link(estimate.lengths[port], name, _name(other.id))
        for port, other in (await node.next_round()).items()
        if rank < other
    ]
    held_by_others = rank.degree - len(links)
    if estimate.origin is not None:
        links.append(Link(estimate.origin, name, SOURCE))
    return Outline({name: held_by_others} | {link.other: -1 for link in links}, links)


def _name(node_id: int) -> int:
    return SOURCE + 1 + node_id


def _id(name: int) -> int:
    return name - SOURCE - 1
