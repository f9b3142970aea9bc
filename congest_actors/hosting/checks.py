"""A user's own judges of a run: a check of its outputs, and an invariant of its rounds."""

import traceback
from collections.abc import Callable, Mapping
from inspect import iscoroutinefunction, signature
from pathlib import Path
from typing import Any

from congest_actors.errors import InputError, InvariantBroken
from congest_actors.model.graph import Graph, digraph_of
from congest_actors.model.result import Result
from congest_actors.model.run_setup import Setup
from congest_actors.model.scaling import unscaled
from congest_actors.model.states import ByName, States

OwnCheck = Callable[..., object]
"""Of the graph and the outputs, and with a third parameter of the `Result` too."""
Invariant = Callable[[Graph, int, ByName], object]


def name_of(function: object) -> str:
    return getattr(function, "__name__", type(function).__name__)


def require_check(check: OwnCheck) -> None:
    """Find out before the run, which may be long."""
    _require_plain("check", check, "graph, outputs", counts=(2, 3))


def problem_with(result: Result[Any], check: OwnCheck) -> str | None:
    """What the check finds wrong, if anything."""
    # An optional third parameter may be something else, as it could be in the releases.
    wants_result = not _takes(check, 2) or _third_parameter(check) == "result"
    return _verdict(
        "check",
        check,
        _graph_to_judge(result._setup),
        result.named_outputs,
        *[result] * wants_result,
    )


class InvariantJudge(States):
    def __init__(self, invariant: Invariant) -> None:
        _require_plain("invariant", invariant, "graph, round, states", counts=(3,))
        super().__init__()
        self._invariant = invariant

    def started(self, setup: Setup[Any]) -> None:
        super().started(setup)
        self._graph = _graph_to_judge(setup)

    def reweighed(self, round: int, node: int, port: int, weight: int) -> None:
        topology = self._topology
        ends = topology.names[node], topology.names[topology.neighbours[node][port]]
        for arc in ends, ends[::-1]:
            if self._graph.has_edge(*arc):
                self._graph.edges[arc]["weight"] = unscaled(weight, topology.scale)

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        super().round_ended(round, mail)
        arguments = self._graph, round, self.by_name
        if self.latest and (problem := _verdict("invariant", self._invariant, *arguments)):
            raise InvariantBroken(problem, None, round)


def _graph_to_judge(setup: Setup[Any]) -> Graph:
    """A copy, which is a `DiGraph` if the run is directed."""
    return digraph_of(setup.loaded.graph) if setup.topology.arcs else setup.loaded.graph.copy()


def _require_plain(role: str, judge: OwnCheck, arguments: str, counts: tuple[int, ...]) -> None:
    problem = f"the {role} {name_of(judge)} must be a plain function of ({arguments})"
    if iscoroutinefunction(judge):
        raise InputError(f"{problem}, not an async one")
    if not any(_takes(judge, count) for count in counts):
        raise InputError(problem)


def _takes(function: OwnCheck, count: int) -> bool:
    try:
        signature(function).bind(*range(count))
    except TypeError:
        return False
    except ValueError:  # Not every built-in function has a signature.
        pass
    return True


def _third_parameter(function: OwnCheck) -> str | None:
    try:
        return [*signature(function).bind(*range(3)).arguments][-1]
    except (TypeError, ValueError):
        return None


def _verdict(role: str, judge: OwnCheck, *arguments: object) -> str | None:
    name = name_of(judge)
    try:
        answer = judge(*arguments)
    except AssertionError as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return f"{name}: {str(error) or frame.line or 'an assertion failed'}"
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = [frame for frame in frames if frame.filename == frames[:2][-1].filename][-1]
        where = f"{Path(frame.filename).name}, line {frame.lineno}"
        raise InputError(f"the {role} {name} broke ({where}): {error!r}") from error
    if answer is not None and type(answer).__name__ not in ("bool", "bool_"):  # NumPy's too.
        kind = type(answer).__name__
        raise InputError(f"the {role} {name} must return True, False or None, not a {kind}")
    return None if answer is None or answer else f"{name} returned False"
