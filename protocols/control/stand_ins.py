"""What `Node` has gained since 0.1. A user's stand-in for it may lack these, and still runs."""

from congest_actors import Node


def require_in_step(node: Node, protocol: str) -> None:
    """Not through `__getattr__`: that stand-in may show a smaller network than the node's own."""
    if check := getattr(type(node), "require_in_step", None):
        check(node, protocol)


def uniform(node: Node) -> float:
    return node.random() if hasattr(node, "random") else node.rng.random()


def model_of(node: Node) -> str:
    return getattr(node, "model", "congest")
