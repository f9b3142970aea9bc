"""Parameter studies: many runs over all cores, which can be interrupted and picked up again."""

from collections.abc import Callable, Sequence
from concurrent.futures import as_completed
from pathlib import Path

from congest_actors import InputError, ModelViolation
from congest_actors.model.argument_checks import require_whole
from congest_actors.scenarios.studies.cases import ALGORITHMS, CERTIFIED, Case, cases, run_case
from congest_actors.scenarios.studies.table import Row, read_rows, settings_of, write_rows
from congest_actors.scenarios.studies.workers import open_workers

__all__ = ["ALGORITHMS", "Case", "cases", "sweep"]


def sweep(
    wanted: Sequence[Case],
    out: Path,
    *,
    jobs: int | None = None,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> list[Row]:
    """Run the cases that `out` does not have yet, saving after each. Returns the wanted rows."""
    if jobs is not None:
        require_whole("jobs", jobs, at_least=1)
    rows = {_run_of(row): row for row in read_rows(out)}
    keys = [settings_of(case.as_row()) for case in wanted]
    missing = [case for case, key in zip(wanted, keys, strict=True) if key not in rows]
    failures: dict[Case, InputError | ModelViolation] = {}
    with open_workers(jobs) as pool:
        running = {pool.submit(run_case, case): case for case in missing}
        for done, future in enumerate(as_completed(running), start=1):
            try:
                row = future.result()
            except (InputError, ModelViolation) as error:
                failures[running[future]] = error
                continue
            rows[settings_of(row)] = row
            write_rows(out, list(rows.values()))
            progress(len(wanted) - len(missing) + done, len(wanted))
    if case := next((case for case in missing if case in failures), None):
        raise InputError(
            f"{len(failures)} of the runs did not finish, and the others are saved."
            f" {case.algorithm} on {case.graph} with seed {case.seed}: {failures[case]}"
        )
    return [rows[key] for key in keys]


def _run_of(row: Row) -> tuple[str, ...]:
    """Rows of earlier releases give certified algorithms the paper's settings, unused."""
    certified = row["algorithm"].partition(" ")[0] in CERTIFIED
    return settings_of(row | {"beta": "", "trials": "", "preset": ""} if certified else row)
