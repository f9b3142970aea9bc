"""The rules of a round: delivery, who wakes, and when a run ends.

Nothing here is asynchronous. An engine takes each round's inboxes from `Network.rounds`, resumes
those nodes' programs in any way it likes, and asks for the next round once all wait again.
"""

from collections.abc import Awaitable, Callable, Iterable, Iterator
from contextlib import contextmanager
from heapq import heappop
from itertools import chain
from typing import Any

from congest_actors.errors import Deadlock, ModelViolation, RoundLimit
from congest_actors.model.channels import Channels
from congest_actors.model.cost import NO_PHASE
from congest_actors.model.faults.mishaps import Mishaps
from congest_actors.model.job import Job
from congest_actors.model.network_node import NetworkNode
from congest_actors.model.news import earliest
from congest_actors.model.node import Inbox
from congest_actors.model.post_mortem import Remains, examine, place_of
from congest_actors.model.restricted_nodes import NODE_CLASSES
from congest_actors.model.topology import Link

Inboxes = dict[int, Any]
"""The nodes that run in a round, by index, with their inboxes; None where a program starts."""


class Network(Channels):
    """The state of a run, for all of its nodes or for the given `members`."""

    running: dict[int, NetworkNode]
    down: dict[int, NetworkNode]

    def __init__(
        self,
        job: Job[Any],
        park: Callable[[int], Awaitable[Inbox]],
        members: Iterable[int] | None = None,
    ) -> None:
        indexes = range(len(job.topology.ids)) if members is None else list(members)
        super().__init__(job, park, indexes)
        kind = NODE_CLASSES[job.model, job.anonymous]
        self.running.update((index, kind(self, index)) for index in indexes)
        self.mishaps = Mishaps(job.faults, self.running) if job.faults else None
        self.examined = False
        self.halts = False
        """Whether `rounds` also yields no inboxes before each round, and then looks anew."""

    def rounds(self) -> Iterator[Inboxes]:
        """Yield each round in which a node runs. Raises what ended the run, if it ended badly."""
        with self.reporting(self._all_remains):
            yield from self._rounds()

    @contextmanager
    def reporting(self, remains: Callable[[], list[Remains]]) -> Iterator[None]:
        """Around a run, to explain its error from the `remains` of all nodes, if known."""
        try:
            with self.roll_call:
                yield
        except Exception as error:
            if found := remains():
                self.examined = True
                examine(self._observed_job, error, found)
            raise

    def remains(self) -> Remains:
        names = self.job.topology.names
        places = {
            index: place_of(node, names[index], self.failed.get(index))
            for index, node in self.running.items()
        }
        return Remains(self.ledger, self.round, list(self.failed), places)

    @property
    def _observed_job(self) -> Job[Any]:
        return self.job

    def _all_remains(self) -> list[Remains]:
        return [self.remains()]

    def _rounds(self) -> Iterator[Inboxes]:
        for observer in self.job.observers:
            observer.started(self.job)
        if self.halts:
            yield {}
        yield self.begin_run()
        self.end_round()
        while True:
            if self.halts:
                yield {}
            if (round := self.next_busy_round()) is None:
                break
            if inboxes := self.begin_round(round):
                yield inboxes
                self.end_round()
        if self.running and self.job.stop_when_silent:
            yield self.begin_silence()
            self.end_silence()
        if self.running:
            raise self.deadlock(sorted(self.running))

    def begin_run(self) -> Inboxes:
        self.crash_and_restart(0)
        for observer in self.job.observers:
            observer.woke(0, self.running)
        return dict.fromkeys(self.running)

    def end_round(self) -> None:
        if self.failure:
            raise self.failure[1]
        self._call_roll()
        for observer in self.job.observers:
            observer.round_ended(self.round, self.mail)
        mishaps = self.mishaps
        if mishaps and mishaps.plan.loses_any and (lost := mishaps.lose(self.mail, self.round)):
            self.outcome.lost_messages += lost
            self.roll_call.excuse(self.round + 1)

    def next_busy_round(self) -> int | None:
        """The next round in which a node may wake, or None if the network is silent."""
        mishaps = self.mishaps
        if self.outcome.outputs:
            for gone in self.mail.keys() & self.outcome.outputs.keys():
                # Late mail may arrive after a restart.
                if not (mishaps and mishaps.plan.delay and gone in self.down):
                    del self.mail[gone]
        if self.mail:
            return self.round + 1
        alarm = self._next_alarm()
        return earliest(alarm, self._next_event()) if mishaps or self.news.pending else alarm

    def next_round_that_runs(self) -> int | None:
        """`next_busy_round`, but for most rounds whose nodes will all be down, or are held."""
        faults = self.job.faults

        def runs(index: int, round: int | None) -> bool:
            alive = round is not None and not (faults and faults.is_down(index, round))
            return alive and index not in self.roll_call.held

        round = self.next_busy_round()
        if round is None or (self.mail and faults and faults.delay):
            return round
        sleepers = (node._index for node in self.alarms.get(round, ()) if node._alarm == round)
        if round == (event := self._next_event()) or any(
            runs(index, round) for index in chain(self.mail, sleepers)
        ):
            return round
        alarms = (node._alarm for index, node in self.running.items() if runs(index, node._alarm))
        return earliest(event, *alarms)

    def begin_round(self, round: int) -> Inboxes:
        """Deliver mail and news, and ring the alarms. `round` is at most `next_busy_round()`."""
        inboxes: Inboxes
        inboxes, self.mail = self.mail, {}
        if self.mishaps:
            inboxes = self._despite_faults(self.mishaps, inboxes, round)
        if self.job.topology.ports_chosen:
            inboxes = in_port_order_each(inboxes)
        if round in self.alarms:
            heappop(self._alarm_rounds)
            for node in self.alarms.pop(round):
                if node._alarm == round:
                    node._alarm = None
                    if node._index not in inboxes:
                        inboxes[node._index] = {}
        if self.news.pending:
            for index in self.news.deliver(round):
                inboxes.setdefault(index, {})
        self.round = round
        if held := self.roll_call.held:
            inboxes = {index: inbox for index, inbox in inboxes.items() if index not in held}
        if inboxes:
            limit = self.job.max_rounds
            if limit is not None and round > limit:
                raise self.violate(RoundLimit, f"still running after {limit} rounds", min(inboxes))
            self.ledger.last_round = round
            for observer in self.job.observers:
                observer.woke(round, inboxes)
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
        self.news.pending.pop(index, None)
        for observer in self.job.observers:
            observer.returned(self.round, index)

    def deadlock(self, waiting: list[int]) -> Deadlock:
        problem = (
            "waits for mail that will never come. Return, give receive a deadline, or set"
            " stop_when_silent"
        )
        if self.news.listeners:
            problem += ". News needs a host: see open_network, or step a SteppedNetwork"
        return Deadlock(problem, self.job.topology.names[waiting[0]], self.round)

    def _sender(self, link: Link) -> Link:
        return self.job.topology.reverse(link)

    def _call_roll(self) -> None:
        self.roll_call.call(self.round)

    def _next_alarm(self) -> int | None:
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

    def _next_event(self) -> int | None:
        """The next round with news, late mail or a restart."""
        news = self.news.next_round(self.round)
        if not (mishaps := self.mishaps):
            return news
        restart = mishaps.next_restart(self.round, self.running, self.down)
        return earliest(news, restart, *mishaps.late)

    def _despite_faults(self, mishaps: Mishaps, mail: Inboxes, round: int) -> Inboxes:
        restarted = self.crash_and_restart(round)
        if mishaps.plan.delay:
            if mishaps.hold(mail, round - 1):
                self.roll_call.excuse(round)
            arrived = mishaps.late.pop(round, {})
            mail = in_port_order_each({i: arrived[i] for i in arrived if i in self.running})
        for index in mail.keys() & self.down.keys():
            del mail[index]
        mail.update(dict.fromkeys(restarted))
        return mail

    def crash_and_restart(self, round: int) -> list[int]:
        """Follow the plan up to this round. Returns the nodes whose programs start anew."""
        restarted = []
        for when, index, is_down in self.mishaps.changes_until(round) if self.mishaps else ():
            if is_down and (node := self.running.pop(index, None)):
                self.ledger.move(node._account, self.ledger.accounts[NO_PHASE], when)
                node._retire()
                self.news.listeners.discard(index)
                self.down[index], self.outcome.outputs[index] = node._crash(), None
                self.outcome.crashed.add(index)
                self.roll_call.excuse(when)
            elif not is_down and index in self.down:
                self.news.take(index, when - 1)  # What came while it was down is lost.
                self.running[index] = self.down.pop(index)
                del self.outcome.outputs[index]
                self.outcome.crashed.remove(index)
                restarted.append(index)
        return restarted


def in_port_order(inbox: dict[int, Any]) -> dict[int, Any]:
    """For engines that do not run nodes in index order."""
    return inbox if len(inbox) < 2 else dict(sorted(inbox.items()))


def in_port_order_each(inboxes: Inboxes) -> Inboxes:
    return {index: inbox and in_port_order(inbox) for index, inbox in inboxes.items()}
