"""The `mpi` engine: each process steps its share of the nodes, and they swap mail once a round.

`WORLD.rank` is this process's rank. An error or Ctrl-C inside `with WORLD.together():`, on any
rank, is raised on all. See also `on_rank_zero`.
"""

from congest_actors.errors import InputError

try:
    from congest_actors.engines.mpi.engine import MpiEngine
    from congest_actors.engines.mpi.ranks import WORLD
except (ImportError, RuntimeError) as error:  # mpi4py raises the latter without an MPI library.
    cause = str(error).partition("\n")[0]
    raise InputError(f"the mpi engine needs: pip install 'congest-actors[mpi]' ({cause})") from None

__all__ = ["WORLD", "MpiEngine"]
