"""All the scripts, from the building blocks to the theorems."""

from congest_actors.scenarios.scripts.paper import (
    decomposition,
    heads_tails,
    labels,
    rounds,
    shortcuts,
    stretch,
    transshipment,
)

SCRIPTS = tuple(
    module.SCRIPT
    for module in (shortcuts, heads_tails, decomposition, stretch, rounds, labels, transshipment)
)
