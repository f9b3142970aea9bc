"""Beyond the paper: shortest paths within 1 + ε, which the network certifies itself.

Two programs race over the same edges. Policy iteration wins where shortest paths have far more
hops than the diameter, and Bellman-Ford everywhere else.
"""

from fractions import Fraction
from functools import partial
from typing import NamedTuple

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone, recentre
from congest_actors.protocols.beyond.epsilon import exact_epsilon
from congest_actors.protocols.beyond.paths.over_shortcuts import OverShortcuts
from congest_actors.protocols.beyond.paths.policy_iteration import iterate_policy
from congest_actors.protocols.beyond.paths.settling import Busy, settle
from congest_actors.protocols.beyond.paths.skeleton import Skeleton, bits_for_skeleton
from congest_actors.protocols.control.lockstep import learn_children
from congest_actors.protocols.control.sharing import shared_bits
from congest_actors.protocols.control.side_by_side import race
from congest_actors.protocols.control.sizes import building_block_bits, largest_word, widest
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.paths.answers import CertifiedPath, PathToSource
from congest_actors.protocols.paths.estimates import Certificate, Estimate, bits_to_certify
from congest_actors.protocols.settings import Settings

EXACT = Fraction(1)


class _Found(NamedTuple):
    certificate: Certificate
    evaluations: int
    method: str


async def certified_sssp_tree(
    node: Node,
    backbone: Backbone,
    is_source: bool,
    epsilon: float | Fraction,
    settings: Settings = Settings(),
    *,
    plain_relaxation: bool = True,
    skeleton: bool = True,
) -> CertifiedPath | None:
    """A tree with a stretch of at most 1 + `epsilon`. None in a component without the source.

    Long distances are crossed through a `skeleton`, or else over the network's own shortcuts. With
    `plain_relaxation` Bellman-Ford rides along, so this takes at most O(D) rounds more than it.
    The backbone need not be central. No forest is drawn, so `settings` have no effect.
    """
    require_in_step(node, "certified_sssp_tree")
    bound, offset = 1 + exact_epsilon(epsilon), 0 if is_source else None
    certificate, evaluations, method = await _search(
        node, backbone, offset, largest_word(node), bound, plain_relaxation, skeleton
    )
    if certificate.distance is None:
        return None
    with node.phase("final tree"):
        children = await learn_children(node, certificate.parent)
    path = CertifiedPath(
        certificate.distance,
        certificate.parent,
        children,
        certificate.bound,
        method="source" if is_source else method,
        trees=int(method == "trees"),
        evaluations=evaluations,
    )
    node.show(distance=path.distance, parent=path.parent, tree=path.ports)
    return path


async def nearest_source(node: Node, backbone: Backbone, offset: int | None) -> PathToSource | None:
    """The least `offset` of a node plus its distance, exactly. None if no node has an offset."""
    own = None if offset is None else (offset, offset)
    span = await backbone.aggregate(node, own, lambda a, b: (min(a[0], b[0]), max(a[1], b[1])))
    if span is None:
        return None
    least, greatest = span
    offset = None if offset is None else offset - least
    longest_path = greatest - least + 2**node.word_bits
    found, _, _ = await _search(node, backbone, offset, longest_path, EXACT)
    assert found.distance is not None
    return PathToSource(found.distance + least, found.parent)


async def _search(
    node: Node,
    backbone: Backbone,
    offset: int | None,
    longest_path: int,
    bound: Fraction,
    plain_relaxation: bool = True,
    skeleton: bool = True,
) -> _Found:
    """The first to finish. Bellman-Ford runs alone where a message cannot hold both."""
    search = partial(_through_skeleton if skeleton else _over_shortcuts, backbone, offset, bound)
    if not plain_relaxation:
        return await search(node)

    async def bellman_ford(lane: Node) -> _Found:
        with lane.phase("relaxation"):
            settled = await settle(
                lane, backbone, offset, lane.weights, lambda value: node.show(front=value)
            )
        return _Found(Certificate(EXACT, True, settled.value, settled.parent), 0, "relaxation")

    bits = bits_for_skeleton(node, longest_path) if skeleton else building_block_bits(node)
    riding = widest(Busy, longest_path)
    if riding + max(bits, bits_to_certify(node, longest_path)) > shared_bits(node, 2):
        return await bellman_ford(node)
    _, found = await race(node, search, bellman_ford, shares=(None, riding))
    return found


async def _through_skeleton(
    backbone: Backbone, offset: int | None, bound: Fraction, node: Node
) -> _Found:
    estimate = Estimate(node, offset)
    crossing = Skeleton(node, backbone, estimate)
    return _Found(*await iterate_policy(node, backbone, estimate, crossing, bound), "skeleton")


async def _over_shortcuts(
    backbone: Backbone, offset: int | None, bound: Fraction, node: Node
) -> _Found:
    with node.phase("backbone"):
        if not await backbone.anyone(node, offset is not None):
            return _Found(Certificate(EXACT, True, None, None), 0, "trees")
    backbone = await recentre(node, backbone)
    estimate = Estimate(node, offset)
    crossing = OverShortcuts(node, backbone, estimate)
    return _Found(*await iterate_policy(node, backbone, estimate, crossing, bound), "trees")
