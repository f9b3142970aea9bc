"""The optional members of `Node`, for protocols that were released before them.

A user's stand-in may lack such a member, or have something else of that name. So it is taken from
the emulator's node behind the stand-in, under a name that nothing else has, or done without.
"""

from collections.abc import Awaitable

from congest_actors import Node
from congest_actors.protocols.control.lockstep import T


def emulated(node: Node) -> Node | None:
    """The emulator's own node, if this is it or forwards to it what it does not know."""
    return getattr(node, "__congest_node__", None)


def uniform(node: Node) -> float:
    return (emulated(node) or node.rng).random()


def delegate(node: Node, work: Awaitable[T]) -> Awaitable[T]:
    """Only on the emulator's own node, since a stand-in may want to resume the program itself."""
    return node.delegate(work) if emulated(node) is node else work


def only_broadcasts(node: Node) -> bool:
    return (own := emulated(node)) is not None and own.model == "broadcast"


def require_in_step(node: Node, protocol: str) -> None:
    """Not from behind a stand-in, which may show a smaller network than the emulator's node."""
    if check := getattr(type(node), "require_in_step", None):
        check(node, protocol)
