"""Which rank runs which node: equal shares of the work, and few edges between ranks."""

from collections.abc import Sequence
from itertools import accumulate, chain

import pymetis

Neighbours = Sequence[Sequence[int]]

MIN_PIECE_NODES = 4
PIECES_PER_RANK = 16, 4
EXTRA_CUT_ALLOWED = 0.05
"""The share of all edges that smaller pieces may add to the cut."""


def split(neighbours: Neighbours, ranks: int) -> list[int]:
    """Each node's rank.

    With one region a rank, a wave that crosses the graph would keep one rank busy at a time. So
    each rank gets several pieces, spread over the graph, as long as that cuts few more edges.
    """
    if ranks == 1 or len(neighbours) < ranks * MIN_PIECE_NODES:
        return [index % ranks for index in range(len(neighbours))]
    degrees = list(map(len, neighbours))
    ends = list(chain.from_iterable(neighbours))
    graph = pymetis.CSRAdjacency([0, *accumulate(degrees)], ends)
    cut, regions = _deal(graph, degrees, ranks, ranks)
    allowed = cut + EXTRA_CUT_ALLOWED * len(ends) / 2
    for pieces in (ranks * each for each in PIECES_PER_RANK):
        if len(neighbours) >= pieces * MIN_PIECE_NODES:
            cut, spread = _deal(graph, degrees, pieces, ranks)
            if cut <= allowed or cut_edges(neighbours, spread) <= allowed:
                return spread
    return regions


def cut_edges(neighbours: Neighbours, owners: Sequence[int]) -> int:
    """How many edges have their ends on different ranks."""
    ends = zip(owners, neighbours, strict=True)
    return sum([owners[other] != owner for owner, others in ends for other in others]) // 2


def _deal(
    graph: pymetis.CSRAdjacency, degrees: list[int], pieces: int, ranks: int
) -> tuple[int, list[int]]:
    """How many edges lie between pieces, and each node's rank.

    Recursive bisection numbers nearby pieces in a row, so dealing them in turn spreads them.
    """
    # A node's work grows with its degree, but METIS fails on a hub that outweighs a piece.
    heaviest = (len(degrees) + sum(degrees)) // (MIN_PIECE_NODES * pieces)
    work = [degree + 1 if degree < heaviest else heaviest for degree in degrees]
    cut, piece_of = pymetis.part_graph(pieces, graph, vweights=work, recursive=True)
    return cut, [piece % ranks for piece in piece_of]
