"""Faults as plain data, so that a failing run can be printed and repeated."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from numbers import Real
from typing import Any

import attrs

from congest_actors.errors import InputError
from congest_actors.model.argument_checks import is_whole, require_whole

Rounds = int | range | Sequence[int | range]
Span = tuple[int, int | None]
"""An outage's first round, and the first after it, if it ends."""


@attrs.frozen(kw_only=True)
class Faults:
    """What goes wrong in a run. Lost messages still count as sent, and nobody is told of a fault.

    Rounds are given as an int, which means from then on; as a `range`; or as a list of those.

    Attributes:
        loss: The probability that a message is lost, drawn from the run's seed.
        link_failures: For an edge `(a, b)`, the rounds in which all that is sent on it is lost.
        crashes: For a node, the rounds in which it is down. Then its program starts anew, with
            only `node.storage` left, and without the mail that has arrived up to and in that round.
            The output of a node that stays down is None. One that has returned stays so.
        delay: A message takes from 1 to 1 + `delay` rounds, drawn from the seed. A channel keeps
            its order, and delivers one message a round.
        drops: For a pair `(a, b)`, the rounds in which what a sends to b is lost, one way.
    """

    loss: float = 0.0
    link_failures: Mapping[tuple[Any, Any], Rounds] = attrs.Factory(dict)
    crashes: Mapping[Any, Rounds] = attrs.Factory(dict)
    delay: int = 0
    drops: Mapping[tuple[Any, Any], Rounds] = attrs.Factory(dict)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.loss, Real) or not 0 <= self.loss <= 1:
            raise InputError(f"loss must be a probability from 0 to 1, not {self.loss!r}")
        require_whole("delay", self.delay, at_least=0)
        outages: list[Mapping[Any, Rounds]] = [self.link_failures, self.drops, self.crashes]
        if not all(isinstance(given, Mapping) for given in outages):
            raise InputError("link_failures, drops and crashes must map edges or nodes to rounds")
        for edge in (*self.link_failures, *self.drops):
            if not isinstance(edge, tuple) or len(edge) != 2:
                raise InputError(f"a failing link must be a pair of nodes, not {edge!r}")
        for given in outages:
            for place, rounds in given.items():
                spans_of(place, rounds)

    def _as_data(self) -> dict[str, Any]:
        """For files, with a range as "5..9". Delays and drops are there if they are used."""

        def plain(outages: Mapping[Any, Rounds]) -> dict[Any, Any]:
            return {
                place: rounds if is_whole(rounds) else ",".join(map(_text, spans_of(place, rounds)))
                for place, rounds in outages.items()
            }

        data = {"link_failures": plain(self.link_failures), "crashes": plain(self.crashes)}
        newer = {"delay": self.delay, "drops": plain(self.drops)}
        return {"loss": self.loss, **data, **{name: used for name, used in newer.items() if used}}


def spans_of(place: object, *given: Rounds) -> list[Span]:
    """The outages of a node or an edge, in order. Of several that never end, the first counts."""
    parts = [
        part for each in given for part in (each if isinstance(each, list | tuple) else [each])
    ]
    if any(isinstance(each, list | tuple) and sum(map(is_whole, each)) > 1 for each in given):
        raise InputError(f"an int means from then on, so give {place!r} range(start, stop) instead")
    if not parts:
        raise InputError(f"the list of rounds for {place!r} is empty")
    spans = [_span(part) for part in parts]
    endless = sorted(span for span in spans if span[1] is None)[:1]
    spans = sorted([*(span for span in spans if span[1]), *endless], key=lambda span: span[0])
    for earlier, later in pairwise(spans):
        if earlier[1] is None or later[0] < earlier[1]:
            both = f"{_text(earlier)} and {_text(later)}"
            raise InputError(f"the rounds {both} for {place!r} overlap")
    return spans


def _text(span: Span) -> str:
    """As on the command line."""
    return f"{span[0]}" if span[1] is None else f"{span[0]}..{span[1]}"


def _span(part: object) -> Span:
    if isinstance(part, range):
        if part.step != 1 or part.start < 0:
            raise InputError(f"a fault's range must count up by 1 from 0 or later, unlike {part}")
        if not part:
            raise InputError(
                f"a fault's rounds {part.start}..{part.stop} are empty: the end is excluded"
            )
        return part.start, part.stop
    if not is_whole(part) or int(part) < 0:
        raise InputError(f"a fault's round must be a whole number from 0, or a range, not {part!r}")
    return int(part), None
