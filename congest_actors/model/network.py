"""The rules of a round: delivery, who wakes, and when a run ends.

Nothing here is asynchronous. An engine takes each round's inboxes from `Network.rounds`, resumes
those nodes' programs in any way it likes, and asks for the next round once all wait again.
"""

from bisect import insort
from collections import deque
from collections.abc import Awaitable, Callable, Iterable, Iterator
from heapq import heappop
from itertools import chain
from typing import Any

from congest_actors.errors import Deadlock, ModelViolation, RoundLimit
from congest_actors.model.broadcast_node import BroadcastNode
from congest_actors.model.channels import Channels
from congest_actors.model.cost import NO_PHASE
from congest_actors.model.faults import FaultPlan
from congest_actors.model.job import Job
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.node import Inbox
from congest_actors.model.topology import Link

Inboxes = dict[int, Any]
"""The nodes that run in a round, by index, with their inboxes; None for each in round 0."""

WAITERS_NAMED = 5


class Network(Channels):
    """The state of a run, for all of its nodes or for the given `members`."""

    def __init__(
        self,
        job: Job[Any],
        park: Callable[[int], Awaitable[Inbox]],
        members: Iterable[int] | None = None,
    ) -> None:
        indexes = range(len(job.topology.ids)) if members is None else list(members)
        super().__init__(job, park, indexes)
        kind = BroadcastNode if job.model == "broadcast" else NetworkNode
        self.running = {index: kind(self, index) for index in indexes}
        self._crashes = deque(job.faults.crashes if job.faults else ())
        self.halts = False
        """Whether `rounds` also yields no inboxes before it begins each round after round 0."""

    def rounds(self) -> Iterator[Inboxes]:
        """Yield each round in which a node runs. Raises what ended the run, if it ended badly."""
        with self.roll_call:
            yield from self._rounds()

    def _rounds(self) -> Iterator[Inboxes]:
        for observer in self.job.observers:
            observer.started(self.job)
        yield self.begin_run()
        self.end_round()
        while (round := self.next_busy_round()) is not None:
            if self.halts:
                yield {}
            if inboxes := self.begin_round(round):
                yield inboxes
                self.end_round()
        if self.running and self.job.stop_when_silent:
            yield self.begin_silence()
            self.end_silence()
        if self.running:
            raise self.deadlock(sorted(self.running))

    def begin_run(self) -> Inboxes:
        self._crash_until(0)
        return dict.fromkeys(self.running)

    def end_round(self) -> None:
        if self.failure:
            raise self.failure[1]
        self._call_roll()
        for observer in self.job.observers:
            observer.round_ended(self.round, self.mail)
        if self.job.faults and self.job.faults.loses_any:
            self._lose_mail(self.job.faults)

    def next_busy_round(self) -> int | None:
        """The next round with mail or a deadline, or None if the network is silent."""
        if self.outcome.outputs:
            for returned in self.mail.keys() & self.outcome.outputs.keys():
                del self.mail[returned]
        if self.mail:
            return self.round + 1
        while self._alarm_rounds:
            round = self._alarm_rounds[0]
            sleepers = self.alarms[round]
            # A node that mail woke early, and that now waits for something else, is still listed.
            while sleepers and sleepers[-1]._alarm != round:
                sleepers.pop()
            if sleepers:
                return round
            del self.alarms[heappop(self._alarm_rounds)]
        return None

    def next_round_that_runs(self) -> int | None:
        """`next_busy_round`, but for the rounds whose nodes will all have crashed, or are held."""
        crashes_at = self.job.faults.crashes_at if self.job.faults else {}

        def runs(index: int, round: int | None) -> bool:
            alive = round is not None and round < crashes_at.get(index, round + 1)
            return alive and index not in self.roll_call.held

        if (round := self.next_busy_round()) is None:
            return None
        sleepers = (node._index for node in self.alarms.get(round, ()) if node._alarm == round)
        if any(runs(index, round) for index in chain(self.mail, sleepers)):
            return round
        alarms = (node._alarm for index, node in self.running.items() if runs(index, node._alarm))
        return min(filter(None, alarms), default=None)

    def plan_crash(self, round: int, index: int) -> None:
        """One that the job's plan has gained, for a round that has not begun."""
        insort(self._crashes, (round, index))
        self._crash_until(0)

    def begin_round(self, round: int) -> Inboxes:
        """Deliver the mail and ring the alarms. `round` is at most `next_busy_round()`."""
        if self._crashes:
            self._crash_until(round)
        inboxes, self.mail = self.mail, {}
        if round in self.alarms:
            heappop(self._alarm_rounds)
            for node in self.alarms.pop(round):
                if node._alarm == round:
                    node._alarm = None
                    if node._index not in inboxes:
                        inboxes[node._index] = {}
        self.round = round
        if held := self.roll_call.held:
            inboxes = {index: inbox for index, inbox in inboxes.items() if index not in held}
        if inboxes:
            limit = self.job.max_rounds
            if limit is not None and round > limit:
                raise self.violate(RoundLimit, f"still running after {limit} rounds", min(inboxes))
            self.ledger.last_round = round
        return inboxes

    def begin_silence(self) -> Inboxes:
        """Wake every node with an empty inbox. This is the oracle's doing, and not a round."""
        return {index: {} for index in self.running}

    def end_silence(self) -> None:
        for receiver, inbox in sorted(self.mail.items()):
            for far_port in sorted(inbox):
                sender, port = self._sender((receiver, far_port))
                self.violate(ModelViolation, "sent after the silence, which is final", sender, port)
        for index in self.running:
            self.violate(Deadlock, "waits again after the silence, which is final", index)
        self.end_round()

    def finish(self, index: int, output: object) -> None:
        """A node's program returned."""
        self.running.pop(index)._retire()
        self.outcome.outputs[index] = output

    def deadlock(self, waiting: list[int]) -> Deadlock:
        names = [self.job.topology.names[index] for index in waiting[:WAITERS_NAMED]]
        more = f" and {len(waiting) - len(names)} more" if len(waiting) > len(names) else ""
        problem = (
            f"waits for mail that will never come; waiting: {', '.join(map(repr, names))}{more}."
            " Return, give receive a deadline, or set stop_when_silent"
        )
        return Deadlock(problem, names[0], self.round)

    def _sender(self, link: Link) -> Link:
        receiver, far_port = link
        return self.job.topology.links[receiver][far_port]

    def _call_roll(self) -> None:
        self.roll_call.call(self.round)

    def _crash_until(self, round: int) -> None:
        while self._crashes and self._crashes[0][0] <= round:
            crash_round, index = self._crashes.popleft()
            if node := self.running.get(index):
                self.ledger.move(node._account, self.ledger.accounts[NO_PHASE], crash_round)
                self.finish(index, None)
                self.outcome.crashed.append(index)
                self.roll_call.excuse(crash_round)
                self.mail.pop(index, None)

    def _lose_mail(self, faults: FaultPlan) -> None:
        for receiver, inbox in list(self.mail.items()):
            for port in [port for port in inbox if faults.loses(self.round, receiver, port)]:
                del inbox[port]
                self.outcome.lost_messages += 1
                self.roll_call.excuse(self.round + 1)
            if not inbox:
                del self.mail[receiver]


def in_port_order(inbox: dict[int, Any]) -> dict[int, Any]:
    """For engines that do not run nodes in index order."""
    return inbox if len(inbox) < 2 else dict(sorted(inbox.items()))
