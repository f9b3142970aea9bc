"""What the formats share that number their nodes from 1 and announce their size in a header."""

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.limits import check_mentioned, check_size
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.records import Draft, Edge, Edges, counted
from congest_actors.graphs.tables.numerals import to_count


@attrs.frozen
class Header:
    nodes: int
    edges: int

    @classmethod
    def parse(cls, nodes: str, edges: str, line: int) -> "Header":
        header = cls(to_count(nodes, line), to_count(edges, line))
        with located(f"line {line}"):
            check_size(header.nodes, header.edges)
        return header

    def node(self, text: str, line: int) -> str:
        number = to_count(text, line)
        if not 1 <= number <= self.nodes:
            raise fault(line, f"node {number} is outside the header's range, 1 to {self.nodes}")
        return str(number)

    def draft(self, edges: list[Edge], other_mentions: int = 0) -> Draft:
        check_promise(self.edges, len(edges), "edge")
        check_mentioned(self.nodes, 2 * len(edges) + other_mentions)
        return Draft({str(node): {} for node in range(1, self.nodes + 1)}, Edges.of(edges))


def check_promise(promised: int, found: int, noun: str) -> None:
    if found != promised:
        verdict = "; it seems to be cut short" if found < promised else ""
        raise InputError(
            f"the header promises {counted(promised, noun)}, but the file has {found:,}{verdict}"
        )
