"""The tables and verdicts of the scripts in `paper`, on small networks and without figures.

python -m congest_actors.scenarios.scripts.lemmas [--nodes N] [--seeds COUNT]
"""

import argparse

from congest_actors.scenarios.scripts.paper.contents import SCRIPTS
from congest_actors.scenarios.scripts.paper.script import run_and_exit

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nodes", type=int, default=128)
    parser.add_argument("--seeds", type=int)
    given = parser.parse_args()
    if given.nodes < 16:
        parser.error("use at least 16 nodes")
    run_and_exit(parser, [(script, given.nodes) for script in SCRIPTS], given.seeds, folder=None)
