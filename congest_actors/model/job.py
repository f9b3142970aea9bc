"""One run, fully described: what every engine takes, and how it hands back the result."""

from collections.abc import Sequence

import attrs

from congest_actors.model.cost import total_cost
from congest_actors.model.node import Output
from congest_actors.model.observer import Observer
from congest_actors.model.result import Outcome, Result
from congest_actors.model.run_setup import Setup


@attrs.frozen(eq=False, repr=False)
class Job(Setup[Output]):
    observers: Sequence[Observer]


def conclude(job: Job[Output], outcomes: Sequence[Outcome]) -> Result[Output]:
    """Put the outcomes of all nodes together, and tell the observers."""
    names, index = job.topology.names, job.topology.index
    outputs: dict[int, Output] = {}
    for outcome in outcomes:
        outputs |= outcome.outputs
    result = Result(
        {name: outputs[index[name]] for name in job.loaded.graph},
        total_cost([outcome.ledger for outcome in outcomes], job.bandwidth),
        frozenset(names[i] for outcome in outcomes for i in outcome.crashed),
        sum(outcome.lost_messages for outcome in outcomes),
        job,
    )
    for observer in job.observers:
        observer.finished(result)
    return result
