"""What a scenario found, as plain data. `Report` adds the forms that it can take."""

from collections.abc import Mapping
from typing import Any

import attrs

from congest_actors import Cost, Faults, Result
from congest_actors.model.faults.given import spans_of
from congest_actors.model.faults.plan import Outages
from congest_actors.model.graph import Graph, Note
from congest_actors.model.ports import edges_in


@attrs.frozen
class Check:
    """The answer against an exact one.

    Attributes:
        problem: Why it is not valid, or None.
        mean_stretch, max_stretch: Its length or cost over the exact one, where there is such.
    """

    problem: str | None = None
    mean_stretch: float | None = None
    max_stretch: float | None = None

    @property
    def ok(self) -> bool:
        """Whether the answer is valid. The stretch says how good it is."""
        return self.problem is None


@attrs.frozen(eq=False)
class Findings:
    """The fields of a `Report`, which describes them."""

    command: str
    parameters: Mapping[str, Any]
    check: Check
    figures: Mapping[str, Any]
    nodes: Mapping[Any, Mapping[str, Any]] = attrs.field(repr=False)
    graph: Graph = attrs.field(repr=False)
    notes: tuple[Note, ...] = attrs.field(repr=False)
    result: Result[Any] = attrs.field(repr=False)
    flow: list[tuple[Any, Any, float]] | None = attrs.field(default=None, repr=False)

    @property
    def cost(self) -> Cost:
        """The run's `Cost`."""
        return self.result.cost

    @property
    def named_edges(self) -> list[tuple[Any, Any]] | None:
        """Those to parents, tree neighbours or `Ports`. None if the answer has no such field."""
        named: dict[Any, set[Any]] = {}
        for name, answer in self.nodes.items():
            ports = edges_in(answer.get("output"))
            if ports or answer.keys() & {"parent", "tree_neighbours"}:
                named[name] = {answer.get("parent")}.union(
                    answer.get("tree_neighbours", ()), *ports
                )
        if not named:
            return None
        edges = self.graph.edges
        return [(u, v) for u, v in edges if v in named.get(u, ()) or u in named.get(v, ())]

    @property
    def failed_links(self) -> list[tuple[Any, Any]]:
        """The edges that were cut when the run was over."""
        failures = self.parameters.get("faults", Faults()).link_failures
        outages = {edge: Outages.of(spans_of(edge, rounds)) for edge, rounds in failures.items()}
        return [edge for edge in outages if outages[edge].covers(self.cost.rounds)]
