"""What all scenarios share: the options of a run, and the way from outputs to a checked report."""

from collections.abc import Callable, Mapping, Sequence
from math import ceil
from typing import Any, TypedDict

import attrs

from congest_actors import BandwidthExceeded, Faults, InputError, Result
from congest_actors.engines.base import Engine
from congest_actors.hosting.checks import Invariant
from congest_actors.hosting.jobs import DEFAULT_BANDWIDTH_WORDS, clean_graph, prepare_job
from congest_actors.hosting.runner import engine_named
from congest_actors.model.argument_checks import checked_seed
from congest_actors.model.graph import Graph
from congest_actors.model.job import Job
from congest_actors.model.node import Output, Program
from congest_actors.model.observer import Observer
from congest_actors.protocols import Settings
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.plans import Plan

FAULTY_RUN_ALLOWANCE = 4
"""Under faults, a shipped protocol gets this many times the rounds of its run without them."""
VARIANTS = {"anonymous": "ids", "directed": "edges that lead both ways"}
"""Options, and what they take away."""
FOR_ALL_VARIANTS = ("run", "bellman-ford")


class Options(TypedDict, total=False):
    """The keywords of `run` that every scenario takes too.

    They are `seed`, `engine`, `weight`, `bandwidth`, `model`, `ids`, `ports`, `anonymous`,
    `directed`, `max_rounds`, `faults`, `invariant` and `observers`.
    """

    seed: int
    engine: str | Engine
    weight: str | None
    bandwidth: float | None
    model: str
    ids: Mapping[Any, int] | None
    ports: Mapping[Any, Sequence[Any]] | None
    anonymous: bool
    directed: bool
    max_rounds: int | None
    faults: Faults | None
    invariant: Invariant | None
    observers: Sequence[Observer]


class TooNarrow(BandwidthExceeded, InputError):
    """The bandwidth that was given is to blame, and not the shipped protocol."""


class WrongAnswer(Exception):
    """A check found that the nodes' answer is not valid."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise WrongAnswer(problem)


class Experiment:
    """A graph under the loader's policy, and the options to run on it."""

    def __init__(self, command: str, graph: Graph, options: Options, **parameters: Any) -> None:
        if unknown := sorted(options.keys() - Options.__optional_keys__):
            raise TypeError(f"{command} got an unexpected keyword argument {unknown[0]!r}")
        loaded = clean_graph(graph, options.get("weight", "weight"), options.get("directed", False))
        self.graph = loaded.graph
        self.notes = loaded.notes
        self.seed = checked_seed(options.get("seed", 0))
        self.parameters = {**parameters, "seed": self.seed}
        self._command = command
        self._options = options
        self._engine = engine_named(options.get("engine", "trio"))
        self._least_max_value = 0
        if (model := options.get("model", "congest")) != "congest":
            self.parameters["model"] = model
        for variant, need in VARIANTS.items():
            if options.get(variant):
                if command not in FOR_ALL_VARIANTS:
                    raise InputError(
                        f"{command} needs {need}; only run and bellman-ford can be {variant}"
                    )
                self.parameters[variant] = True
        if faults := options.get("faults"):
            self.parameters["faults"] = faults

    def settings(self, beta: float, trials: int | None, preset: str) -> Settings:
        settings = Settings(beta=beta, trials=trials, preset=preset)
        self.parameters |= {"beta": beta, "trials": settings.trial_count(len(self.graph))}
        self.parameters["preset"] = preset
        self._least_max_value = ceil(1 / beta)  # Shifts travel, and are about this large.
        return settings

    def require_node(self, role: str, name: Any) -> None:
        if name not in self.graph:
            raise InputError(f"the {role} {name!r} is not a node of the graph")

    def run(
        self, program: Program[Output], *, max_value: int = 0, **more: Any
    ) -> Plan[Result[Output]]:
        """The run that the scenario is about."""
        more["max_value"] = max(max_value, self._least_max_value)
        limit = self._options.get("max_rounds")
        if limit is None and self._options.get("faults"):
            reliable = yield from self.run_aside(program, **more)
            limit = FAULTY_RUN_ALLOWANCE * (reliable.cost.rounds + len(self.graph))
        return (yield from _shipped(*self._as_given(program, max_rounds=limit, **more)))

    def run_as_given(self, program: Program[Output], **more: Any) -> Plan[Result[Output]]:
        """For a user's own protocol."""
        return (yield self._as_given(program, **more))

    def _as_given(self, program: Program[Output], **more: Any) -> tuple[Engine, Job[Output]]:
        options: dict[str, Any] = {**self._options, "weight": "weight", **more}
        options.pop("engine", None)
        return self._engine, prepare_job(self.graph, program, **options)

    def run_aside(self, program: Program[Output], **more: Any) -> Plan[Result[Output]]:
        """A run for comparison: unobserved, without faults, and on the fastest engine at hand."""
        distributed = self._options.get("engine") == "mpi"
        same = "bandwidth", "model", "ids", "ports", "directed"
        more |= {name: value for name, value in self._options.items() if name in same}
        job = prepare_job(self.graph, program, seed=self.seed, **more)
        return (yield from _shipped(self._engine if distributed else engine_named("direct"), job))

    def report(
        self,
        result: Result[Any],
        answer_of: Callable[[Any, Any], Mapping[str, Any]],
        check: Callable[[Mapping[Any, Any], dict[str, Any]], Check | None],
        **figures: Any,
    ) -> Report:
        """Translate each node's output by `answer_of(name, output)`, and check the answers.

        `check(answers, figures)` raises `WrongAnswer`, or may add figures and give the stretch.
        """
        answers: dict[Any, Any] = {name: {} for name in result.outputs}
        try:
            answers |= {
                name: answer_of(name, output)
                for name, output in result.outputs.items()
                if name not in result.crashed
            }
            require(not result.crashed, f"{len(result.crashed)} of the nodes crashed")
            verdict = check(answers, figures) or Check()
        except WrongAnswer as wrong:
            verdict = Check(problem=str(wrong))
        return Report(
            self._command,
            self.parameters,
            verdict,
            figures,
            answers,
            self.graph,
            self.notes,
            result,
        )


def _shipped(engine: Engine, job: Job[Output]) -> Plan[Result[Output]]:
    try:
        return (yield engine, job)
    except BandwidthExceeded as error:
        if job.bandwidth >= (enough := DEFAULT_BANDWIDTH_WORDS * job.topology.word_bits):
            raise
        problem = f"{error.problem}. The default bandwidth, here {enough} bits, is enough"
        raise TooNarrow(problem, error.node, error.round, error.port) from None


@attrs.frozen
class Names:
    """Translates what nodes know, ports and ids, to the graph's nodes."""

    result: Result[Any]
    _by_id: dict[int, Any] = attrs.field(init=False)

    @_by_id.default
    def _invert_ids(self) -> dict[int, Any]:
        return {id: name for name, id in self.result.ids.items()}

    def of_id(self, id: int) -> Any:
        require(id in self._by_id, f"no node has the id {id}")
        return self._by_id[id]

    def behind(self, name: Any, port: int | None) -> Any:
        return None if port is None else self.result.neighbour(name, port)
