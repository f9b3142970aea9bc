"""What every command that runs a protocol does around its scenario."""

import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, redirect_stdout, suppress
from functools import partial
from typing import Any

import attrs
import typer

from congest_actors import InputError, ModelViolation
from congest_actors.errors import blame_of
from congest_actors.graphs import find_node
from congest_actors.output.files import atomic_write
from congest_actors.replay import Recorder
from congest_actors.scenarios import Report, run_protocol
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import RunOptions
from congest_actors.scenarios.cli.output import PathName
from congest_actors.scenarios.cli.progress import Progress
from congest_actors.scenarios.summary import as_text
from congest_actors.trace import TraceWriter


class Session:
    """Loads the graph. `reads` and `writes` are the command's own further files."""

    def __init__(
        self,
        common: RunOptions,
        reads: Iterable[PathName | None] = (),
        writes: Iterable[PathName | None] = (),
    ) -> None:
        outputs = [common.json, common.report, common.trace, *writes]
        output.refuse_overwriting([common.graph, *reads], outputs)
        self.loaded = common.load()
        self.graph = self.loaded.graph
        self._common = common
        self._recorder = Recorder()
        output.say_notes(self.loaded.notes)

    def node(self, name: str | None) -> Any:
        return next(iter(self.graph)) if name is None else find_node(self.graph, name)

    def run(self, scenario: Callable[..., Report], *arguments: Any, **keywords: Any) -> Report:
        """Run, print the summary and write the files. A failed check exits with status 1."""
        common = self._common
        run = partial(
            scenario,
            self.graph,
            *arguments,
            **keywords,
            seed=common.seed,
            engine=common.engine,
            bandwidth=common.bandwidth,
            max_rounds=common.max_rounds,
            faults=common.faults(self.graph),
        )
        if output.is_muted():
            run()
            raise typer.Exit
        report = self._watch(run)
        output.say_notes(report.notes)
        given = {"graph": common.graph, "weight": common.weight, "fill_weight": common.fill_weight}
        report = attrs.evolve(
            report,
            notes=self.loaded.notes + report.notes,
            parameters={**given, **report.parameters},
        )
        if common.json:
            output.write_json(common.json, report.to_json())
        if common.report:
            output.write_text(common.report, self._recorder.page(report.to_json()))
        output.console(stderr=common.json == "-").print(as_text(report))
        if not report.check.ok:
            raise typer.Exit(1)
        return report

    def _watch(self, run: "partial[Report]") -> Report:
        """If the nodes end the run with an error, the trace and the replay show the way there."""
        common = self._common
        with ExitStack() as stack:
            witnesses: list[Recorder | TraceWriter] = [self._recorder] if common.report else []
            if common.trace:
                witnesses.append(TraceWriter(stack.enter_context(atomic_write(common.trace))))
            progress = stack.enter_context(Progress(output.console(stderr=True)))
            if common.json == "-":  # A program's own prints must not mix with the JSON.
                stack.enter_context(redirect_stdout(sys.stderr))
            try:
                return run(observers=[progress, *witnesses])
            except SystemExit:
                raise InputError("a node program called sys.exit; it must return") from None
            except Exception as error:
                if isinstance(error, ModelViolation) or blame_of(error):
                    for witness in witnesses:
                        witness.failed(error)
                    if common.faults(self.graph) and run.func is not run_protocol:
                        output.say("note", "The shipped protocols assume that there are no faults.")
                    stack.close()
                    if common.report:
                        with suppress(InputError):  # The error may predate the recorded run.
                            output.write_text(common.report, self._recorder.page())
                raise
