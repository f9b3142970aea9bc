"""Haeupler and Li's paper, result by result: a script for each, to run and to copy.

    python -m congest_actors.scenarios.scripts.paper            all of them
    python -m congest_actors.scenarios.scripts.paper.stretch    one

A script measures some rows, makes claims about them, and draws them. `Script` does the rest.
A `Row` is a dict for one line of the table, and `Panels` are a figure's matplotlib axes.
"""

from congest_actors.scenarios.scripts.paper.curves import Panels, Row, only, plot, sizes, slope
from congest_actors.scenarios.scripts.paper.script import Script

__all__ = ["Panels", "Row", "Script", "only", "plot", "sizes", "slope"]
