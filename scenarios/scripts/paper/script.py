"""What is the same for every script: its options, its table, its verdict and its files."""

import argparse
import inspect
import sys
from collections.abc import Callable, Iterable, Sequence
from operator import attrgetter
from pathlib import Path
from typing import Any, NoReturn

import attrs
from rich import box
from rich.console import Console
from rich.table import Column, Table

from congest_actors import InputError
from congest_actors.scenarios.reports.figure_files import require_matplotlib
from congest_actors.scenarios.scripts.paper.curves import Panels, Row
from congest_actors.scenarios.studies.workers import open_workers

FOLDER = Path("build/paper")
Measure = Callable[[int, range], Iterable[Row]]


@attrs.frozen
class Script:
    """One result of the paper.

    Args:
        about: The title, and after its line any explanation.
        measure: From the nodes of the largest network and the seeds to rows. Each row says under
            "valid" whether its answers passed their checks.
        claims: From the rows to sentences, each with whether it holds.
        draw: From the rows and so many `panels` to a figure, named after the script's file.
        least, usual, large: The fewest nodes on which the claims can be judged, the default, and
            the number for `--large`.
        seeds: How many, unless an option says otherwise.
    """

    about: str
    measure: Measure
    claims: Callable[[list[Row]], dict[str, bool]]
    draw: Callable[[list[Row], Panels], None]
    least: int = attrs.field(kw_only=True)
    usual: int = attrs.field(kw_only=True)
    large: int = attrs.field(kw_only=True, default=attrs.Factory(attrgetter("usual"), True))
    seeds: int = attrs.field(kw_only=True, default=3)
    panels: int = attrs.field(kw_only=True, default=2)

    def main(self) -> NoReturn:
        """Run with the command line's options, and exit with 1 if a claim fails."""
        main([self], self.about)


def main(scripts: Sequence[Script], about: str | None) -> NoReturn:
    parser = argparse.ArgumentParser(
        description=about,
        epilog="\n  ".join(["To copy from:", *(str(_file_of(script)) for script in scripts)]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--nodes", type=int, help="about how many the largest network has")
    size.add_argument("--large", action="store_true", help="the sizes of the docs' figures")
    parser.add_argument("--seeds", type=int, metavar="COUNT", help="for each point")
    parser.add_argument("--out", type=Path, default=FOLDER, help=f"for figures; default {FOLDER}")
    given = parser.parse_args()
    if given.nodes is not None and given.nodes < 1:
        parser.error("use at least 1 node")
    wanted = [(s, given.nodes or (s.large if given.large else s.usual)) for s in scripts]
    run_and_exit(parser, wanted, given.seeds, given.out)


def run_and_exit(
    parser: argparse.ArgumentParser,
    wanted: Sequence[tuple[Script, int]],
    seeds: int | None,
    folder: Path | None,
) -> NoReturn:
    """Run each script on so many nodes, one for each core. Without a `folder` nothing is drawn."""
    if seeds is not None and seeds < 1:
        parser.error("use at least 1 seed")
    try:
        if folder:
            require_matplotlib()
            folder.mkdir(parents=True, exist_ok=True)
        with open_workers(None) as pool:
            jobs = [
                pool.submit(_rows, each.measure, max(nodes, each.least), range(seeds or each.seeds))
                for each, nodes in wanted
            ]
            held = []
            for (script, nodes), job in zip(wanted, jobs, strict=True):
                _introduce(script, nodes)
                held.append(present(script, job.result(), folder))
    except (InputError, OSError) as error:
        parser.exit(2, f"error: {error}\n")
    except KeyboardInterrupt:
        sys.exit(130)
    if len(held) > 1:
        print(f"{sum(held)} of the {len(held)} results hold.")
    sys.exit(not all(held))


def present(script: Script, rows: list[Row], folder: Path | None) -> bool:
    """Print the table and the verdicts, and draw the figure. True if all claims hold."""
    console = Console(highlight=False, markup=False, soft_wrap=True)
    console.print(_table(rows))
    valid = all(row["valid"] for row in rows)
    claims = {"Every answer passed its check.": valid} | (script.claims(rows) if valid else {})
    for sentence, holds in claims.items():
        console.print("holds " if holds else "FAILS ", sentence, style=None if holds else "red")
    if folder and valid:
        from congest_actors.scenarios.scripts.paper.slide import save_slide

        path = folder / f"{_file_of(script).stem}.png"
        title = script.about.splitlines()[0].removesuffix(".")
        save_slide(path, title, script.panels, lambda panels: script.draw(rows, panels))
        console.print(f"Drew {path}, and the same as a PDF.")
    console.print()
    return all(claims.values())


def _file_of(script: Script) -> Path:
    return Path(inspect.getfile(script.measure))


def _rows(measure: Measure, nodes: int, seeds: range) -> list[Row]:
    return list(measure(nodes, seeds))


def _introduce(script: Script, nodes: int) -> None:
    print(inspect.cleandoc(script.about), flush=True)
    if nodes < script.least:
        print(f"Its claims need {script.least:,} nodes, so it takes those.", flush=True)


def _table(rows: list[Row]) -> Table:
    shown = [key for key, value in rows[0].items() if not isinstance(value, list | dict | bool)]
    columns = (Column(key, justify="right", overflow="fold") for key in shown)
    table = Table(*columns, box=box.SIMPLE_HEAD, padding=(0, 0, 0, 1))
    for row in rows:
        table.add_row(*(_cell(row[key]) for key in shown))
    return table


def _cell(value: Any) -> str:
    if isinstance(value, str):
        return value
    return f"{value:,.0f}" if 100 <= value < 10**9 else f"{value:.3g}"
