"""The CPU time of the shortest command, against that of importing networkx alone."""

import sys
from statistics import median

from benchmarks.measuring import seconds_of_command

COMMAND = [sys.executable, "-m", "congest_actors", "info", "grid:3x3"]
YARDSTICK = [sys.executable, "-c", "import networkx"]
REPEATS = 21


def main() -> None:
    ratio = median(
        seconds_of_command(COMMAND) / seconds_of_command(YARDSTICK) for _ in range(REPEATS)
    )
    print(f"`congest info grid:3x3` takes {ratio:.2f}× the time to import networkx.\n")


if __name__ == "__main__":
    main()
