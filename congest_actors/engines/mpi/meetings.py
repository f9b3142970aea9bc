"""The one collective call in which ranks meet."""

from collections.abc import Sequence
from time import monotonic, sleep
from typing import Any

from mpi4py import MPI

ALERT_SECONDS = 0.0005
NAP_SHARE = 1 / 16
LONGEST_NAP_SECONDS = 0.01


def meet(communicator: MPI.Comm, parcels: Sequence[object]) -> list[Any]:
    """Give each rank its parcel, and return the parcel from each.

    MPI keeps a core busy while it waits. So a rank that has waited for some time takes naps, each
    a small share of that time, and leaves its core to those that it waits for.
    """
    all_here, began = communicator.Ibarrier(), monotonic()
    while not all_here.Test():
        if (waited := monotonic() - began) > ALERT_SECONDS:
            sleep(min(waited * NAP_SHARE, LONGEST_NAP_SECONDS))
    return communicator.alltoall(parcels)
