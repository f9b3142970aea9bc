"""A user's own node program, as a scenario."""

from collections.abc import Mapping
from typing import Any, Unpack

from congest_actors.model.loaded import Graph
from congest_actors.model.node import Program
from congest_actors.scenarios.experiment import Experiment, Options
from congest_actors.scenarios.findings import Check
from congest_actors.scenarios.plans import Plan, awaitable, blocking
from congest_actors.scenarios.report import Report


def _run_protocol(
    graph: Graph,
    program: Program[Any],
    *,
    inputs: Mapping[Any, Any] | None = None,
    max_value: int = 0,
    stop_when_silent: bool = False,
    **options: Unpack[Options],
) -> Plan[Report]:
    """`run`, with a report. There is no exact answer to compare: `ok` says that the model held."""
    name = getattr(program, "__name__", type(program).__name__)
    experiment = Experiment("run", graph, options, program=name, stop_when_silent=stop_when_silent)
    result = yield from experiment.run_as_given(
        program, inputs=inputs, max_value=max_value, stop_when_silent=stop_when_silent
    )
    figures = {}
    if options.get("faults"):
        figures = {"lost_messages": result.lost_messages, "crashed_nodes": len(result.crashed)}
    nodes = {name: {"output": output} for name, output in result.outputs.items()}
    return Report(
        "run",
        experiment.parameters,
        Check(),
        figures,
        nodes,
        experiment.graph,
        experiment.notes,
        result,
    )


run_protocol, run_protocol_async = blocking(_run_protocol), awaitable(_run_protocol)
