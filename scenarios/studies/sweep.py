"""A study: every combination of graphs, algorithms, parameters and seeds, as one table."""

import os
import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack, closing
from pathlib import Path
from typing import TYPE_CHECKING, Any

import attrs

from congest_actors import InputError
from congest_actors.graphs import plain_text
from congest_actors.output.files import require_writable
from congest_actors.scenarios.reports.figure_files import require_matplotlib
from congest_actors.scenarios.studies import notes
from congest_actors.scenarios.studies.algorithms import Algorithms, ForEach
from congest_actors.scenarios.studies.cases import Case, Params, cases
from congest_actors.scenarios.studies.columns import BOOKKEEPING, COLUMNS, Row, run_of
from congest_actors.scenarios.studies.networks import Graphs
from congest_actors.scenarios.studies.progress import Progress
from congest_actors.scenarios.studies.runs import run_case
from congest_actors.scenarios.studies.saving import Saver
from congest_actors.scenarios.studies.table import Table
from congest_actors.scenarios.studies.workers import as_they_finish

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@attrs.frozen(eq=False, repr=False)
class Study:
    """What `study` has measured.

    Attributes:
        rows: A dict for each run, with numbers as numbers, ready for `pandas.DataFrame`. All have
            the same keys, and None where a column does not apply.
        reused: How many of the rows were in the file already.
        notes: What the study has said on standard error about graphs, options and failed runs.
    """

    rows: list[dict[str, Any]]
    reused: int
    notes: tuple[str, ...]
    _keywords: tuple[str, ...]

    def plot(self, ax: "Axes | None" = None, x: str = "nodes", y: str = "rounds") -> "Axes":
        """Draw the median and the range over the seeds. Failed runs are only counted.

        On logarithmic axes, the legend has each curve's exponent, fitted to its medians by least
        squares. If `x` has one value for each curve, the curves are listed by name.

        Args:
            ax: Where to draw. By default a new pyplot figure, with a panel for each family.
            x: Any column of numbers, such as a parameter.
            y: Any column of numbers, such as a measure.

        Returns:
            The axes, or the first panel. Its `figure` can be saved.
        """
        require_matplotlib()
        from congest_actors.scenarios.studies import plots

        return plots.draw(self.rows, self._keywords, ax, x, y)

    def __repr__(self) -> str:
        failed = sum(not row["ok"] for row in self.rows)
        return f"<Study of {len(self.rows)} runs: {failed} failed, {self.reused} reused>"


def study(
    graphs: Graphs,
    algorithms: Algorithms,
    *,
    sizes: Sequence[int] = (),
    seeds: int | Iterable[int] = 3,
    params: Params | None = None,
    check: ForEach = None,
    measure: ForEach = None,
    out: str | os.PathLike[str] | None = None,
    executor: Executor | None = None,
    **options: Any,
) -> Study:
    """Run every combination of graphs, sizes, algorithms, parameters and seeds.

    A run that breaks the model, raises or fails its check is a row with `ok` False and a `problem`.

    >>> found = study(["path"], ["bellman-ford"], sizes=[4, 8], seeds=1)
    >>> [(row["graph"], row["rounds"]) for row in found.rows]
    [('path:4', 4), ('path:8', 8)]

    Args:
        graphs: Files, and families: `grid` at about each size, `regular:Nx8` with each size for N,
            or `grid:4x8` as it is. Or a dict from labels to those, to networkx graphs, or to
            functions of `(n, seed)` that return one.
        algorithms: Names of shipped algorithms, node programs, or `FILE.py:FUNCTION`. Or a dict
            from labels to those.
        sizes: Numbers of nodes, for the families.
        seeds: How many, counted from the option `seed`; or the seeds themselves.
        params: For each keyword, the values to try on the algorithms that take it. Each is a
            column. Shipped algorithms take `beta`, `trials`, `preset`, `epsilon` or `stretch`.
        check: As for `run_protocol`, for your own programs. A dict has one for each label.
        measure: A function of `(graph, outputs)` that returns a dict of numbers, each a column. For
            a shipped algorithm the outputs are `Report.nodes`. A dict has one for each label.
        out: A CSV file that keeps the rows. Those that it has are not run again, unless their
            program, check, measure or graph has changed.
        executor: Any `concurrent.futures.Executor`. By default the runs take turns in this process.
        options: `weight`, `fill`, `format`, `columns`, `sheet` and `directed` as for `load`. The
            settings of shipped algorithms, each one value or a list. And the keywords of `run`,
            except `observers`. There, `inputs` may also be a function of `(graph, rng)`; by default
            the first node has True.

    Raises:
        InputError: For bad input. The rows that were finished are in `out`.
    """
    wanted = _distinct(cases(graphs, algorithms, sizes, seeds, params, check, measure, **options))
    if out is not None:
        require_writable(out)
    table = None if out is None else Table(Path(out))
    stored = {case: row for case in wanted if table and (row := table.find(case.as_row()))}
    kept = {case: row for case, row in stored.items() if _still_holds(row, case)}
    missing = [case for case in wanted if case not in kept]
    outdated = [stored[case] for case in missing if case in stored]
    keywords = dict.fromkeys(name for case in wanted for name in case.keywords)
    said = _say(notes.on_options(wanted, options))
    said += _say(notes.on_graphs(wanted, missing))
    said += _say(notes.on_stored_rows([*kept.values()], outdated, keywords))
    new = dict(_run(missing, kept, table, executor))
    if table:
        # The file may have a user's own columns.
        new = {case: (table.find(row) or {}) | row for case, row in new.items()}
        said += _say(notes.on_other_rows(wanted, table))
    rows = _aligned([(kept.get(case) or new[case]) | case.as_row() for case in wanted])
    said += _say(notes.on_failures(rows))
    return Study(rows, len(kept), tuple(said), tuple(keywords))


def _distinct(wanted: list[Case]) -> list[Case]:
    by_run: dict[tuple[Hashable, ...], Case] = {}
    for case in wanted:
        row = case.as_row()
        if by_run.setdefault(run_of(row), case).fingerprint != case.fingerprint:
            raise InputError(f"two runs would both be called {notes.name_of_run(row)}")
    return [*by_run.values()]


def _still_holds(row: Row, case: Case) -> bool:
    if not row.get("fingerprint"):
        return case.algorithm.measure is None
    return case.fingerprint in (row["fingerprint"], row["fingerprint"].partition("-")[0])


def _run(
    missing: list[Case], kept: Iterable[Case], table: Table | None, executor: Executor | None
) -> Iterator[tuple[Case, Row]]:
    """Bad input ends a study at once, unless its algorithm has worked and others can be saved."""
    working = {case.algorithm for case in kept}
    refusals = []
    with ExitStack() as stack:
        saver = table and stack.enter_context(Saver(table))
        progress = stack.enter_context(Progress(len(missing)))
        for case, result in stack.enter_context(
            closing(as_they_finish(run_case, missing, executor))
        ):
            try:
                row = result()
            except InputError as error:
                refusals.append(f"{notes.name_of_run(case.as_row())}: {error}")
                if not (saver and case.algorithm in working):
                    raise InputError(refusals[-1]) from error.__cause__
            else:
                working.add(case.algorithm)
                if saver:
                    saver.add(row)
                yield case, row
            progress.advance()
    if refusals:
        count = len(refusals)
        raise InputError(
            f"{count} of the runs did not finish, and the others are saved. {refusals[0]}"
        )


def _aligned(rows: list[Row]) -> list[Row]:
    others = (name for row in rows for name, value in row.items() if value is not None)
    columns = [name for name in dict.fromkeys([*COLUMNS, *others]) if name not in BOOKKEEPING]
    return [{name: row.get(name) for name in columns} | {"ok": bool(row["ok"])} for row in rows]


def _say(texts: Iterable[str]) -> list[str]:
    said = []
    for text in texts:
        print(f"note: {plain_text(text)}", file=sys.stderr)
        said.append(text)
    return said
