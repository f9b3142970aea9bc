"""What nodes show, copied at once, and held to a size."""

from typing import Any

from congest_actors.output.jsonable import jsonable

BROWSER_INT_BITS = 53
ITEMS_PER_VALUE = 20_000
MOST_KEYS = 64
LEFT_OUT = "<left out>"


def for_browser(value: object, room: int = ITEMS_PER_VALUE) -> Any:
    return jsonable(value, room=room, exact_bits=BROWSER_INT_BITS)


class States:
    """Collects a round's shown values. All nodes' latest values take at most `budget` together."""

    def __init__(self, budget: int) -> None:
        self.left_out = 0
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
        sizes = self._sizes.setdefault(key, {})
        self._room += sizes.pop(node, 0)
        size = len(ascii(copied))
        if size > self._room:
            copied = LEFT_OUT
            self.left_out += 1
        else:
            sizes[node] = size
            self._room -= size
        self._fresh.setdefault(key, {})[node] = copied

    def take(self) -> dict[str, dict[int, Any]]:
        """The values shown since the last call, by key and node."""
        fresh, self._fresh = self._fresh, {}
        return fresh


def _parent_port(branch: Any) -> Any:
    """That is enough to draw a routing tree; whole timetables would be half of the page."""
    return branch.get("parent", branch) if type(branch) is dict else branch
