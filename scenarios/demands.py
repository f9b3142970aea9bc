"""Demands for transshipment: seeded ones, and the step from real numbers to balanced integers."""

from collections.abc import Mapping
from decimal import Decimal
from math import isfinite
from numbers import Integral
from random import Random
from typing import Any

import networkx as nx

from congest_actors import InputError
from congest_actors.scaling import scale_for, scaled, unscaled
from congest_actors.scenarios.exact import TOLERANCE
from congest_actors.scenarios.report import Graph

LARGEST_RANDOM_DEMAND = 10


def random_demands(graph: Graph, seed: int = 0) -> dict[Any, int]:
    """Whole demands from -10 to 10. The first node of each component balances the others."""
    rng = Random(f"demands {seed}")
    demands = {name: rng.randint(-LARGEST_RANDOM_DEMAND, LARGEST_RANDOM_DEMAND) for name in graph}
    for first, *others in _components(graph):
        demands[first] = -sum(demands[name] for name in others)
    return demands


def balanced(graph: Graph, demands: Mapping[Any, float]) -> tuple[dict[Any, int], int, int]:
    """Each node's demand as an integer, the factor used, and how many components were evened out.

    If real demands miss zero by rounding alone, the largest in the component takes up the rest.
    """
    given = {name: _number(graph, name, demand) for name, demand in demands.items()}
    scale = scale_for(given.values())
    whole = {name: scaled(given.get(name, 0), scale) for name in graph}
    evened_out = 0
    for component in _components(graph):
        if imbalance := sum(whole[name] for name in component):
            rounding = sum(_rounding_of(given.get(name, 0)) for name in component)
            if abs(imbalance) / scale > rounding:
                raise InputError(
                    f"the demands add up to {unscaled(imbalance, scale)}, not 0, in the component"
                    f" of node {component[0]!r}, which has {len(component)} of the nodes"
                )
            whole[max(component, key=lambda name: abs(whole[name]))] -= imbalance
            evened_out += 1
    return whole, scale, evened_out


def _rounding_of(demand: float) -> float:
    """How far off a demand may be: half its last digit if it has enough to look rounded."""
    if not demand % 1:
        return 0
    _, digits, exponent = Decimal(repr(demand)).as_tuple()
    last_digit = 10.0 ** int(exponent) if len(digits) >= 3 and int(exponent) <= -3 else 0
    return max(last_digit / 2, TOLERANCE * abs(demand))


def _number(graph: Graph, name: Any, demand: Any) -> float:
    if name not in graph:
        raise InputError(f"there is a demand for {name!r}, which is not a node of the graph")
    if isinstance(demand, Integral):
        return int(demand)
    try:
        if isfinite(number := float(demand)):
            return number
    except (TypeError, ValueError):
        pass
    raise InputError(f"the demand of {name!r} is {demand!r}, not a finite number")


def _components(graph: Graph) -> list[list[Any]]:
    position = {name: number for number, name in enumerate(graph)}
    return [sorted(nodes, key=position.__getitem__) for nodes in nx.connected_components(graph)]
