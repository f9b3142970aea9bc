"""What one rank needs of a job: its own nodes, and where their neighbours are."""

from collections.abc import Sequence
from typing import Any, Generic, TypeVar

import attrs
import networkx as nx

from congest_actors.model.graph import Loaded
from congest_actors.model.job import Job
from congest_actors.model.topology import Topology

T = TypeVar("T")


@attrs.frozen(eq=False, repr=False)
class Share:
    job: Job[Any]
    members: list[int]
    abroad: dict[int, int]
    """The rank of each neighbour that is on another one."""
    detailed: bool
    """Whether rank 0's observers want all mail and shown state, and not only the rounds."""

    @classmethod
    def of(cls, job: Job[Any], owners: Sequence[int], rank: int, detailed: bool) -> "Share":
        neighbours = job.topology.neighbours
        members = [index for index, owner in enumerate(owners) if owner == rank]
        abroad = {
            other: owners[other]
            for index in members
            for other in neighbours[index]
            if owners[other] != rank
        }
        return cls(attrs.evolve(job, observers=()) if rank else job, members, abroad, detailed)

    def bare(self) -> "Share":
        """Without the graph, and with nothing about the other ranks' nodes."""
        job, members = self.job, self.members
        topology = _topology_of(members, job.topology)
        own = attrs.evolve(
            job,
            loaded=Loaded(nx.Graph()),
            topology=topology,
            inputs={name: job.inputs[name] for name in topology.index if name in job.inputs},
            edge_inputs={i: job.edge_inputs[i] for i in members if i in job.edge_inputs},
        )
        return attrs.evolve(self, job=own)


@attrs.frozen
class _Excerpt(Generic[T]):
    """Some entries of a list, under their old indexes. Its length is that of the whole."""

    entries: dict[int, T]
    length: int

    def __getitem__(self, index: int) -> T:
        return self.entries[index]

    def __len__(self) -> int:
        return self.length


def _topology_of(members: list[int], whole: Topology) -> Topology:
    def excerpt(entries: list[T]) -> Any:
        return _Excerpt({index: entries[index] for index in members}, len(entries))

    topology = attrs.evolve(
        whole,
        names=excerpt(whole.names),
        index={whole.names[index]: index for index in members},
        ids=excerpt(whole.ids),
        neighbours=excerpt(whole.neighbours),
        far_ports=excerpt(whole.far_ports),
        weights=excerpt(whole.weights),
        arcs={index: whole.arcs[index] for index in members if index in whole.arcs},
    )
    vars(topology)["components"] = excerpt(whole.components)  # It takes all edges to find them.
    return topology
