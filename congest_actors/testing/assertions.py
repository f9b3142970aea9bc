"""Assertions about the results of runs."""

from collections.abc import Iterable, Mapping
from typing import Any

from congest_actors.errors import InputError
from congest_actors.model.result import Result


def assert_same_outputs(results: Mapping[int, Result[Any]]) -> None:
    """For a protocol whose outputs should not depend on ids, port order or random choices."""
    __tracebackhide__ = True
    (first, expected), *others = _labelled(results)
    for label, result in others:
        if difference := output_difference(expected, result):
            raise AssertionError(f"{first} and {label} differ: {difference}")


def assert_within_budget(
    results: Result[Any] | Mapping[int, Result[Any]],
    *,
    rounds: float | None = None,
    messages: float | None = None,
    bits: float | None = None,
) -> None:
    """One run, or each of the `results`, cost at most so many `rounds`, `messages` and `bits`."""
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


def output_difference(one: Result[Any], other: Result[Any]) -> str | None:
    for name, output in one.outputs.items():
        if output != other.outputs[name]:
            return f"node {name!r} returned {output!r}, then {other.outputs[name]!r}"
    return None
