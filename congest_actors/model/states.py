"""What the nodes have shown, for hosts and invariants to read."""

from collections.abc import Mapping
from typing import Any

from congest_actors.model.observer import Observer
from congest_actors.model.ports import Ports, by_name
from congest_actors.model.run_setup import Setup

ByName = dict[Any, dict[str, Any]]


class States(Observer):
    """They change only when a round ends, and a node's dict is replaced and never changed."""

    def __init__(self) -> None:
        self.by_name: ByName = {}
        self.latest: ByName = {}
        """What was shown in the last round that ended."""
        self._fresh: dict[int, dict[str, Any]] = {}

    def started(self, setup: Setup[Any]) -> None:
        self._topology = setup.topology
        self.by_name = {name: {} for name in setup.loaded.graph}

    def shown(self, round: int, node: int, state: Mapping[str, Any]) -> None:
        fresh = self._fresh.setdefault(node, {})
        for key, value in state.items():
            fresh[key] = by_name(value, self._topology, node) if type(value) is Ports else value

    def round_ended(self, round: int, mail: Mapping[int, Mapping[int, Any]]) -> None:
        self.latest = {
            self._topology.names[node]: self._fresh.pop(node) for node in sorted(self._fresh)
        }
        for name, state in self.latest.items():
            self.by_name[name] = self.by_name[name] | state
