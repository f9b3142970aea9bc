"""Which rank runs which node: equal shares of the work, and few edges between ranks."""

from collections.abc import Sequence

import pymetis

from congest_actors.model.topology import Link

Links = Sequence[Sequence[Link]]

MIN_PIECE_NODES = 4
PIECES_PER_RANK = 16, 4
EXTRA_CUT_ALLOWED = 0.05
"""The share of all edges that smaller pieces may add to the cut."""


def split(links: Links, ranks: int) -> list[int]:
    """Each node's rank.

    With one region a rank, a wave that crosses the graph would keep one rank busy at a time. So
    each rank gets several pieces, spread over the graph, as long as that cuts few more edges.
    """
    if ranks == 1 or len(links) < ranks * MIN_PIECE_NODES:
        return [index % ranks for index in range(len(links))]
    neighbours = [[other for other, _ in ports] for ports in links]
    regions = _deal(neighbours, ranks, ranks)
    allowed = cut_edges(links, regions) + EXTRA_CUT_ALLOWED * sum(map(len, links)) / 2
    for pieces in (ranks * each for each in PIECES_PER_RANK):
        if len(links) >= pieces * MIN_PIECE_NODES:
            spread = _deal(neighbours, pieces, ranks)
            if cut_edges(links, spread) <= allowed:
                return spread
    return regions


def cut_edges(links: Links, owners: Sequence[int]) -> int:
    """How many edges have their ends on different ranks."""
    ends = zip(owners, links, strict=True)
    return sum([owners[other] != owner for owner, ports in ends for other, _ in ports]) // 2


def _deal(neighbours: list[list[int]], pieces: int, ranks: int) -> list[int]:
    """Recursive bisection numbers nearby pieces in a row, so dealing them in turn spreads them."""
    # A node's work grows with its degree, but METIS fails on a hub that outweighs a piece.
    heaviest = (len(neighbours) + sum(map(len, neighbours))) // (MIN_PIECE_NODES * pieces)
    work = [min(1 + len(others), heaviest) for others in neighbours]
    partition = pymetis.part_graph(pieces, neighbours, vweights=work, recursive=True)
    return [piece % ranks for piece in partition.vertex_part]
