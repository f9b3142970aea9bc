"""One protocol under several seeds, and each seed in several orders of the nodes."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Generic, Unpack

from congest_actors.engines.direct import DirectEngine
from congest_actors.engines.event_loop import in_trio
from congest_actors.engines.fingerprints import of_data
from congest_actors.engines.tasks import TaskEngine
from congest_actors.hosting.jobs import JobOptions
from congest_actors.hosting.runner import run, run_async
from congest_actors.model.argument_checks import require_whole
from congest_actors.model.graph import Graph
from congest_actors.model.node import Output, Program
from congest_actors.model.result import Result
from congest_actors.testing.assertions import output_difference


def run_many(
    graph: Graph,
    program: Program[Output],
    *,
    seeds: int = 10,
    shuffles: int = 3,
    **options: Unpack[JobOptions],
) -> dict[int, Result[Output]]:
    """Run `program` on `graph` for several seeds, and return the result of each.

    Args:
        seeds: How many, counting up from the option `seed`.
        shuffles: How often each seed is run again, with the nodes in random orders.
        **options: Those of `run`, but for `engine`.

    Raises:
        AssertionError: If the outputs or the cost depend on the order.
    """
    __tracebackhide__ = True
    runs = _Runs[Output](seeds, shuffles, options)
    for shuffle in runs:
        with runs.explained():
            engine = "trio" if shuffle is None else DirectEngine(shuffle)
            runs.add(run(graph, program, engine=engine, **runs.options))
    return runs.results


async def run_many_async(
    graph: Graph,
    program: Program[Output],
    *,
    seeds: int = 10,
    shuffles: int = 3,
    **options: Unpack[JobOptions],
) -> dict[int, Result[Output]]:
    """`run_many` on the caller's event loop and clock, so that programs may await those."""
    __tracebackhide__ = True
    runs = _Runs[Output](seeds, shuffles, options)
    for shuffle in runs:
        with runs.explained():
            engine = TaskEngine("trio" if in_trio() else "asyncio", shuffle)
            runs.add(await run_async(graph, program, engine=engine, **runs.options))
    return runs.results


class _Runs(Generic[Output]):
    def __init__(self, seeds: int, shuffles: int, options: JobOptions) -> None:
        self.options = options
        self.results: dict[int, Result[Output]] = {}
        first = options.get("seed", 0)
        self._seeds = range(first, first + require_whole("seeds", seeds, at_least=1))
        self._shuffles = [None, *range(require_whole("shuffles", shuffles, at_least=0))]
        self._inputs = self._fingerprint()

    def __iter__(self) -> Iterator[int | None]:
        for seed in self._seeds:
            self.options["seed"] = seed
            yield from self._shuffles

    def add(self, result: Result[Output]) -> None:
        __tracebackhide__ = True
        first = self.results.setdefault(self.options["seed"], result)
        if first is not result and (first.cost != result.cost or output_difference(first, result)):
            difference = (
                output_difference(first, result) or f"it cost {first.cost}, then {result.cost}"
            )
            raise AssertionError(
                f"the same run in another order differs: {difference}. Do the nodes share"
                " state, draw from anything but node.rng, or return objects without ==?"
            )

    @contextmanager
    def explained(self) -> Iterator[None]:
        __tracebackhide__ = True
        inputs_changed = self._fingerprint() != self._inputs
        try:
            try:
                yield
            except Exception as error:
                if not inputs_changed:
                    raise
                raise AssertionError(
                    "the program changed its input, so the next run was given another. Copy"
                    " node.input or node.edge_inputs before you change it"
                ) from error
        except Exception as error:
            error.add_note(f"with seed={self.options['seed']}")
            raise

    def _fingerprint(self) -> bytes:
        return of_data([self.options.get("inputs"), self.options.get("edge_inputs")])
