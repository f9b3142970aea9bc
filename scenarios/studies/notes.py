"""What a study says about its input, and about the rows that it has found."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from congest_actors import __version__
from congest_actors.graphs.names import listed
from congest_actors.graphs.records import counted
from congest_actors.scenarios.problems.unused_options import unused_options
from congest_actors.scenarios.studies.algorithms import SETTINGS
from congest_actors.scenarios.studies.cases import Case, values_of
from congest_actors.scenarios.studies.columns import COLUMNS, FAULT_COLUMNS, Row
from congest_actors.scenarios.studies.runs import RUN_AGAIN
from congest_actors.scenarios.studies.table import measures_of


def on_options(wanted: Sequence[Case], options: Mapping[str, Any]) -> Iterator[str]:
    taken = {name for case in wanted for name in case.algorithm.settings}
    unused = [
        name
        for name, usual in SETTINGS.items()
        if name not in taken and values_of(name, options.get(name, usual)) != [usual]
    ]
    return (note.text for note in unused_options("With these algorithms", unused))


def on_graphs(wanted: Sequence[Case], missing: Sequence[Case]) -> Iterator[str]:
    """This loads each file, and each graph that is needed, so a bad one is refused at once."""
    seeds = {case.network: case.seed for case in wanted if case.network.files}
    seeds |= {case.network: case.seed for case in missing}
    said = set()
    for network, seed in seeds.items():
        for note in network.load(seed).notes:
            if (network.family, note.kind) not in said:
                said.add((network.family, note.kind))
                yield f"{network.name}: {note.text}"


def on_stored_rows(
    kept: Sequence[Row], outdated: Sequence[Row], keywords: Iterable[str]
) -> Iterator[str]:
    if changed := sum(row.get("fingerprint") != RUN_AGAIN for row in outdated):
        yield f"Running {counted(changed, 'row')} again, for a change in the code or the graph."
    filled = {name for row in outdated for name, value in row.items() if value is not None}
    if own := filled.difference(COLUMNS, FAULT_COLUMNS, keywords, *map(measures_of, outdated)):
        yield f"Your own columns stay as they were, and may be out of date: {listed(sorted(own))}."
    if others := [str(row["version"]) for row in kept if row["version"] != __version__]:
        yield (
            f"Version {', '.join(sorted(set(others)))} measured {len(others)} of these runs, and"
            " its protocols may take other rounds. Delete those rows to run them again."
        )
    if unmarked := sum(not row.get("fingerprint") for row in kept):
        yield (
            f"Kept {counted(unmarked, 'row')} without a fingerprint, which would not show"
            " a change in your protocol, its check or a graph file."
        )


def on_other_rows(wanted: Sequence[Case], table: Iterable[Row]) -> Iterator[str]:
    """Those that are no part of this study, but that a reader of the file would mix with it."""
    one_of_each = {case.algorithm: case for case in wanted}.values()
    code = {case.as_row()["algorithm"]: case.fingerprint.partition(".")[0] for case in one_of_each}
    stale = Counter(
        row["algorithm"]
        for row in table
        if row["algorithm"] in code
        and (row.get("fingerprint") or RUN_AGAIN).partition(".")[0]
        not in (code[row["algorithm"]], RUN_AGAIN)
    )
    for algorithm, count in stale.items():
        yield f"The file also has {counted(count, 'row')} from another version of {algorithm}."


def on_failures(rows: Sequence[Row]) -> Iterator[str]:
    """The first of each algorithm."""
    failed: dict[str, list[Row]] = {}
    for row in rows:
        if not row["ok"]:
            failed.setdefault(row["algorithm"], []).append(row)
    for first, *others in failed.values():
        more = f" (and {counted(len(others), 'more run')})" if others else ""
        yield f"{name_of_run(first)}{more} failed: {first['problem'] or 'its check'}"


def name_of_run(row: Row) -> str:
    options = f", {row['options']}," if row["options"] else ""
    return f"{row['algorithm']}{options} on {row['graph']} with seed {row['seed']}"
