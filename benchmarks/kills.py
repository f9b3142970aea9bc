"""Kill a command and a sweep at random moments, and look at the files that they leave.

python -m benchmarks.kills [--kills 100] [--only command|sweep]
"""

import argparse
import os
import shlex
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import chdir, redirect_stdout, suppress
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from congest_actors.scenarios.cli import main as congest
from congest_actors.scenarios.studies import saving
from congest_actors.scenarios.studies.table import read_rows

COMMAND = (
    "labels grid:3x3 --trials 1 --engine direct --out labels.json --json result.json"
    " --report replay.html --trace trace.jsonl --picture picture.svg --save-graph graph.graphml"
)
SWEEP = "sweep fan:8 --algorithms bellman-ford --jobs 1 --out sweep.csv"
SIGNALS = (signal.SIGKILL, signal.SIGKILL, signal.SIGTERM, signal.SIGINT)


def start(line: str) -> int:
    """A fork, so that the moments fall in the work and not in Python's imports."""
    if process := os.fork():
        return process
    try:
        signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job ignores it.
        for stream in 1, 2:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        congest(shlex.split(line))
    finally:
        os._exit(0)


def finish(process: int) -> float:
    began = time.monotonic()
    os.waitpid(process, 0)
    return time.monotonic() - began


def kill(start_victim: Callable[[], int], seconds: float, rng: Random) -> None:
    """A run that ends before its moment does not count."""
    while True:
        process = start_victim()
        time.sleep(seconds := rng.uniform(0, seconds))
        if os.waitpid(process, os.WNOHANG) == (0, 0):
            break
    os.kill(process, rng.choice(SIGNALS))
    finish(process)


def files() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in Path().glob("[!.]*")}


def kill_commands(kills: int, rng: Random) -> Iterator[str]:
    with suppress(SystemExit), open(os.devnull, "w") as nowhere, redirect_stdout(nowhere):
        congest(shlex.split(f"{COMMAND} --seed 1"))  # Also loads what is imported late.
    old = files()
    seconds = finish(start(COMMAND))
    new = files()

    def start_over() -> int:
        for name, content in old.items():
            Path(name).write_bytes(content)
        return start(COMMAND)

    for _ in range(kills):
        kill(start_over, seconds, rng)
        found = files()
        for name in old:
            yield {old[name]: "old", new[name]: "new"}.get(found.get(name, b""), "BROKEN")


def kill_sweeps(kills: int, rng: Random) -> Iterator[str]:
    """The moments are drawn from the first new row on, since until then nothing is written.

    The sweeps save as often as they may, so that many kills meet a write.
    """
    saving.LEAST_SECONDS_BETWEEN_SAVES = saving.PAUSES_FOR_ONE_SAVE = 0
    table = Path("sweep.csv")
    finish(start(f"{SWEEP} --seeds 3"))
    old = table.read_bytes()

    def start_writing() -> int:
        table.write_bytes(old)
        process = start(f"{SWEEP} --seeds 40")
        while table.stat().st_size == len(old):
            time.sleep(0.005)
        return process

    seconds = finish(start_writing())
    all_rows = read_rows(table)
    for _ in range(kills):
        kill(start_writing, seconds, rng)
        rows = read_rows(table)
        whole = table.read_bytes().startswith(old) and all(row in all_rows for row in rows)
        yield "BROKEN" if not whole else "all rows" if len(rows) == len(all_rows) else "some rows"


def main() -> None:
    victims = {"command": kill_commands, "sweep": kill_sweeps}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--only", choices=victims)
    options, broken = parser.parse_args(), 0
    for name in [options.only] if options.only else victims:
        with TemporaryDirectory() as folder, chdir(folder):
            states = Counter(victims[name](options.kills, Random(0)))
        print(f"{name}, killed {options.kills} times: {dict(sorted(states.items()))}", flush=True)
        broken += states["BROKEN"]
    sys.exit(bool(broken))


if __name__ == "__main__":
    main()
