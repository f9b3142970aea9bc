"""Seeded graph families, such as `grid:32x32`. Nodes are 0 … n-1 and weights are integers.

Where a family has natural long paths, nodes below `graph.graph["path_nodes"]` lie on them in
order, and `graph.graph["row_length"]` says where one ends and the next begins.
"""

import re
from collections.abc import Callable
from math import isqrt
from random import Random
from typing import NamedTuple

from congest_actors.graphs.families import long_paths, textbook
from congest_actors.graphs.families.parts import require
from congest_actors.model.argument_checks import checked_seed
from congest_actors.model.graph import Graph


class _Family(NamedTuple):
    build: Callable[..., Graph]
    forms: tuple[str, ...]
    size_for: Callable[[int], int | str] = str
    """What follows the colon, for about so many nodes."""


def _square(nodes: int) -> str:
    return f"{isqrt(nodes)}x{isqrt(nodes)}"


_BY_NAME = {
    "grid": _Family(textbook.grid, ("RxC",), _square),
    "fan": _Family(long_paths.fan, ("N",)),
    "snake": _Family(long_paths.snake, ("K",), isqrt),
    "canopy": _Family(long_paths.canopy, ("N",), lambda n: n // 2),
    "strip": _Family(long_paths.strip, ("RxC",), lambda n: f"2x{max(1, n // 2)}"),
    "arbour": _Family(long_paths.arbour, ("RxC",), lambda n: f"2x{max(1, n // 4)}"),
    "ladder": _Family(long_paths.ladder, ("N",), lambda n: max(1, n // 4)),
    "outerplanar": _Family(long_paths.outerplanar, ("N",)),
    "tangle": _Family(long_paths.tangle, ("N",)),
    "cycle": _Family(textbook.cycle, ("N",)),
    "tree": _Family(textbook.tree, ("N",)),
    "regular": _Family(textbook.regular, ("N", "NxD")),
    "geometric": _Family(textbook.geometric, ("N",)),
    "lower-bound": _Family(long_paths.lower_bound, ("K",), isqrt),
    "loom": _Family(long_paths.loom, ("K",), lambda n: max(2, isqrt(n))),
    "path": _Family(textbook.path, ("N",)),
    "star": _Family(textbook.star, ("N",)),
    "complete": _Family(textbook.complete, ("N",)),
    "hypercube": _Family(textbook.hypercube, ("D",), lambda n: max(1, n.bit_length() - 1)),
    "torus": _Family(textbook.torus, ("RxC",), _square),
    "erdos-renyi": _Family(textbook.erdos_renyi, ("N", "NxD")),
    "barabasi-albert": _Family(textbook.barabasi_albert, ("N", "NxM")),
}
FAMILIES = tuple(_BY_NAME)


def build_family(name: str, size: str, seed: int) -> Graph:
    build, forms, _ = _BY_NAME[name]
    numbers = re.split("[x×]", size.lower())
    require(
        any(len(numbers) == len(form.split("x")) for form in forms)
        and all(re.fullmatch("0*[1-9][0-9]{0,99}", number) for number in numbers),
        f"write {' or '.join(f'{name}:{form}' for form in forms)}, with whole numbers from 1 up",
    )
    seed = checked_seed(seed)
    rng = Random(seed if isinstance(seed, int | float | str | bytes | None) else repr(seed))
    graph = build(rng, *map(int, numbers))
    graph.graph["family"] = name
    return graph


def spec_of_about(name: str, nodes: int) -> str:
    """The family's graph of about so many nodes, as `load` takes it."""
    return f"{name}:{_BY_NAME[name].size_for(nodes)}"
