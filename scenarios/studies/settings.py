"""A study's options: which there are, and their text, by which the table tells runs apart."""

from collections.abc import Iterator, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import attrs

from congest_actors import Faults
from congest_actors.hosting.checks import name_of
from congest_actors.model.faults.given import spans_of
from congest_actors.model.graph import Graph
from congest_actors.scenarios.running.fault_texts import faults_from
from congest_actors.scenarios.studies.fingerprints import fingerprint

FOR_ALL = {
    "bandwidth": None,
    "model": "congest",
    "directed": False,
    "anonymous": False,
    "faults": None,
    "max_rounds": None,
    "ids": None,
    "ports": None,
    "invariant": None,
}
FOR_OWN = {"stop_when_silent": False, "inputs": None, "edge_inputs": None, "max_value": 0}
"""Options of a run, with their defaults."""


@attrs.frozen
class FaultTexts:
    """Faults as on the command line. Each graph has its own nodes for the names in them."""

    loss: float = 0
    delay: int = 0
    crash: Sequence[str] = ()
    fail_link: Sequence[str] = ()
    drop: Sequence[str] = ()

    @classmethod
    def of(cls, faults: Faults) -> "FaultTexts":
        def texts(outages: Mapping[Any, Any], of_edges: bool) -> Iterator[str]:
            for place, rounds in outages.items():
                name = ",".join(map(str, place)) if of_edges else place
                for start, end in spans_of(place, rounds):
                    yield f"{name}@{start}" + ("" if end is None else f"..{end}")

        return cls(
            faults.loss,
            faults.delay,
            [*texts(faults.crashes, of_edges=False)],
            [*texts(faults.link_failures, of_edges=True)],
            [*texts(faults.drops, of_edges=True)],
        )

    def on(self, graph: Graph) -> Faults | None:
        return faults_from(graph, self.loss, self.delay, self.crash, self.fail_link, self.drop)

    def as_settings(self) -> dict[str, Any]:
        used = {name: value for name, value in attrs.asdict(self).items() if value}
        return {k: v if isinstance(v, Real) else "+".join(sorted(v)) for k, v in used.items()}


def flattened(options: Mapping[str, Any]) -> dict[str, Any]:
    """With an entry for each kind of fault."""
    faults = options.get("faults") or FaultTexts()
    texts = FaultTexts.of(faults) if isinstance(faults, Faults) else faults
    return {k: v for k, v in options.items() if k != "faults"} | texts.as_settings()


def as_value(setting: Any) -> Any:
    """A number or a text that stands for it, in every process."""
    if isinstance(setting, bool | str | None):
        return setting
    if isinstance(setting, Real):
        return int(setting) if isinstance(setting, Integral) else float(setting)
    if isinstance(setting, list | tuple) and len(setting) < 10:
        return ",".join(str(as_value(item)) for item in setting)
    return name_of(setting) if callable(setting) else fingerprint(setting)


def as_words(settings: Mapping[str, Any]) -> str:
    """For the column `options`.

    >>> as_words({"loss": 0.1, "directed": True, "fill": 2.0, "sheet": "Roads"})
    "directed fill=2 loss=0.1 sheet='Roads'"
    """
    return " ".join(
        name if value is True else f"{name}={repr(as_value(value)).removesuffix('.0')}"
        for name, value in sorted(settings.items())
    )
