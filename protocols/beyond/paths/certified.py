"""Beyond the paper: shortest paths within 1 + ε, which the network certifies itself.

Two programs race over the same edges. Elimination or policy iteration wins where shortest paths
have far more hops than the diameter, and Bellman-Ford everywhere else.
"""

from collections.abc import Mapping
from fractions import Fraction
from math import inf
from typing import NamedTuple

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone, recentre
from congest_actors.protocols.backbone.numbering import give_numbers
from congest_actors.protocols.beyond.epsilon import exact_epsilon
from congest_actors.protocols.beyond.paths.elimination import eliminate
from congest_actors.protocols.beyond.paths.over_shortcuts import OverShortcuts
from congest_actors.protocols.beyond.paths.policy_iteration import iterate_policy
from congest_actors.protocols.beyond.paths.settling import Busy, settle
from congest_actors.protocols.beyond.paths.skeleton import Skeleton, bits_for_skeleton
from congest_actors.protocols.beyond.paths.skeleton_graph import load_in_rounds
from congest_actors.protocols.control.lockstep import learn_children
from congest_actors.protocols.control.sharing import shared_bits
from congest_actors.protocols.control.side_by_side import race
from congest_actors.protocols.control.sizes import building_block_bits, largest_word, widest
from congest_actors.protocols.control.stand_ins import require_in_step
from congest_actors.protocols.paths.answers import CertifiedPath, PathToSource
from congest_actors.protocols.paths.estimates import Certificate, Estimate, bits_to_certify
from congest_actors.protocols.settings import Settings

EXACT = Fraction(1)
METHODS = ("auto", "elimination", "skeleton", "shortcuts")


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
    method: str = "auto",
) -> CertifiedPath | None:
    """A tree with a stretch of at most 1 + `epsilon`. Returns what `sssp_tree` does.

    Args:
        backbone: It need not be central.
        settings: Have no effect, since no forest is drawn.
        plain_relaxation: Bellman-Ford rides along, so this takes at most O(D) rounds more than it.
        skeleton: False is the same as `method="shortcuts"`.
        method: How to cross long distances: by "elimination", through a "skeleton", or over the
            network's own "shortcuts". "auto" tries the first, and the second if loads grow large.
    """
    require_in_step(node, "certified_sssp_tree")
    bound, offset = 1 + exact_epsilon(epsilon), 0 if is_source else None
    method = chosen_method(method, skeleton)
    search = _Search(node, backbone, offset, largest_word(node), bound, method)
    certificate, evaluations, method = await (
        search.race() if plain_relaxation else search.run(node)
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
    found, _, _ = await _Search(node, backbone, offset, longest_path, EXACT, "auto").race()
    assert found.distance is not None
    return PathToSource(found.distance + least, found.parent)


def chosen_method(method: str, skeleton: bool) -> str:
    if method not in METHODS:
        raise InputError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    if not skeleton and method not in ("auto", "shortcuts"):
        raise InputError(f"no skeleton means the method shortcuts, so it cannot go with {method}")
    return method if skeleton else "shortcuts"


@attrs.define
class _Search:
    """From the nodes that have an `offset`. No distance exceeds `longest_path`.

    In a race each program gets a stand-in for the `host`.
    """

    host: Node
    backbone: Backbone
    offset: int | None
    longest_path: int
    bound: Fraction
    method: str
    _estimate: Estimate | None = None

    async def race(self) -> _Found:
        """The first to finish. Bellman-Ford runs alone where a message cannot hold both."""
        node, longest, riding = self.host, self.longest_path, widest(Busy, self.longest_path)
        over_shortcuts = self.method == "shortcuts"
        bits = building_block_bits(node) if over_shortcuts else bits_for_skeleton(node, longest)
        if riding + max(bits, bits_to_certify(node, longest)) > shared_bits(node, 2):
            return await self._bellman_ford(node)
        _, found = await race(node, self.run, self._bellman_ford, shares=(None, riding))
        return found

    async def run(self, node: Node) -> _Found:
        backbone = self.backbone
        estimate = self._estimate = Estimate(node, self.offset)
        if self.method == "shortcuts":
            return await self._over_shortcuts(node, estimate)
        if self.method == "skeleton":
            with node.phase("skeleton"):
                edge_ends = await give_numbers(node, backbone, len(node.ports))
            return await self._through_skeleton(node, estimate, edge_ends.busiest)
        may_give_up = self.method == "auto"
        busiest = await eliminate(node, backbone, estimate, self.longest_path, may_give_up)
        if busiest is not None:
            return await self._through_skeleton(node, estimate, busiest)
        with node.phase("final tree"):
            await estimate.choose_parent()
        return _exact(estimate.distance, estimate.parent, "elimination")

    async def _through_skeleton(self, node: Node, estimate: Estimate, busiest: int) -> _Found:
        crossing = Skeleton(node, self.backbone, estimate, load_in_rounds(node, busiest))
        found = await iterate_policy(node, self.backbone, estimate, crossing, self.bound)
        return _Found(*found, "skeleton")

    async def _over_shortcuts(self, node: Node, estimate: Estimate) -> _Found:
        with node.phase("backbone"):
            if not await self.backbone.anyone(node, self.offset is not None):
                return _exact(None, None, "trees")
        backbone = await recentre(node, self.backbone)
        crossing = OverShortcuts(node, backbone, estimate)
        found = await iterate_policy(node, backbone, estimate, crossing, self.bound)
        return _Found(*found, "trees")

    async def _bellman_ford(self, node: Node) -> _Found:
        with node.phase("relaxation"):
            settled = await settle(
                node, self.backbone, self.offset, node.weights, self._who_may_gain
            )
        return _exact(settled.value, settled.parent, "relaxation")

    def _who_may_gain(self, value: int, heard: Mapping[int, int]) -> list[int]:
        """Bellman-Ford keeps back offers that cannot be true distances, and is as fast as ever."""
        self.host.show(front=value)
        known = self._estimate.distance if self._estimate else None
        if known is not None and known < value:
            return []
        weights = enumerate(self.host.weights)
        return [port for port, weight in weights if value + weight < heard.get(port, inf)]


def _exact(distance: int | None, parent: int | None, method: str) -> _Found:
    return _Found(Certificate(EXACT, True, distance, parent), 0, method)
