"""A user's own node program, as a scenario."""

import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from inspect import iscoroutinefunction, signature
from pathlib import Path
from typing import Any, Unpack

from congest_actors import InputError
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.experiment import Experiment, Options
from congest_actors.scenarios.running.own_files import name_of
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

OwnCheck = Callable[[Graph, dict[Any, Any]], object]
CALLED_EXIT = "a node program called sys.exit; it must return"


def _run_protocol(
    graph: Graph,
    program: Program[Any],
    *,
    inputs: Mapping[Any, Any] | None = None,
    edge_inputs: Mapping[tuple[Any, Any], Any] | None = None,
    max_value: int = 0,
    stop_when_silent: bool = False,
    check: OwnCheck | None = None,
    **options: Unpack[Options],
) -> Plan[Report]:
    """`run`, with a report. `ok` says that the model held, and that `check` passed.

    `check(graph, outputs)` passes by returning True or None, and fails by returning False or by
    an AssertionError.
    """
    parameters = {"program": name_of(program), "stop_when_silent": stop_when_silent}
    if check is not None:
        _require_usable(check)
        parameters["check"] = name_of(check)
    experiment = Experiment("run", graph, options, **parameters)
    result = yield from experiment.run_as_given(
        program,
        inputs=inputs,
        edge_inputs=edge_inputs,
        max_value=max_value,
        stop_when_silent=stop_when_silent,
    )
    figures = {}
    if options.get("faults"):
        figures = {"lost_messages": result.lost_messages, "crashed_nodes": len(result.crashed)}
    nodes = {name: {"output": output} for name, output in result.outputs.items()}
    return Report(
        "run",
        experiment.parameters,
        Check() if check is None else _verdict(check, experiment.graph, result.outputs),
        figures,
        nodes,
        experiment.graph,
        experiment.notes,
        result,
    )


run_protocol, run_protocol_async = blocking(_run_protocol), awaitable(_run_protocol)


def _require_usable(check: OwnCheck) -> None:
    """Find out before the run, which may be long."""
    problem = f"the check {name_of(check)} must be a plain function of (graph, outputs)"
    if iscoroutinefunction(check):
        raise InputError(f"{problem}, not an async one")
    try:
        with suppress(ValueError):  # Not every built-in function has a signature.
            signature(check).bind("graph", "outputs")
    except TypeError:
        raise InputError(problem) from None


def _verdict(check: OwnCheck, graph: Graph, outputs: dict[Any, Any]) -> Check:
    name = name_of(check)
    try:
        answer = check(graph.copy(), dict(outputs))
    except AssertionError as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        return Check(f"{name}: {str(error) or frame.line or 'an assertion failed'}")
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        frame = [frame for frame in frames if frame.filename == frames[:2][-1].filename][-1]
        where = f"{Path(frame.filename).name}, line {frame.lineno}"
        raise InputError(f"the check {name} broke ({where}): {error!r}") from error
    if answer is not None and type(answer).__name__ not in ("bool", "bool_"):  # NumPy's too.
        kind = type(answer).__name__
        raise InputError(f"the check {name} must return True, False or None, not a {kind}")
    return Check() if answer is None or answer else Check(f"{name} returned False")
