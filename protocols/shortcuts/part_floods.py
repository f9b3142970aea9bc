"""Growing one routing tree per part, for all parts at once, and noting its timetable."""

from collections.abc import Callable, Iterable
from heapq import heappop, heappush

from congest_actors import Node
from congest_actors.protocols.backbone.poll import NO_MAIL, Poll
from congest_actors.protocols.shortcuts.parts import Part
from congest_actors.protocols.shortcuts.timetable import Branch

Onward = Callable[[int], Iterable[tuple[int, int]]]
"""For a part, the ports to flood and the priority on each; the least goes first."""


async def flood(node: Node, roots: Iterable[int], onward: Onward, rounds: int) -> dict[int, Branch]:
    """Flood part ids from their roots, with a queue for each edge.

    Every port that was tried is listed as a child: `prune` finds the true ones.
    """
    start = now = node.round
    end = start + rounds
    branches: dict[int, Branch] = {}
    queues: dict[int, list[tuple[int, int]]] = {}
    arrivals: Iterable[tuple[int | None, int]] = [(None, part_id) for part_id in roots]
    while True:
        for parent, part_id in arrivals:
            if part_id not in branches:
                branches[part_id] = Branch(parent, now - start, {})
                for port, priority in onward(part_id):
                    if port != parent:
                        heappush(queues.setdefault(port, []), (priority, part_id))
        if now == end:
            return branches
        for port, queue in list(queues.items()):
            _, part_id = heappop(queue)
            node.send(port, part_id)
            branches[part_id].children[port] = now - start + 1
            if not queue:
                del queues[port]
        arrivals = (await node.receive(now + 1 if queues else end)).items()
        now = node.round


async def flood_own_edges(node: Node, part: Part, poll: Poll) -> Branch | None:
    """Flood each part from its leader, until the `poll`. None if the flood did not come in time.

    Parts share no edge, so nothing queues. Nothing needs pruning either: a node floods every edge
    but the one to its parent, so its children are the neighbours from which it hears nothing.
    """
    start, own, inbox = node.round, part.id, NO_MAIL
    if own != node.id:
        inbox = poll.sift(node, await node.receive(poll.turn))
    if (now := node.round) >= poll.start:
        return None
    branch = Branch(min(inbox) if inbox else None, now - start, {})
    for port, other in enumerate(part.neighbours):
        if other == own and port != branch.parent:
            node.send(port, None)
            if port not in inbox:
                branch.children[port] = now - start + 1
    while node.round < poll.turn:
        for port in poll.sift(node, await node.receive(poll.turn)):
            branch.children.pop(port, None)
    return branch


async def prune(
    node: Node, flooded: dict[int, Branch], own_part: int, inner: list[int], rounds: int
) -> tuple[dict[int, Branch], dict[int, int]]:
    """Run the flood backwards from the members, and keep only the branches that this uses.

    A member gives its ports inside its own part. Also returns the last slot below each branch,
    which is `rounds` + 1 if a member there has a neighbour that the flood missed. Since a part is
    connected, that is how its leader learns of any missed member.
    """
    now = node.round
    complaints, end = now + 1, now + 1 + rounds
    whose = {
        (port, end + 1 - slot): part_id
        for part_id, branch in flooded.items()
        for port, slot in branch.children.items()
    }
    kept: dict[int, Branch] = {}
    last_slots: dict[int, int] = {}
    agenda: list[tuple[int, int, int]] = []

    def keep(part_id: int, last_slot: int) -> None:
        if part_id not in kept:
            branch = flooded[part_id]
            kept[part_id] = Branch(branch.parent, branch.slot, {})
            if branch.parent is not None:
                heappush(agenda, (end - branch.slot, branch.parent, part_id))
        last_slots[part_id] = max(last_slot, last_slots.get(part_id, 0))

    if own_part not in flooded:
        for port in inner:
            node.send(port, None)
    elif inner:
        keep(own_part, flooded[own_part].slot)
    while now < end:
        while agenda and agenda[0][0] == now:
            _, port, part_id = heappop(agenda)
            node.send(port, last_slots[part_id])
        inbox = await node.receive(agenda[0][0] if agenda else end)
        now = node.round
        for port, last_slot in inbox.items():
            if now > complaints:
                part_id = whose[port, now]
                keep(part_id, last_slot)
                kept[part_id].children[port] = end + 1 - now
            elif own_part in kept:
                keep(own_part, rounds + 1)
    return kept, last_slots
