"""What every command that runs a protocol does around its scenario."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from typing import Any

import attrs
import typer

from congest_actors.graphs import find_node
from congest_actors.observer import Observer
from congest_actors.scenarios import Report
from congest_actors.scenarios.cli import output
from congest_actors.scenarios.cli.options import RunOptions
from congest_actors.scenarios.cli.output import PathName
from congest_actors.scenarios.cli.progress import Progress
from congest_actors.scenarios.summary import as_text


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
        output.say_notes(self.loaded.notes)

    def node(self, name: str | None) -> Any:
        return next(iter(self.graph)) if name is None else find_node(self.graph, name)

    def run(self, scenario: Callable[..., Report], *arguments: Any, **keywords: Any) -> Report:
        """Run, print the summary and write the files. A failed check exits with status 1."""
        common = self._common
        with ExitStack() as stack:
            observers: list[Observer] = [stack.enter_context(Progress(output.console(stderr=True)))]
            report = scenario(
                self.graph,
                *arguments,
                **keywords,
                seed=common.seed,
                engine=common.engine,
                bandwidth=common.bandwidth,
                max_rounds=common.max_rounds,
                faults=common.faults(self.graph),
                observers=observers,
            )
        output.say_notes(report.notes)
        given = {"graph": common.graph, "weight": common.weight, "fill_weight": common.fill_weight}
        report = attrs.evolve(
            report,
            notes=self.loaded.notes + report.notes,
            parameters={**given, **report.parameters},
        )
        if common.json:
            output.write_json(common.json, report.to_json())
        output.console(stderr=common.json == "-").print(as_text(report))
        if not report.check.ok:
            raise typer.Exit(1)
        return report
