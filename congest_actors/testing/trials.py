"""Running one case, and judging it."""

from collections.abc import Callable, Mapping
from random import Random
from typing import Any, NamedTuple

import attrs

from congest_actors.errors import InputError, ModelViolation, RoundLimit, blame_of, users_line
from congest_actors.hosting.checks import OwnCheck, problem_with
from congest_actors.hosting.runner import run
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.model.observer import Observer
from congest_actors.model.result import Result
from congest_actors.testing.cases import Case

Inputs = Callable[[Graph, Random], Mapping[Any, Any]]
WORD_OF_NODES = 1000
"""The word is that of so many nodes, or few messages would fit on a small graph."""
FIRST_PATIENCE = 500
MOST_ROUNDS = 50_000


class Trial(NamedTuple):
    problem: str | None
    result: Result[Any] | None
    endless: bool = False


@attrs.define
class Judge:
    program: Program[Any]
    check: OwnCheck
    inputs: Inputs | None
    given: dict[str, Any]
    """The user's own options of `run`, which the search leaves as they are."""
    runs: int = 0
    patience: int = FIRST_PATIENCE
    """In rounds. Only a `thorough` trial waits longer before it calls a run endless."""

    def options(self, case: Case) -> dict[str, Any]:
        inputs: Mapping[Any, Any] = {case.source: True}
        if self.inputs:
            inputs = self.inputs(case.network().copy(), Random(case.seed))
        chosen = {
            "inputs": inputs,
            "ids": None if self.given.get("anonymous") else case.ids,
            "ports": case.ports,
            "seed": case.seed,
            "faults": case.faults(),
        }
        if not self.given.keys() & {"max_value", "bandwidth"}:
            heaviest = max((edge["weight"] for edge in case.graph.edges.values()), default=0)
            word = WORD_OF_NODES * max(WORD_OF_NODES, int(heaviest))
            chosen["max_value"] = word // len(case.graph)
        return {name: value for name, value in chosen.items() if value} | self.given

    def __call__(self, case: Case, *observers: Observer, thorough: bool = False) -> Trial:
        trial = self._run(case, self.patience, observers)
        if trial.endless and thorough and "max_rounds" not in self.given:
            trial = self._run(case, MOST_ROUNDS, observers)
        if trial.result:
            self.patience = max(self.patience, min(4 * trial.result.cost.rounds, MOST_ROUNDS))
        return trial

    def _run(self, case: Case, max_rounds: int, observers: tuple[Observer, ...]) -> Trial:
        self.runs += 1
        options = {"engine": "direct", "max_rounds": max_rounds, **self.options(case)}
        options["observers"] = [*options.get("observers", ()), *observers]
        try:
            result = run(case.network(), self.program, **options)
        except InputError:
            raise
        except ModelViolation as error:
            return Trial(f"{type(error).__name__}: {error}", None, isinstance(error, RoundLimit))
        except Exception as error:
            if not (blame := blame_of(error)):
                raise
            return Trial(f"{type(error).__name__}: {error}, {blame}{users_line(error)}", None)
        return Trial(problem_with(result, self.check), result)
