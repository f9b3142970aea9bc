"""A stand-in for the node, on which one program runs while another decides when."""

import types
from collections.abc import Awaitable, Coroutine, Generator
from contextlib import AbstractContextManager, suppress
from inspect import iscoroutine
from operator import attrgetter
from typing import Any, Generic, NoReturn

import attrs

from congest_actors import Inbox, InputError, ModelViolation, Node
from congest_actors.protocols.control.lockstep import Program, T
from congest_actors.protocols.control.stand_ins import emulated, require_in_step

_TOO_LATE = "sent after the silence, which is final"


def _of_host(name: str) -> Any:
    return property(attrgetter(f"_host.{name}"))


class Lane(Node, Generic[T]):
    """The program's sends go straight to the node, but the lane has a clock of its own.

    Its driver sets `round` and calls `run`. The program then either waits, until `deadline` or
    for mail, or it is no longer `running` and has left its `output`.
    """

    __slots__ = (
        "_coroutine",
        "_host",
        "_phases",
        "bandwidth",
        "deadline",
        "output",
        "round",
        "running",
        "silenced",
        "weights",
    )
    output: T
    id, input, n, word_bits = map(_of_host, ("id", "input", "n", "word_bits"))
    edge_inputs, outgoing, incoming = map(_of_host, ("edge_inputs", "outgoing", "incoming"))
    rng, storage, show, refuse = map(_of_host, ("rng", "storage", "show", "refuse"))

    def __init__(self, host: Node, program: Program[T], bandwidth: float) -> None:
        self.weights: tuple[int, ...] = host.weights
        self.bandwidth: float = bandwidth
        self.round: int = 0
        self.deadline: int | None = None
        self.running = True
        self.silenced = False
        self._host = host
        self._phases: tuple[_Phase, ...] = ()
        self._coroutine: Coroutine[Any, Any, T] = self._started(program)

    def __repr__(self) -> str:
        return f"<Lane in its round {self.round} on {self._host!r}>"

    @property
    def __congest_node__(self) -> Node | None:
        return emulated(self._host)

    @property
    def ports(self) -> range:
        return range(len(self.weights))

    @property
    def model(self) -> str:
        return getattr(self._host, "model", "congest")

    def random(self) -> float:
        return self._host.random() if hasattr(self._host, "random") else self.rng.random()

    def send(self, port: int, message: object) -> None:
        if self.silenced:
            self.refuse(ModelViolation, _TOO_LATE, port)
        self._host.send(port, message)

    def broadcast(self, message: object) -> None:
        if self.silenced and self.weights:
            self.refuse(ModelViolation, _TOO_LATE, 0)
        self._host.broadcast(message)

    @types.coroutine
    def receive(self, until: int | None = None) -> Generator[object, Inbox, Inbox]:
        if until is not None and (type(until) is not int or until <= self.round):
            self.refuse(ModelViolation, f"the deadline {until!r} is not a future round (an int)")
        self.deadline = until
        return (yield self)

    def next_round(self) -> Awaitable[Inbox]:
        return self.receive(self.round + 1)

    def listen(self, until: int | None = None) -> NoReturn:
        problem = "cannot listen inside in_step, side_by_side or race, where a program has its own"
        self._host.refuse(
            ModelViolation, f"{problem} clock. Listen before or after, as stand_by does"
        )

    def delegate(self, work: Awaitable[Any]) -> Awaitable[Any]:
        return work

    def phase(self, name: str) -> AbstractContextManager[None]:
        return _Phase(self, name)

    def require_in_step(self, protocol: str) -> None:
        require_in_step(self._host, protocol)

    def run(self, inbox: Inbox | None) -> Awaitable[None] | None:
        """Run the program until it waits for mail or returns. The first inbox is None.

        If it awaits something else, such as the host's clock, await the result to let it finish.
        """
        try:
            if (request := self._coroutine.send(inbox)) is not self:
                return self._pass_on(request)
        except StopIteration as stop:
            self._finish(stop.value)
        return None

    def refuse_where_it_waits(self, kind: type[ModelViolation], problem: str) -> None:
        """So that the error has the program's own line."""
        try:
            self.refuse(kind, problem)
        except kind as violation:
            with suppress(StopIteration):
                self._coroutine.throw(violation.with_traceback(None))
            raise

    def close(self) -> None:
        """Drop the program, if it has not returned."""
        self._coroutine.close()

    def leave_phases(self) -> None:
        """Let the node's time and mail count for something else, until `resume_phases`."""
        for phase in reversed(self._phases):
            phase.entered.__exit__(None, None, None)

    def resume_phases(self) -> None:
        outer, self._phases = self._phases, ()
        for phase in outer:
            self.enter_phase(phase)

    def enter_phase(self, phase: "_Phase") -> None:
        phase.entered = self._host.phase(phase.name)
        phase.entered.__enter__()
        self._phases += (phase,)

    def exit_phase(self, phase: "_Phase", *exception: Any) -> None:
        """The host says False of a phase that stays open."""
        if phase in self._phases and phase.entered.__exit__(*exception) is not False:
            self._phases = self._phases[: self._phases.index(phase)]

    def _started(self, program: Program[T]) -> Coroutine[Any, Any, T]:
        if iscoroutine(program):
            program.close()
            raise InputError("pass the program itself, as `hops` and not as `hops(node)`")
        if not callable(program) or not iscoroutine(coroutine := program(self)):
            raise InputError("a program must be an `async def` function that takes the node")
        return coroutine

    def _finish(self, output: T) -> None:
        self.output, self.running, self.deadline = output, False, None

    @types.coroutine
    def _pass_on(self, request: object) -> Generator[object, object, None]:
        round = self._host.round
        try:
            while request is not self:
                try:
                    answer = yield request
                except GeneratorExit:
                    raise
                except BaseException as error:
                    request = self._coroutine.throw(error)
                    continue
                if self._host.round != round:
                    problem = (
                        "an inner program waited on the outer node, not on the one it was given"
                    )
                    self.refuse(ModelViolation, problem)
                request = self._coroutine.send(answer)
        except StopIteration as stop:
            self._finish(stop.value)


@attrs.define(eq=False)
class _Phase:
    _lane: Lane[Any]
    name: str
    entered: AbstractContextManager[None] = attrs.field(init=False)
    """The host's phase."""

    def __enter__(self) -> None:
        self._lane.enter_phase(self)

    def __exit__(self, *exception: object) -> None:
        self._lane.exit_phase(self, *exception)
