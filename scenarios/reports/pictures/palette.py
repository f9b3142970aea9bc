"""Colours that survive colour blindness and grey print."""

from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap

from congest_actors.model.graph import Graph

INK = "#1c2433"
MUTED = "#667085"
IDLE = "#b9c0cc"
PAPER = "#ffffff"
BLUE = "#0072b2"
ORANGE = "#e69f00"
RED = "#c43c00"

SCALE = ListedColormap(colormaps["viridis"](np.linspace(0.86, 0, 256)))
"""It darkens steadily, and starts short of the yellow that is lost on white paper."""
CATEGORIES = [BLUE, ORANGE, "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#4b3f8f", "#8c8c3a"]
"""Six of Okabe and Ito's, and two more."""
SHAPES = "osD^vph<"
"""One for each of the categories, to tell them apart in grey."""


def categories_for(graph: Graph, group_of: Mapping[Any, Hashable]) -> dict[Hashable, int]:
    """A category for each group: its own while they last, and then one unlike its neighbours'."""
    touching: dict[Hashable, set[Hashable]] = {group: set() for group in group_of.values()}
    for name, group in group_of.items():
        touching[group] |= {group_of[other] for other in graph[name] if other in group_of}
    chosen: dict[Hashable, int] = {}
    used = Counter[int]()
    for group, _ in Counter(group_of.values()).most_common():
        near = Counter(chosen.get(other) for other in touching[group])
        *_, chosen[group] = min((near[each], used[each], each) for each in range(len(CATEGORIES)))
        used[chosen[group]] += 1
    return chosen
