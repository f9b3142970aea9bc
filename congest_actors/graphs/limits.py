"""Limits far above real use, so that a wrong or hostile input fails before it fills the memory."""

from congest_actors.errors import InputError

MAX_NODES = 10_000_000
MAX_EDGES = 50_000_000
MAX_BYTES = 2**30
MAX_NESTING = 100
MAX_PACKINGS = 3
# Nodes that only a header speaks of take memory too, and no room in the file.
MAX_UNMENTIONED = 1_000_000
# Sums and products of such numbers still fit a float.
MAX_MAGNITUDE = 1e100
# Real networks shrink about 3 to 20 times under gzip, and bombs 200 to 1,000 times.
MAX_EXPANSION = 100
# Every node or edge inherits these, so their number must be bounded for loading to be linear.
MAX_DEFAULTS = 250
# In DOT, `{a b c} -- {d e f}` makes edges that take no room in the file.
MAX_GROUPED_EDGES = 250_000


def check_size(nodes: int, edges: int = 0) -> None:
    for count, limit, things in (nodes, MAX_NODES, "nodes"), (edges, MAX_EDGES, "edges"):
        if count > limit:
            raise InputError(f"{count:,} {things} are more than the limit of {limit:,}")


def check_mentioned(nodes: int, mentions: int) -> None:
    """Of the `nodes` that a file promises, it names `mentions` at most."""
    check_size(nodes)
    if nodes - mentions > MAX_UNMENTIONED:
        raise InputError(
            f"the file promises {nodes:,} nodes, and those without edges are more than the limit "
            f"of {MAX_UNMENTIONED:,}"
        )
