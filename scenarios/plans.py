"""From one plan to a plain and an async function.

A scenario is written once, as a generator that yields the runs it needs and is sent their results.
"""

from collections.abc import Callable, Coroutine, Generator
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from congest_actors import Result
from congest_actors.engines.base import Engine
from congest_actors.job import Job
from congest_actors.scenarios.report import Report

P = ParamSpec("P")
T = TypeVar("T")
Plan = Generator[tuple[Engine, Job[Any]], Result[Any], T]


def blocking(plan: Callable[P, Plan[T]]) -> Callable[P, T]:
    def scenario(*args: P.args, **kwargs: P.kwargs) -> T:
        steps = plan(*args, **kwargs)
        try:
            engine, job = next(steps)
            while True:
                engine, job = steps.send(engine.run(job))
        except StopIteration as stop:
            report: T = stop.value
        return report

    return _named_after(plan, scenario, suffix="")


def awaitable(plan: Callable[P, Plan[T]]) -> Callable[P, Coroutine[Any, Any, T]]:
    async def scenario(*args: P.args, **kwargs: P.kwargs) -> T:
        steps = plan(*args, **kwargs)
        try:
            engine, job = next(steps)
            while True:
                engine, job = steps.send(await engine.run_async(job))
        except StopIteration as stop:
            report: T = stop.value
        return report

    return _named_after(plan, scenario, suffix="_async")


def _named_after(plan: Callable[..., Any], scenario: Callable[P, T], suffix: str) -> Callable[P, T]:
    named: Any = wraps(plan)(scenario)
    named.__name__ = named.__qualname__ = plan.__name__.lstrip("_") + suffix
    named.__signature__ = signature(plan).replace(return_annotation=Report)
    return scenario
