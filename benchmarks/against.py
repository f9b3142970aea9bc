"""This working tree beside an earlier commit: CPU time, memory and cost, every answer checked.

    python -m benchmarks.against 033490c sssp grid:32x32 --seeds 5 --engines direct trio

A shared machine's speed drifts, so the two sides take short turns on one core until both are done.
"""

import json
import os
import signal
import subprocess
import sys
from argparse import ArgumentParser, RawDescriptionHelpFormatter
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from itertools import product
from pathlib import Path

from benchmarks import workload
from benchmarks.commits import ROOT, python_of
from benchmarks.measuring import print_table
from benchmarks.workload import Runs, Workload

TURN_SECONDS = 0.25
HEADING = ["workload", "engine", "CPU seconds", "speed-up", "kB a node"]
HEADING += ["rounds", "messages", "mean stretch"]

Command = list[str]


def in_turns(commands: Sequence[Command]) -> list[str]:
    """What each command prints. Only one runs at any moment."""
    with ExitStack() as stack:
        processes = []
        for command in commands:
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
            stack.enter_context(process)
            stack.callback(process.kill)
            process.send_signal(signal.SIGSTOP)
            processes.append(process)
        while running := [process for process in processes if process.returncode is None]:
            for process in running:
                _give_turn(process)
        return [process.communicate()[0] for process in processes]


def _give_turn(process: "subprocess.Popen[str]") -> None:
    if sys.platform == "linux":  # Cores drift apart too, so all take the same one.
        cores = sorted(os.sched_getaffinity(0))
        os.sched_setaffinity(process.pid, [cores[os.getpid() % len(cores)]])
    process.send_signal(signal.SIGCONT)
    with suppress(subprocess.TimeoutExpired):
        process.wait(TURN_SECONDS)
    process.send_signal(signal.SIGSTOP)
    if process.returncode:
        raise SystemExit(f"a workload ended with status {process.returncode}")


def side(commit: str | None, environments: Path) -> Command:
    """The start of a command that runs a workload on this commit, or else on the working tree."""
    if commit:
        return [str(python_of(commit, environments)), "-I", workload.__file__]
    return ["env", f"PYTHONPATH={ROOT}", sys.executable, "-P", workload.__file__]


def compare(sides: Sequence[Command], work: Workload) -> list[str]:
    printed = in_turns([[*command, json.dumps(work)] for command in sides])
    old, new = (Runs(*json.loads(text)) for text in printed)
    keywords = "".join(f", {name}={value}" for name, value in work.keywords.items())
    return [
        f"{work.name}{keywords}, `{Path(work.graph).name}`",
        work.engine,
        f"{old.seconds:.3g} → {new.seconds:.3g}",
        f"{old.seconds / new.seconds:.2f}×",
        f"{old.kilobytes_a_node:.1f} → {new.kilobytes_a_node:.1f}",
        f"{old.rounds:,.0f} → {new.rounds:,.0f}",
        f"{old.messages:,.0f} → {new.messages:,.0f}",
        f"{old.stretch:.3f} → {new.stretch:.3f}",
    ]


def main(arguments: Sequence[str] | None = None) -> None:
    parser = ArgumentParser(description=__doc__, formatter_class=RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("commit")
    add("workload", choices=workload.NAMES)
    add("graphs", nargs="+", metavar="graph")
    add("--engines", nargs="+", choices=["direct", "trio"], default=["direct"])
    add("--seeds", type=int, default=1, help="how many; the figures are means")
    add("--keywords", type=json.loads, default={}, help="for the scenario, as a JSON object")
    add("--least-seconds", type=float, default=3, help="repeat a shorter workload for this long")
    add("--new", metavar="COMMIT", help="in place of the working tree")
    add("--environments", type=Path, default=ROOT / "build" / "commits", metavar="FOLDER")
    given = parser.parse_args(arguments)
    if given.seeds < 1:
        parser.error("--seeds must be at least 1")
    sides = [side(commit, given.environments) for commit in (given.commit, given.new)]
    print(f"{given.commit} → {given.new or 'the working tree'}, in turns\n", flush=True)
    settings = given.seeds, given.keywords, given.least_seconds
    print_table(
        HEADING,
        (
            compare(sides, Workload(given.workload, graph, engine, *settings))
            for graph, engine in product(given.graphs, given.engines)
        ),
    )


if __name__ == "__main__":
    main()
