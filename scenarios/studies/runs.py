"""How one case becomes a row, in whichever process."""

from collections.abc import Mapping
from functools import partial
from inspect import signature
from numbers import Real
from random import Random
from typing import Any

from congest_actors import InputError, ModelViolation, __version__
from congest_actors.errors import blame_of, users_line
from congest_actors.graphs import Loaded
from congest_actors.hosting.checks import name_of
from congest_actors.model.graph import Graph, digraph_of
from congest_actors.scenarios.problems.demands import random_demands
from congest_actors.scenarios.problems.own_protocol import CALLED_EXIT, run_protocol
from congest_actors.scenarios.problems.transshipment import flow
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.studies.algorithms import Function
from congest_actors.scenarios.studies.cases import Case
from congest_actors.scenarios.studies.columns import COLUMNS, FAULT_COLUMNS, FORMAT, Row
from congest_actors.scenarios.studies.fingerprints import of_files
from congest_actors.scenarios.studies.settings import FaultTexts, as_value

RUN_AGAIN = "none"
"""The fingerprint after a program's own exception, which a library or a full disk may cause."""


def run_case(case: Case) -> Row:
    """A run that breaks the model or raises is a failed row. Bad input is an `InputError`."""
    loaded = case.network.load(case.seed)
    program, check, measure = case.algorithm.load()
    for path, digest in of_files(case.files).items():
        if digest != case.files[path]:
            raise InputError(f"{path} is no longer as it was when the study began")
    row = case.as_row() | {
        "format": FORMAT,
        "version": __version__,
        "nodes": len(loaded.graph),
        "edges": loaded.graph.number_of_edges(),
        "fingerprint": case.fingerprint,
    }
    try:
        report = _run(case, loaded, program, check)
    except SystemExit:
        raise InputError(CALLED_EXIT) from None
    except InputError:
        raise
    except ModelViolation as error:
        return row | {"ok": False, "problem": f"{type(error).__name__}: {error}"}
    except Exception as error:
        if not (blame := blame_of(error)):
            raise
        problem = f"{error!r}, {blame}{users_line(error)}"
        return row | {"ok": False, "problem": problem, "fingerprint": RUN_AGAIN}
    row |= {
        "rounds": report.cost.rounds,
        "messages": report.cost.messages,
        "bits": report.cost.bits,
        "ok": report.check.ok,
        "problem": report.check.problem,
        "mean_stretch": report.check.mean_stretch,
        "max_stretch": report.check.max_stretch,
    }
    measured = _measured(case, report, measure) if measure else {}
    return row | measured | {"measures": "|".join(measured) or None}


def _run(case: Case, loaded: Loaded, program: Function, check: Function | None) -> Report:
    graph, options = loaded.graph, {**case.options, "seed": case.seed}
    first = next(iter(graph))
    if isinstance(faults := options.get("faults"), FaultTexts):
        options["faults"] = faults.on(graph)
    if case.algorithm.is_shipped:
        if "source" in signature(program).parameters:
            options["source"] = first
        if program is flow:
            options["demands"] = loaded.demands or random_demands(graph, case.seed)
        report: Report = program(graph, **case.keywords, **options)
        return report
    if callable(inputs := options.setdefault("inputs", {first: True})):
        options["inputs"] = _ask("inputs function", inputs, graph.copy(), Random(case.seed))
    if case.keywords:
        program = partial(program, **case.keywords)
    return run_protocol(graph, program, check=check, **options)


def _measured(case: Case, report: Report, measure: Function) -> Row:
    graph: Graph = digraph_of(report.graph) if case.options.get("directed") else report.graph
    outputs = dict(report.nodes)
    if not case.algorithm.is_shipped:
        outputs = {name: answer["output"] for name, answer in outputs.items()}
    try:
        found = _ask("measure", measure, graph, outputs)
    except InputError:
        if report.check.ok:
            raise
        return {}  # A measure may count on a valid answer.
    problem = f"the measure {name_of(measure)} must return a dict of numbers"
    if not isinstance(found, Mapping):
        raise InputError(f"{problem}, not a {type(found).__name__}")
    values = {k: v.item() if getattr(v, "shape", None) == () else v for k, v in found.items()}
    for name, value in values.items():
        if not (isinstance(name, str) and name.isprintable() and name.strip() and "|" not in name):
            raise InputError(f"{problem} by name, and {name!r} cannot head a column")
        if name in (*COLUMNS, *FAULT_COLUMNS, *case.keywords):
            raise InputError(f"{problem} under new names, and there is a column {name} already")
        if not isinstance(value, Real | None):
            raise InputError(f"{problem}, and {name} is a {type(value).__name__}")
    return {name: as_value(value) for name, value in values.items()}


def _ask(role: str, function: Function, *arguments: object) -> Any:
    try:
        return function(*arguments)
    except (Exception, SystemExit) as error:
        problem = f"the {role} {name_of(function)} broke{users_line(error)}: {error!r}"
        raise InputError(problem) from error
