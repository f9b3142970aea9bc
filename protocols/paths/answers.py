"""What a node knows at the end of a search for shortest paths."""

from fractions import Fraction

import attrs


@attrs.frozen
class PathToSource:
    """A node's place in a shortest-path tree.

    distance: the length of its path in the tree.
    parent: the port on which that path leaves; None at the source.
    """

    distance: int
    parent: int | None


@attrs.frozen
class CertifiedPath(PathToSource):
    """A node's place in an approximate shortest-path tree.

    children: the ports of the node's other tree edges.
    bound: no distance in the component is more than this many times too large. None if the
        nodes have no such bound.
    method: what gave this node its estimate: "trees", "elimination", "skeleton", "relaxation" or
        "source".
    trees: how many forests were built.
    evaluations: how often policy iteration measured the tree of parents.
    """

    children: tuple[int, ...]
    bound: Fraction | None
    method: str
    trees: int
    evaluations: int = 0

    @property
    def ports(self) -> tuple[int, ...]:
        return self.children if self.parent is None else (self.parent, *self.children)
