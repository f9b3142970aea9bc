"""Where the runs take place: here, on a caller's executor, or in a pool of our own."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from functools import partial
from queue import SimpleQueue
from typing import Any, Generic, TypeVar

import attrs
import cloudpickle

from congest_actors import InputError
from congest_actors.model.argument_checks import require_whole

Task = TypeVar("Task")
Done = TypeVar("Done")


def as_they_finish(
    work: Callable[[Task], Done], tasks: Sequence[Task], executor: Executor | None
) -> Generator[tuple[Task, Callable[[], Done]], None, None]:
    """Each task, with a function that returns its result. Closing this cancels the rest."""
    if executor is None:
        yield from ((task, partial(work, task)) for task in tasks)
        return
    futures: dict[Future[Done], Task] = {}
    finished: SimpleQueue[Future[Done]] = SimpleQueue()
    try:
        for task in tasks:
            futures[future := executor.submit(_Parcel(partial(work, task)))] = task
            future.add_done_callback(finished.put)
        for _ in tasks:
            future = finished.get()
            yield futures[future], future.result
    finally:
        for future in futures:
            future.cancel()


@attrs.frozen
class _Parcel(Generic[Done]):
    """Where an executor pickles a call, this takes closures and a notebook's functions along."""

    call: Callable[[], Done]

    def __call__(self) -> Done:
        return self.call()

    def __reduce__(self) -> tuple[Any, ...]:
        try:
            return partial, (_unpack_and_call, cloudpickle.dumps(self.call))
        except Exception as error:
            raise InputError(f"it cannot be sent to another process: {error}") from None


def _unpack_and_call(packed: bytes) -> Any:
    """An error in unpacking then fails the call, and not the worker."""
    return cloudpickle.loads(packed)()


class _Pool(ProcessPoolExecutor):
    def submit(self, *arguments: Any, **keywords: Any) -> Future[Any]:
        """Before Python 3.12, stopping a pool that holds a cancelled future prints a traceback."""
        future = super().submit(*arguments, **keywords)
        future.cancel = lambda: False  # type: ignore[method-assign]
        return future


@contextmanager
def open_workers(jobs: int | None) -> Iterator[ProcessPoolExecutor]:
    """A pool that stops at once when its block is left, where the plain one finishes its work."""
    if jobs is not None:
        require_whole("jobs", jobs, at_least=1)
    if jobs is None and hasattr(os, "sched_getaffinity"):
        jobs = len(os.sched_getaffinity(0))
    others = set(multiprocessing.active_children())
    pool = _Pool(jobs, multiprocessing.get_context("spawn"), _obey_parent)
    try:
        yield pool
    except BrokenProcessPool:
        raise InputError("a worker died, perhaps for lack of memory: try fewer jobs") from None
    finally:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        pool.shutdown()


def _obey_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=exit_with_parent, daemon=True).start()
