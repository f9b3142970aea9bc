"""`congest run`."""

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from congest_actors import InputError, scenarios
from congest_actors.graphs import find_node
from congest_actors.model.graph import Graph
from congest_actors.output.files import read_json
from congest_actors.scenarios.cli.options import (
    CheckSpec,
    InvariantSpec,
    RunOptions,
    StopWhenSilent,
)
from congest_actors.scenarios.cli.session import Session
from congest_actors.scenarios.running.own_files import FileProgram, files_of, load_check


def run(
    program: Annotated[str, Argument(metavar="FILE.py:FUNCTION", help="An async def of one node.")],
    common: RunOptions,
    source: Annotated[
        str | None, Option(metavar="NAME", help="The node whose input is True. Default: the first.")
    ] = None,
    inputs: Annotated[
        Path | None, Option(metavar="JSON", help="An object from node to input, for no source.")
    ] = None,
    max_value: Annotated[int, Option(help="A bound on the inputs that will travel.")] = 0,
    stop_when_silent: StopWhenSilent = False,
    check: CheckSpec = None,
    invariant: InvariantSpec = None,
) -> None:
    """Your own protocol, under the same checks and counts.

    Example: congest run flood.py:hops grid:8x8 --source 0 --stop-when-silent
    """
    if inputs and source is not None:
        raise InputError("give either --source or --inputs, not both")
    session = Session(
        common, reads=[*files_of(program=program, check=check, invariant=invariant), inputs]
    )
    session.run(
        scenarios.run_protocol,
        FileProgram.load(program),
        inputs=_read_inputs(inputs, session.graph) if inputs else {session.node(source): True},
        max_value=max_value,
        stop_when_silent=stop_when_silent,
        check=None if check is None else load_check(check),
        invariant=None if invariant is None else load_check(invariant, "invariant"),
    )


def _read_inputs(path: Path, graph: Graph) -> dict[Any, Any]:
    inputs = read_json(path, "a file of inputs")
    if not isinstance(inputs, dict):
        raise InputError(f"{path} must hold one JSON object, from node name to input")
    by_text = {str(name): name for name in graph}
    return {
        by_text[name] if name in by_text else find_node(graph, name): value
        for name, value in inputs.items()
    }
