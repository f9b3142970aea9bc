"""Each result of the paper as a table, a verdict and a figure. Exits with 1 if a claim fails."""

from congest_actors.scenarios.scripts.paper.contents import SCRIPTS
from congest_actors.scenarios.scripts.paper.script import main

if __name__ == "__main__":
    main(SCRIPTS, __doc__)
