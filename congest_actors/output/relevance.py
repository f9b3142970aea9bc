"""A result's JSON has the same fields for every method. People are shown those that apply."""

from collections.abc import Mapping
from typing import Any

UNUSED_WITH_EPSILON = ("beta", "trials", "preset", "skeleton")
ONLY_IF_NOT_ZERO = ("trees_built", "evaluations")


def relevant_parameters(parameters: Mapping[str, Any]) -> dict[str, Any]:
    unused = () if parameters.get("epsilon") is None else UNUSED_WITH_EPSILON
    return {name: value for name, value in parameters.items() if name not in unused}


def relevant_figures(figures: Mapping[str, Any]) -> dict[str, Any]:
    shown = {
        name: value for name, value in figures.items() if value or name not in ONLY_IF_NOT_ZERO
    }
    if used := {way: count for way, count in shown.pop("distances_set_by", {}).items() if count}:
        shown["distances_set_by"] = used
    return shown
