"""Several programs at once, over the same edges."""

from collections.abc import Sequence
from math import inf
from typing import Any

from congest_actors import Inbox, Node
from congest_actors.protocols.control.lane import Lane
from congest_actors.protocols.control.lockstep import Program, T
from congest_actors.protocols.control.sharing import Shares, share
from congest_actors.protocols.control.stand_ins import delegate, require_in_step


async def side_by_side(
    node: Node, *programs: Program[Any], shares: Shares | None = None
) -> tuple[Any, ...]:
    """Run the `programs` at once, and return their outputs when all have returned at this node.

    They take turns, so that each may fill its messages: with k programs, one round of theirs
    takes k. With `shares` they run at full speed, and each sees its share of a message as its
    `bandwidth`. Only the first then keeps its phases and what it shows.
    """
    require_in_step(node, "side_by_side")
    if not programs:
        return ()
    if shares is None and node.bandwidth < inf:
        return await delegate(node, _take_turns(node, programs))
    shares = [None] * len(programs) if shares is None else shares
    outputs = await delegate(node, share(node, programs, shares))
    return tuple(outputs.values())


async def race(
    node: Node, first: Program[T], second: Program[T], *, shares: Shares = (None, None)
) -> tuple[int, T]:
    """Run `first` and `second` until one returns. Gives its position, 0 or 1, and its output.

    It must return at all nodes of the component in the same round. The other is dropped, and
    leaves nothing in flight. The first wins a tie, and keeps its phases and what it shows. Both run
    at full speed, in their `shares` of each message's bits; those given as None divide the rest.
    """
    require_in_step(node, "race")
    return (await delegate(node, share(node, (first, second), shares, racing=True))).popitem()


async def _take_turns(node: Node, programs: Sequence[Program[T]]) -> tuple[T, ...]:
    """Program i has its round r in the node's round k·r + i, so the round says whose mail it is."""
    start, count = node.round, len(programs)
    lanes: list[Lane[T]] = []
    mail: list[Inbox | None] = [None] * count
    turns = dict(enumerate(range(start, start + count)))
    """The node's round in which each program runs next, unless it only waits for mail."""
    current: Lane[T] | None = None

    async def run(position: int, inbox: Inbox | None) -> None:
        nonlocal current
        lane = lanes[position]
        if lane is not current:
            if current:
                current.leave_phases()
            lane.resume_phases()
            current = lane
        lane.round = (node.round - start) // count
        if rest := lane.run(inbox):
            await rest
        if lane.deadline is not None:
            turns[position] = start + lane.deadline * count + position

    try:
        lanes.extend(Lane(node, program, node.bandwidth) for program in programs)
        while True:
            now = node.round
            if turns.get(position := (now - start) % count) == now:
                del turns[position]
                inbox, mail[position] = mail[position] or {}, None
                await run(position, None if now < start + count else inbox)
            if not any(lane.running for lane in lanes):
                return tuple(lane.output for lane in lanes)
            if inbox := await node.receive(min(turns.values(), default=None)):
                position = (node.round - 1 - start) % count
                if lanes[position].running:
                    mail[position], turns[position] = inbox, node.round - 1 + count
            elif not turns:  # The silence, which all programs hear.
                for position in [p for p, lane in enumerate(lanes) if lane.running]:
                    await run(position, {})
    finally:
        if current:
            current.leave_phases()
        for lane in lanes:
            lane.resume_phases()
            lane.close()
