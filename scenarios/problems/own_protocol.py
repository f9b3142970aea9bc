"""A user's own node program, as a scenario."""

from collections.abc import Mapping
from typing import Any, Unpack

from congest_actors.hosting.checks import (
    OwnCheck,
    name_of,
    problem_with,
    require_check,
)
from congest_actors.model.graph import Graph
from congest_actors.model.node import Program
from congest_actors.scenarios.reports.findings import Check
from congest_actors.scenarios.reports.report import Report
from congest_actors.scenarios.running.experiment import Experiment, Options
from congest_actors.scenarios.running.plans import Plan, awaitable, blocking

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

    `program`, `inputs`, `edge_inputs`, `max_value` and `stop_when_silent` are as for `run`.

    `check(graph, outputs)` passes by returning True or None, and fails by returning False or by
    an AssertionError. With a third parameter it also gets the `Result`.
    """
    parameters = {"program": name_of(program), "stop_when_silent": stop_when_silent}
    if check is not None:
        require_check(check)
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
    nodes = {name: {"output": output} for name, output in result.named_outputs.items()}
    return Report(
        "run",
        experiment.parameters,
        Check(None if check is None else problem_with(result, check)),
        figures,
        nodes,
        experiment.graph,
        experiment.notes,
        result,
    )


run_protocol, run_protocol_async = blocking(_run_protocol), awaitable(_run_protocol)
