"""Demands for transshipment: seeded ones, and the step from real numbers to balanced integers."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from math import isfinite
from numbers import Integral
from random import Random
from typing import Any

import networkx as nx

from congest_actors import InputError
from congest_actors.graphs import Note
from congest_actors.model.argument_checks import require_mapping
from congest_actors.model.graph import Graph
from congest_actors.model.scaling import SIGNIFICANT_DIGITS, scale_for, scaled
from congest_actors.model.topology import canonical_order
from congest_actors.scenarios.running.exact import TOLERANCE

LARGEST_RANDOM_DEMAND = 10
FLOAT_NOISE = Fraction(1, 10**14)
LARGEST_ADJUSTMENT = Fraction(1, 1000)
"""Both as shares of the component's largest demand."""


def random_demands(graph: Graph, seed: int = 0) -> dict[Any, int]:
    """Whole demands from -10 to 10, by the `seed`. Each component's first node balances it."""
    rng = Random(f"demands {seed}")
    demands = {name: rng.randint(-LARGEST_RANDOM_DEMAND, LARGEST_RANDOM_DEMAND) for name in graph}
    for first, *others in _components(graph):
        demands[first] = -sum(demands[name] for name in others)
    return demands


def balanced(
    graph: Graph, demands: Mapping[Any, float]
) -> tuple[dict[Any, int], int, tuple[Note, ...]]:
    """Each node's demand as an integer, the factor used, and a note on what was changed.

    If real demands miss zero by rounding alone, the largest in the component takes up the rest.
    """
    require_mapping("demands", demands)
    given: dict[Any, float] = dict.fromkeys(graph, 0)
    given |= {name: _number(graph, name, demand) for name, demand in demands.items()}
    scale = scale_for(given.values())
    whole = {name: scaled(demand, scale) for name, demand in given.items()}
    changes = []
    for component in _components(graph):
        imbalance = sum((Fraction(repr(given[name])) for name in component), Fraction())
        if abs(imbalance) > _rounding_of([given[name] for name in component]):
            size = int(imbalance) if imbalance.denominator == 1 else float(imbalance)
            raise InputError(
                f"the demands add up to {size}, not 0, in the component"
                f" of node {component[0]!r}, which has {len(component)} of the nodes"
            )
        if rest := sum(whole[name] for name in component):
            largest = max(canonical_order(component), key=lambda name: abs(whole[name]))
            whole[largest] -= rest
            changes.append((abs(rest) / scale, str(largest)))
    if not changes:
        return whole, scale, ()
    change, name = max(changes)
    text = (
        f"Adjusted {len(changes)} of the demands for rounding; node {name} most, by {change:.3g}."
    )
    return whole, scale, (Note("rounded demands", len(changes), text),)


def _rounding_of(demands: list[float]) -> Fraction:
    """How far these may miss zero. Whole numbers alone must be exact."""
    reals = [demand for demand in demands if isinstance(demand, float)]
    largest = Fraction(max(map(abs, demands)))
    allowed = len(reals) * largest * FLOAT_NOISE
    for demand in reals:
        _, digits, exponent = Decimal(repr(demand)).normalize().as_tuple()
        if len(digits) > SIGNIFICANT_DIGITS:
            allowed += Fraction(TOLERANCE * abs(demand))
        elif demand % 1:
            allowed += Fraction(10) ** int(exponent) / 2
    return min(allowed, largest * LARGEST_ADJUSTMENT)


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
    components = nx.connected_components(graph.to_undirected(as_view=True))
    return [sorted(nodes, key=position.__getitem__) for nodes in components]
