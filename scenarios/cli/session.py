"""What every command that runs a protocol does around its scenario."""

import sys
from collections.abc import Callable, Iterable
from contextlib import ExitStack, redirect_stdout
from functools import partial
from pathlib import Path
from typing import Any

import attrs
import typer

from congest_actors import InputError
from congest_actors.graphs import Note, find_node
from congest_actors.output.files import patient_write
from congest_actors.replay import Recorder
from congest_actors.scenarios import Report, run_protocol
from congest_actors.scenarios.cli import failures, output
from congest_actors.scenarios.cli.options import RunOptions
from congest_actors.scenarios.cli.output import PathName
from congest_actors.scenarios.cli.progress import Progress
from congest_actors.scenarios.problems.own_protocol import CALLED_EXIT
from congest_actors.scenarios.reports.figure_files import require_plotting
from congest_actors.scenarios.reports.graph_files import require_graph_ending
from congest_actors.scenarios.reports.summary import as_text
from congest_actors.trace import TraceWriter

Save = Callable[[Report, Path], object]


class Session:
    """Loads the graph. `reads` and `writes` are the command's own further files.

    So is `table`, which may be a workbook; `sheet` is then the one to read.
    Each of `writes` is a path, or None if it was not asked for, and how to save a report there.
    """

    def __init__(
        self,
        common: RunOptions,
        reads: Iterable[PathName | None] = (),
        writes: Iterable[tuple[Path | None, Save]] = (),
        table: Path | None = None,
    ) -> None:
        offered = [
            *writes,
            (common.report, self._save_replay),
            (common.save_graph, Report.save_graph),
            (common.picture, Report.save_picture),
        ]
        self._writes = [(path, save) for path, save in offered if path]
        outputs = [common.json, common.trace, *(path for path, _ in self._writes)]
        output.refuse_overwriting([common.graph, *reads, table], outputs)
        if common.save_graph:
            require_graph_ending(common.save_graph)
        if common.picture:
            require_plotting(common.picture)
        self.loaded = common.load(has_other_file=bool(table))
        self.sheet = common.sheets(has_other_file=bool(table))[1]
        self.graph = self.loaded.graph
        self._common = common
        self._faults = common.faults(self.graph)
        self._recorder = Recorder()
        output.say_notes(self.loaded.notes)

    def node(self, name: str | None) -> Any:
        return next(iter(self.graph)) if name is None else find_node(self.graph, name)

    def run(self, scenario: Callable[..., Report], *arguments: Any, **keywords: Any) -> None:
        """Run, write the files, and only then print. A failure exits with status 1."""
        common = self._common
        run = partial(
            scenario,
            self.graph,
            *arguments,
            **keywords,
            seed=common.seed,
            engine=common.engine,
            bandwidth=common.bandwidth,
            model=common.model,
            anonymous=common.anonymous,
            directed=common.directed,
            max_rounds=common.max_rounds,
            faults=self._faults,
        )
        # A stack runs all its callbacks, last first, so one file that fails costs no other.
        with ExitStack() as files:
            ending = self._watch(run, files)
            if isinstance(ending, Report):
                notes = self._further_notes(ending)
                ending = self._completed(ending)
            self._write(ending, run, files)
            if not isinstance(ending, Report):
                if self._faults and run.func is not run_protocol:
                    output.say("note", "The shipped protocols assume that there are no faults.")
                failures.explain(ending)
        if isinstance(ending, Report):
            output.say_notes(notes)
            output.console(stderr=common.json == "-").print(as_text(ending))
        if not (isinstance(ending, Report) and ending.check.ok):
            raise typer.Exit(1)

    def _watch(self, run: "partial[Report]", files: ExitStack) -> Report | BaseException:
        """The report or the failure. If the nodes failed, trace and replay show the way there."""
        common = self._common
        with ExitStack() as drafts, ExitStack() as stack:
            witnesses: list[Recorder | TraceWriter] = [self._recorder] if common.report else []
            if common.trace:
                witnesses.append(TraceWriter(drafts.enter_context(patient_write(common.trace))))
            progress = stack.enter_context(Progress(output.console(stderr=True)))
            if common.json == "-":  # A program's own prints must not mix with the JSON.
                stack.enter_context(redirect_stdout(sys.stderr))
            ending: Report | BaseException
            try:
                ending = run(observers=[progress, *witnesses])
            except SystemExit:
                raise InputError(CALLED_EXIT) from None
            except BaseException as error:
                if not failures.is_failure(error):
                    raise
                ending = error
                for witness in witnesses:
                    witness.failed(error)
            files.callback(drafts.pop_all().close)
        return ending

    def _completed(self, found: Report) -> Report:
        notes = (*self.loaded.notes, *self._further_notes(found))
        return attrs.evolve(found, notes=notes, parameters={**self._given(), **found.parameters})

    def _further_notes(self, found: Report) -> list[Note]:
        said = {note.kind for note in self.loaded.notes}
        return [note for note in found.notes if note.kind not in said]

    def _write(
        self, ending: Report | BaseException, run: "partial[Report]", files: ExitStack
    ) -> None:
        common = self._common
        if isinstance(ending, Report):
            document = ending.to_json
            for target, save in reversed(self._writes):
                files.callback(save, ending, target)
        else:
            document = partial(failures.failure_json, ending, run, self.loaded, self._given())
            if (page := common.report) and self._recorder._setup:
                files.callback(lambda: output.write_text(page, self._recorder.page(document())))
        if path := common.json:
            files.callback(lambda: output.write_json(path, document()))

    def _given(self) -> dict[str, Any]:
        common = self._common
        given = {"graph": common.graph, "weight": common.weight, "fill_weight": common.fill_weight}
        choices = {"columns": common.columns, "sheet": common.sheet}
        return given | {name: value for name, value in choices.items() if value}

    def _save_replay(self, report: Report, path: Path) -> None:
        output.write_text(path, self._recorder.page(report.to_json()))
