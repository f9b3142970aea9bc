"""From one plan to a plain and an async function.

A scenario is written once, as a generator that yields the runs it needs and is sent their results.
"""

from collections.abc import Callable, Coroutine, Generator, Iterator
from contextlib import contextmanager
from functools import partial, wraps
from inspect import signature
from typing import Any, NamedTuple, ParamSpec, TypeVar

from congest_actors import ModelViolation, Result
from congest_actors.engines.base import Engine
from congest_actors.engines.threads import in_thread
from congest_actors.hosting.collector import rare_collections
from congest_actors.hosting.runner import whole_call
from congest_actors.model.job import Job
from congest_actors.scenarios.reports.report import Report

P = ParamSpec("P")
T = TypeVar("T")
Plan = Generator[tuple[Engine, Job[Any]], Result[Any], T]


def blocking(plan: Callable[P, Plan[T]]) -> Callable[P, T]:
    def scenario(*args: P.args, **kwargs: P.kwargs) -> T:
        with rare_collections(), whole_call(kwargs.get("engine", "trio")):
            steps, result = plan(*args, **kwargs), None
            while isinstance(step := _advance(steps, result), _Run):
                with _told_of_errors(steps):
                    result = step.engine.run(step.job)
        return step

    return _named_after(plan, scenario, suffix="")


def awaitable(plan: Callable[P, Plan[T]]) -> Callable[P, Coroutine[Any, Any, T]]:
    async def scenario(*args: P.args, **kwargs: P.kwargs) -> T:
        with whole_call(kwargs.get("engine", "trio")):
            steps, result = plan(*args, **kwargs), None
            # Between its runs a plan numbers the graph or finds an exact answer, which takes time.
            while isinstance(step := await in_thread(partial(_advance, steps, result)), _Run):
                with _told_of_errors(steps):
                    result = await step.engine.run_async(step.job)
        return step

    return _named_after(plan, scenario, suffix="_async")


class _Run(NamedTuple):
    engine: Engine
    job: Job[Any]


def _advance(steps: Plan[T], result: Any) -> _Run | T:
    """The plan's next run, or its report."""
    try:
        return _Run(*steps.send(result))
    except StopIteration as stop:
        report: T = stop.value
        return report


@contextmanager
def _told_of_errors(steps: Plan[Any]) -> Iterator[None]:
    """The plan may know better whose fault a violation is."""
    try:
        yield
    except ModelViolation as violation:
        steps.throw(violation)
        raise


def _named_after(plan: Callable[..., Any], scenario: Callable[P, T], suffix: str) -> Callable[P, T]:
    named: Any = wraps(plan)(scenario)
    named.__name__ = named.__qualname__ = plan.__name__.lstrip("_") + suffix
    named.__signature__ = signature(plan).replace(return_annotation=Report)
    return scenario
