"""Assertions for the tests of your own protocols, in plain and in async test functions."""

from collections.abc import Iterable, Mapping
from typing import Any, Unpack

from congest_actors.engines.direct import DirectEngine
from congest_actors.errors import InputError
from congest_actors.hosting.jobs import JobOptions
from congest_actors.hosting.runner import run
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result

__all__ = ["assert_same_outputs", "assert_within_budget", "run_many"]


def run_many(
    graph: Graph,
    program: Program[Output],
    *,
    seeds: int = 10,
    shuffles: int = 3,
    **options: Unpack[JobOptions],
) -> dict[int, Result[Output]]:
    """The results for `seeds` seeds, counting up from `seed`. The options are those of `run`.

    Each seed is run on the trio engine, then `shuffles` times on the direct engine with the nodes
    in random orders. Raises AssertionError if the outputs or the cost depend on the order.
    """
    __tracebackhide__ = True
    require_whole("seeds", seeds, at_least=1)
    require_whole("shuffles", shuffles, at_least=0)
    first, results = options.get("seed", 0), {}
    for seed in range(first, first + seeds):
        options["seed"] = seed
        try:
            results[seed] = plain = run(graph, program, engine="trio", **options)
            for shuffle in range(shuffles):
                shuffled = run(graph, program, engine=DirectEngine(shuffle), **options)
                if difference := _difference(plain, shuffled) or _cost_difference(plain, shuffled):
                    raise AssertionError(
                        f"the same run in another order differs: {difference}. Do the nodes share"
                        " state, draw from anything but node.rng, or return objects without ==?"
                    )
        except Exception as error:
            error.add_note(f"with seed={seed}")
            raise
    return results


def assert_same_outputs(results: Mapping[int, Result[Any]]) -> None:
    """For a protocol whose outputs should not depend on ids, port order or random choices."""
    __tracebackhide__ = True
    (first, expected), *others = _labelled(results)
    for label, result in others:
        if difference := _difference(expected, result):
            raise AssertionError(f"{first} and {label} differ: {difference}")


def assert_within_budget(
    results: Result[Any] | Mapping[int, Result[Any]],
    *,
    rounds: float | None = None,
    messages: float | None = None,
    bits: float | None = None,
) -> None:
    """The run, or each run of `run_many`, cost at most this much."""
    __tracebackhide__ = True
    if rounds is None and messages is None and bits is None:
        raise InputError("give a budget of rounds, messages or bits")
    for label, result in _labelled(results):
        for measure, budget in ("rounds", rounds), ("messages", messages), ("bits", bits):
            if budget is not None and (spent := getattr(result.cost, measure)) > budget:
                raise AssertionError(f"{label} took {spent} {measure}; the budget is {budget}")


def _labelled(
    results: Result[Any] | Mapping[int, Result[Any]],
) -> Iterable[tuple[str, Result[Any]]]:
    if isinstance(results, Result):
        return [("the run", results)]
    if not results or not isinstance(results, Mapping):
        raise InputError("results must map at least one seed to its result, as run_many's do")
    return [(f"seed {seed}", result) for seed, result in results.items()]


def _difference(one: Result[Any], other: Result[Any]) -> str | None:
    for name, output in one.outputs.items():
        if output != other.outputs[name]:
            return f"node {name!r} returned {output!r}, then {other.outputs[name]!r}"
    return None


def _cost_difference(one: Result[Any], other: Result[Any]) -> str | None:
    return None if one.cost == other.cost else f"it cost {one.cost}, then {other.cost}"
