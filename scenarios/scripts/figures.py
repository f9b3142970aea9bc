"""The scripts in `paper`, with their figures in a folder and a limit on their networks.

python -m congest_actors.scenarios.scripts.figures FOLDER [--largest NODES]
"""

import argparse
from pathlib import Path

from congest_actors.scenarios.scripts.paper.contents import SCRIPTS
from congest_actors.scenarios.scripts.paper.script import run_and_exit

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--largest", type=int, choices=[64, 256, 1024, 4096, 16384])
    given = parser.parse_args()
    wanted = [
        (script, min(given.largest, script.large) if given.largest else script.usual)
        for script in SCRIPTS
    ]
    run_and_exit(parser, wanted, None, given.folder)
