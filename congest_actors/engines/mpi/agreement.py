"""Noticing that the ranks were not given the same run, as far as that can be told."""

from typing import Any

from congest_actors.engines.fingerprints import of_data, of_program
from congest_actors.engines.mpi.ranks import Ranks
from congest_actors.errors import InputError
from congest_actors.model.job import Job


def require_same_job(ranks: Ranks, job: Job[Any]) -> None:
    topology = job.topology
    network = hash((*topology.neighbours, *topology.weights, *topology.ids, topology.scale))
    options = job.bandwidth, job.model, job.max_rounds, job.stop_when_silent, topology.word_bits
    variants = job.anonymous, of_data(topology.arcs)
    inputs = {
        topology.index[name]: given for name, given in job.inputs.items() if given is not None
    }
    traits: dict[str, object] = {
        "graph, seed or options": (network, str(job.seed), options, variants),
        "program": of_program(job.program),
        "inputs": of_data([inputs, job.edge_inputs]),
        "faults": job.faults and vars(job.faults),
    }
    _require_same(ranks, traits)


def require_same_program(ranks: Ranks, job: Job[Any]) -> None:
    """Rank 0 sends a program by its name, and each rank has its own copy of the code."""
    _require_same(ranks, {"program": of_program(job.program)})


def _require_same(ranks: Ranks, traits: dict[str, object]) -> None:
    first, *others = ranks.share(traits)
    for name, expected in first.items():
        for rank, theirs in enumerate(others, start=1):
            if theirs[name] != expected:
                raise InputError(
                    f"the ranks differ in their {name} (ranks 0 and {rank}); all need the same"
                )
