"""Bringing the nodes together again after a program that ends in different rounds."""

from congest_actors import Deadlock, Inbox, Node
from congest_actors.protocols.backbone.bfs_tree import Backbone
from congest_actors.protocols.control.lane import Lane
from congest_actors.protocols.control.lockstep import Program, T
from congest_actors.protocols.control.stand_ins import require_in_step

_BUSY = -1
"""A node's report if its program has mail or a deadline. Otherwise it reports its last round."""


async def in_step(
    node: Node, backbone: Backbone, program: Program[T], stop_when_silent: bool = False
) -> T:
    """Run `program`, and give all nodes their own output in the same round, with nothing in flight.

    The program runs in spells of growing length. Between them its clock stops, and the nodes ask
    over the backbone whether anyone still has work. With h the backbone's height, T rounds of the
    program take at most 1.25·T + O(h·log T). With `stop_when_silent`, nodes that wait when nobody
    has work get an empty inbox, as under `run`, but here the silence is detected and paid for.
    """
    require_in_step(node, "in_step")
    lane = Lane(node, program, node.bandwidth)
    try:
        clock, inbox = 0, None
        while True:
            length = 2 * backbone.height + 1 + clock // 4
            inbox = await _spell(node, lane, inbox, clock, length)
            clock += length
            last_round = await _survey(node, backbone, lane, inbox, stop_when_silent)
            if last_round != _BUSY:
                break
        if lane.running:
            if not stop_when_silent:
                problem = "waits for mail that will never come. Return, give receive a deadline,"
                lane.refuse_where_it_waits(Deadlock, f"{problem} or give in_step stop_when_silent")
            lane.round = last_round or 0
            lane.silenced = True
            if rest := lane.run({}):
                await rest
        if lane.running:
            lane.refuse_where_it_waits(Deadlock, "waits again after the silence, which is final")
        return lane.output
    finally:
        lane.close()


async def _spell(node: Node, lane: Lane[T], inbox: Inbox | None, clock: int, length: int) -> Inbox:
    """Run `length` of the program's rounds, from `clock`. Returns the inbox of the next one."""
    offset, end = node.round - clock, node.round + length
    while node.round < end:
        now = node.round - offset
        if lane.running and (inbox or inbox is None or lane.deadline == now):
            lane.round = now
            if rest := lane.run(inbox):
                await rest
        inbox = await node.receive(min(end, lane.deadline + offset) if lane.deadline else end)
    return inbox or {}


async def _survey(
    node: Node, backbone: Backbone, lane: Lane[T], inbox: Inbox, all_report: bool
) -> int | None:
    """`_BUSY`, or else the program's last round, as far as the nodes report it."""
    report = lane.round if all_report else None
    if lane.running and (inbox or lane.deadline):
        report = _BUSY
    lane.leave_phases()
    try:
        with node.phase("in step"):
            return await backbone.aggregate(node, report, _busy_or_latest)
    finally:
        lane.resume_phases()


def _busy_or_latest(one: int, other: int) -> int:
    return _BUSY if _BUSY in (one, other) else max(one, other)
