"""Distance labels as users keep them: by node name, in their units, in a versioned file."""

import json
import os
from collections.abc import Mapping
from hashlib import sha256
from math import inf
from typing import Any

import attrs

from congest_actors import InputError
from congest_actors.model.scaling import unscaled
from congest_actors.output.files import atomic_write, read_json
from congest_actors.protocols import Label
from congest_actors.scenarios.reports.report import Report

FIELDS = {1: ("scale", "by_radius", "labels"), 2: ("scale", "by_radius", "labels", "stretch")}
"""By format. Labels without a guarantee are still written as 1, which every release opens."""
KIND = "congest-actors distance labels"


@attrs.frozen
class DistanceLabels:
    """Answers distance queries from two labels alone. Nodes are named by their text.

    No estimate is more than `stretch` times too large. That is None where there is no guarantee.
    """

    labels: Mapping[str, Label] = attrs.field(repr=False)
    scale: int
    stretch: float | None = None

    @classmethod
    def of(cls, report: Report) -> "DistanceLabels":
        """The labels in a `report` of the `labels` scenario."""
        if report.command != "labels" or not report.check.ok:
            raise InputError("distance labels need a report from `labels` whose check passed")
        outputs = report.result.outputs
        labels = {str(name): label for name, label in outputs.items()}
        if len(labels) < len(outputs):
            raise InputError("two nodes have the same name as text, so their labels would collide")
        return cls(labels, report.result.scale, report.parameters.get("stretch"))

    def distance(self, one: object, other: object) -> float:
        """An estimate from `one` node to the `other` that is never too small; `inf` if no path."""
        for name in str(one), str(other):
            if name not in self.labels:
                raise InputError(f"there is no label for the node {name!r}")
        estimate = self.labels[str(one)].estimate(self.labels[str(other)])
        return inf if estimate is None else unscaled(estimate, self.scale)

    def to_json(self) -> dict[str, Any]:
        content = {
            "scale": self.scale,
            "by_radius": any(label.by_radius for label in self.labels.values()),
            "labels": {
                name: [[*cluster, length] for cluster, length in label.entries.items()]
                for name, label in self.labels.items()
            },
        }
        if self.stretch is not None:
            content["stretch"] = self.stretch
        version = 1 if self.stretch is None else 2
        return {"format": version, "kind": KIND, "sha256": _checksum(content), **content}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the labels to `path`, whole or not at all."""
        with atomic_write(path) as file:
            json.dump(self.to_json(), file)

    @classmethod
    def open(cls, path: str | os.PathLike[str]) -> "DistanceLabels":
        """The labels that `save` or `congest labels` wrote to `path`."""
        document = read_json(path, "a labels file")
        if not isinstance(document, dict) or document.get("kind") != KIND:
            raise InputError(f"{path} is not a labels file; `congest labels --out` writes one")
        version = document.get("format")
        if isinstance(version, int) and version > max(FIELDS):
            raise InputError(f"{path} has format {version}, which needs a newer congest-actors")
        fields = FIELDS.get(version, ()) if isinstance(version, int) else ()
        content = {key: document.get(key) for key in fields}
        if not fields or document.get("sha256") != _checksum(content):
            raise InputError(f"{path} is damaged: its content does not match its checksum")
        try:
            return cls._from_content(**content)
        except (TypeError, ValueError, AttributeError):
            raise InputError(f"{path} is damaged: its labels are malformed") from None

    @classmethod
    def _from_content(
        cls, scale: Any, by_radius: Any, labels: Any, stretch: Any = None
    ) -> "DistanceLabels":
        def label(rows: Any) -> Label:
            return Label({tuple(cluster): int(length) for *cluster, length in rows}, by_radius)

        if int(scale) < 1 or not (stretch is None or stretch >= 1):
            raise ValueError
        return cls({name: label(rows) for name, rows in labels.items()}, int(scale), stretch)


def _checksum(content: object) -> str:
    return sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
