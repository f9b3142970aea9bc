"""An MPI launch in which one process has the graph and the result, and the others only help."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from congest_actors.hosting.collector import rare_collections

T = TypeVar("T")


def on_rank_zero(main: Callable[[], T]) -> T | None:
    """Call `main` on rank 0 alone, and return its value there and None on the other ranks.

    In each run that `main` makes with engine="mpi", those get only their share of the nodes.
    The program and its inputs are pickled for them. An error that leaves `main` is raised on all.
    """
    from congest_actors.engines.mpi import WORLD, MpiEngine

    with WORLD.led_by_rank_zero():
        if WORLD.rank == 0:
            return main()
        while WORLD.is_called():
            # Rank 0 has the same error, and it is for `main` to say whether that is the end.
            with rare_collections(), suppress(Exception, SystemExit):
                MpiEngine().help()
    return None
