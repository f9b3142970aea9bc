"""What nodes show, copied at once, and held to a size."""

from typing import Any

from congest_actors.model.messages.records import field_names
from congest_actors.model.ports import Ports
from congest_actors.output.jsonable import jsonable

BROWSER_INT_BITS = 53
ITEMS_PER_VALUE = 20_000
MOST_KEYS = 64
LEFT_OUT = "<left out>"
FORGOTTEN = "<forgotten in a restart>"
PORTS = "<ports>"


def for_browser(value: object, room: int = ITEMS_PER_VALUE) -> Any:
    if value is None or (type(value) is int and value.bit_length() <= BROWSER_INT_BITS):
        return value
    return jsonable(value, room=room, exact_bits=BROWSER_INT_BITS)


def with_ports(value: Any, copied: Any) -> Any:
    """Tag the `Ports` in a value's copy. The copy leads the way, since it is small and no cycle."""
    if type(copied) is list:
        if isinstance(value, Ports):
            return {PORTS: copied}
        if isinstance(value, tuple | list):
            return list(map(with_ports, value, copied))
    elif type(copied) is dict:
        if not isinstance(value, dict):
            value = {
                name: getattr(value, name, None) for name in field_names(value.__class__) or ()
            }
        if len(value) == len(copied):
            return dict(zip(copied, map(with_ports, value.values(), copied.values()), strict=True))
    return copied


class States:
    """Collects a round's shown values. All nodes' latest values take at most `budget` together."""

    def __init__(self, budget: int) -> None:
        self.left_out = 0
        self.keys_with_ports: set[str] = set()
        self._room = budget
        self._sizes: dict[str, dict[int, int]] = {}
        self._fresh: dict[str, dict[int, Any]] = {}

    def add(self, node: int, key: str, value: object) -> None:
        if key not in self._sizes and len(self._sizes) == MOST_KEYS:
            self.left_out += 1
            return
        copied = for_browser(value)
        if key == "routes" and type(copied) is dict:
            copied = {part: _parent_port(branch) for part, branch in copied.items()}
        text = ascii(copied)
        if isinstance(value, Ports) or text.rfind("[") > 0:  # Most values have no list inside.
            plain, copied = copied, with_ports(value, copied)
            if copied != plain:
                self.keys_with_ports.add(key)
        sizes = self._sizes.setdefault(key, {})
        self._room += sizes.pop(node, 0)
        size = len(text)
        if size > self._room:
            copied, sizes[node] = LEFT_OUT, 0
            self.left_out += 1
        else:
            sizes[node] = size
            self._room -= size
        self._fresh.setdefault(key, {})[node] = copied

    def forget(self, node: int) -> None:
        for key, sizes in self._sizes.items():
            if node in sizes:
                self._room += sizes.pop(node)
                self._fresh.setdefault(key, {})[node] = FORGOTTEN

    def take(self) -> dict[str, dict[int, Any]]:
        """The values shown since the last call, by key and node."""
        fresh, self._fresh = self._fresh, {}
        return fresh


def _parent_port(branch: Any) -> Any:
    """That is enough to draw a routing tree; whole timetables would be half of the page."""
    return branch.get("parent", branch) if type(branch) is dict else branch
