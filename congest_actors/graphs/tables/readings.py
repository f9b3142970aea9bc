"""The one place that decides between the ways to read a table.

A reading is proposed only if the whole file fits it. It gains points for each clue that chance
would hardly give, and loses some for each that contradicts it.
"""

from collections.abc import Sequence
from typing import Generic, NamedTuple, TypeVar

from congest_actors.graphs.locating import fault

_Result = TypeVar("_Result")

# A reading must be this far ahead of all others. So beside a plain reading without points,
# one clue of that strength takes another from unlikely to open, and a second to sure.
LEAD = 3
UNLIKELY, OPEN, SURE = -LEAD, 0, LEAD


class Reading(NamedTuple, Generic[_Result]):
    result: _Result
    points: float
    meaning: str
    option: str


def decide(
    readings: Sequence[Reading[_Result]], line: int | None = None, *, trusting: bool = False
) -> _Result:
    """A doubt is an error, unless we are `trusting` the plain reading, which comes first."""
    best, *others = sorted(readings, key=lambda reading: -reading.points)
    if not others or best.points - others[0].points >= LEAD:
        return best.result
    if trusting:
        return readings[0].result
    one, other = sorted((best, others[0]), key=readings.index)
    advice = f"for the first give {one.option} and for the second {other.option}"
    raise fault(line, f"this may be {one.meaning}, or {other.meaning}; {advice}")
