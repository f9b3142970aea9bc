"""`congest test`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from congest_actors import InputError, scenarios
from congest_actors.graphs import plain_text
from congest_actors.model.node import Program
from congest_actors.replay import Recorder
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import (
    Anonymous,
    Bandwidth,
    CheckSpec,
    Directed,
    InvariantSpec,
    Model,
    StopWhenSilent,
    Weight,
)
from congest_actors.scenarios.problems.own_protocol import CALLED_EXIT
from congest_actors.scenarios.running.own_files import files_of, load_check, load_program
from congest_actors.testing import Counterexample
from congest_actors.testing.search import Search


def search(
    program: Annotated[str, Argument(metavar="FILE.py:FUNCTION", help="An async def of one node.")],
    graphs: Annotated[
        list[str] | None,
        Argument(
            metavar="[GRAPH...]", help="Graphs or bare families to stay within. Default: any."
        ),
    ] = None,
    check: CheckSpec = None,
    invariant: InvariantSpec = None,
    inputs: Annotated[
        str | None,
        Option(metavar="FILE.py:FUNCTION", help="Of (graph, rng). Default: one node has True."),
    ] = None,
    max_nodes: Annotated[int, Option(help="The largest graph to make.")] = 12,
    crashes: Annotated[int, Option(help="The most nodes that may crash.")] = 0,
    loss: Annotated[float, Option(help="The highest probability of losing a message.")] = 0,
    delay: Annotated[int, Option(help="The most rounds that a message may be late.")] = 0,
    examples: Annotated[int, Option(help="How many cases to try.")] = 500,
    seed: Annotated[int, Option(help="The same one gives the same search.")] = 0,
    stop_when_silent: StopWhenSilent = False,
    anonymous: Anonymous = False,
    directed: Directed = False,
    bandwidth: Bandwidth = None,
    model: Model = "congest",
    weight: Weight = None,
    max_rounds: Annotated[
        int | None, Option(help="A run that takes more has failed. Default: 50,000.")
    ] = None,
    report: Annotated[
        Path | None, Option(metavar="FILE.html", help="Write a replay of the counterexample.")
    ] = None,
) -> None:
    """Search for a small network on which your protocol fails.

    The status is 1 if one is found.

    Example: congest test mst.py:boruvka --check mst.py:is_minimum
    """
    files = files_of(program=program, check=check, invariant=invariant, inputs=inputs)
    output.refuse_overwriting([*files, *(graphs or ())], [report])
    own = load_program(program)
    judge = load_check(check) if check else _anything
    given = {
        "stop_when_silent": stop_when_silent,
        "anonymous": anonymous,
        "directed": directed,
        "bandwidth": bandwidth,
        "model": model != "congest" and model,
        "weight": weight,
        "max_rounds": max_rounds,
        "invariant": invariant and load_check(invariant, "invariant"),
    }
    options = {
        name: value
        for name, value in given.items()
        if value not in (None, "") and value is not False
    }
    chosen_inputs = load_check(inputs, "inputs") if inputs else None
    limits = graphs or None, chosen_inputs, max_nodes, crashes, loss, delay, examples, seed
    attempt = Search(own, judge, *limits, options)
    try:
        found = attempt.counterexample()
    except SystemExit:
        raise InputError(CALLED_EXIT) from None
    if not found:
        print(attempt.effort())
        return
    print(*map(plain_text, str(found).split("\n")), sep="\n")
    if report:
        output.write_text(report, _replay(found, own, judge))
    raise typer.Exit(1)


def _anything(graph: object, outputs: object) -> None:
    """Without a check, only errors and violations are failures."""


def _replay(found: Counterexample, program: Program[Any], check: Any) -> str:
    recorder, document = Recorder(), None
    with suppress(Exception):  # The recorder sees it.
        options = {**found.options, "check": check, "observers": [recorder]}
        document = scenarios.run_protocol(found.graph, program, **options).to_json()
    return recorder.page(document)
