"""Tree-restricted shortcuts: which edges of the backbone each part may use.

The paper cites this construction from Haeupler, Izumi and Zuzic (2016). Every part climbs the
backbone from all its members. An edge that too many parts want is cut for all of them, and each
part keeps the edges that it climbed.
"""

from collections import defaultdict, deque
from random import Random

from congest_actors import Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lockstep import log2_ceiling, sleep_until

Shortcuts = dict[int, list[int]]
"""The ports that each part may use at this node, beside its own edges."""


async def claim_shortcuts(
    node: Node, backbone: Backbone, part_id: int | None, cap: int, parts: int
) -> Shortcuts:
    """Give out edges to at most 2·`cap` parts each, in O(D log n + cap) rounds.

    If few `parts` climb in all, no edge needs cutting. Otherwise, counting exactly takes `cap`
    rounds for each level of the backbone. So for a cap above log n, a sample of the parts decides
    the cuts, and then all climb at once.
    """
    if parts <= 2 * cap:
        return await climb_at_once(node, backbone, part_id, cap=parts)
    sample_size = log2_ceiling(node.n)
    if cap <= sample_size:
        shortcuts, _ = await _climb_by_levels(node, backbone, part_id, cap)
        return shortcuts
    # A part's id is random and known to all its members, so they draw alike.
    sampled = Random(f"{part_id} {cap}").randrange(cap) < sample_size
    _, cut = await _climb_by_levels(node, backbone, part_id if sampled else None, sample_size)
    return await climb_at_once(node, backbone, part_id, 2 * cap, cut=cut)


async def _climb_by_levels(
    node: Node, backbone: Backbone, part_id: int | None, cap: int
) -> tuple[Shortcuts, bool]:
    """Returns the edges climbed, and whether this node's edge to its parent was cut."""
    end = node.round + backbone.height * cap
    turn = end - backbone.depth * cap
    shortcuts: Shortcuts = defaultdict(list, {} if part_id is None else {part_id: []})
    while node.round < turn:
        for port, climber in (await node.receive(turn)).items():
            shortcuts[climber].append(port)
    cut = len(shortcuts) > cap
    if backbone.parent is not None and not cut:
        for round, (climber, ports) in enumerate(shortcuts.items(), start=turn):
            await sleep_until(node, round)
            node.send(backbone.parent, climber)
            ports.append(backbone.parent)
    await sleep_until(node, end)
    return shortcuts, cut


async def climb_at_once(
    node: Node, backbone: Backbone, part_id: int | None, cap: int, *, cut: bool = False
) -> Shortcuts:
    """Let the first `cap` parts over each edge that is not cut, in `height` + `cap` rounds."""
    end = node.round + backbone.height + cap
    room = 0 if cut else cap
    queue = deque([] if part_id is None else [part_id])
    shortcuts: Shortcuts = {climber: [] for climber in queue}
    while node.round < end:
        if sending := bool(queue and room and backbone.parent is not None):
            room -= 1
            climber = queue.popleft()
            assert backbone.parent is not None
            node.send(backbone.parent, climber)
            shortcuts[climber].append(backbone.parent)
        inbox = await node.receive(node.round + 1 if sending and queue else end)
        for port, climber in inbox.items():
            if climber not in shortcuts:
                queue.append(climber)
            shortcuts.setdefault(climber, []).append(port)
    return shortcuts
