"""Graphviz DOT, by recursive descent over the grammar in Graphviz's manual.

pydot's parser takes twice as long for each further level of braces, and pygraphviz needs
Graphviz's C library.
"""

from collections import ChainMap
from collections.abc import Collection
from itertools import pairwise, product

import attrs

from congest_actors.graphs.attributes import lowered
from congest_actors.graphs.limits import MAX_GROUPED_EDGES
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.dot_tokens import END, NAME, tokens
from congest_actors.graphs.readers.tagged import check_defaults, check_nesting
from congest_actors.graphs.records import Draft, Edge, Edges, Way

Values = dict[str, str]

_WAYS: dict[str, Way] = {"forward": "forward", "back": "back", "both": "both", "none": "both"}


@attrs.define
class _Scope:
    """A graph or a subgraph: its nodes, and the defaults of its edges from here on."""

    defaults: Values
    nodes: dict[str, None] = attrs.Factory(dict)
    subgraphs: dict[str, "_Scope"] = attrs.Factory(dict)


def read_dot(text: str) -> Draft:
    return _Parser(text).graph()


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = tokens(text)
        self._next = next(self._tokens)
        self._scopes = [_Scope({})]
        self._nodes: dict[str, Values] = {}
        self._edges: dict[object, Edge] = {}
        self._spare_edges = MAX_GROUPED_EDGES + len(text)
        self._is_strict = self._accept("strict")

    def graph(self) -> Draft:
        if not self._accept("digraph"):
            self._expect("graph")
        if self._next.kind == NAME:
            self._name()
        self._block()
        self._accept(";")
        self._expect(END)
        for node, values in self._nodes.items():
            if "label" in values:
                values["label"] = values["label"].replace("\\N", node[:99])
            if "pos" in values:
                values["pos"] = values["pos"].rstrip("!")
        edges = Edges.of(self._edges.values())
        return Draft(dict(self._nodes.items()), edges, implies_one=True, ways={"dir": _WAYS})

    def _block(self) -> None:
        self._expect("{")
        while not self._accept("}"):
            if not self._accept(";"):
                self._statement()

    def _statement(self) -> None:
        scope, line = self._scopes[-1], self._next.line
        if self._accept("edge"):
            scope.defaults = scope.defaults | self._attributes()
            check_defaults(len(scope.defaults), line)
        elif self._accept("node") or self._accept("graph"):
            self._attributes()
        elif self._next.kind == NAME:
            name = self._name()
            if self._accept("="):
                self._name()
            else:
                self._chain(self._node_list(name), line, are_nodes=True)
        else:
            self._chain(self._subgraph(), line, are_nodes=False)

    def _chain(self, first: Collection[str], line: int, *, are_nodes: bool) -> None:
        """Groups of nodes, each joined to the next. One that stands alone is only declared."""
        groups, arrows = [first], []
        while self._next.kind in ("--", "->"):
            arrows.append(self._take() == "->")
            is_name = self._next.kind == NAME
            groups.append(self._node_list(self._name()) if is_name else self._subgraph())
        own = self._attributes()
        if are_nodes and not arrows:
            drawn = {key: value for key, value in lowered(own).items() if key in ("label", "pos")}
            for node in first:
                self._nodes[node] |= drawn
        check_defaults(len(own), line)
        defaults = self._scopes[-1].defaults
        values = ChainMap(own, defaults) if defaults else own
        for (tails, heads), directed in zip(pairwise(groups), arrows, strict=True):
            self._spare_edges -= len(tails) * len(heads)
            if self._spare_edges < 0:
                problem = f"groups of nodes make more edges than the limit of {MAX_GROUPED_EDGES:,}"
                raise fault(line, problem)
            for tail, head in product(tails, heads) if tails and heads else ():
                self._add(Edge(tail, head, values, line, directed), own)

    def _add(self, edge: Edge, own: Values) -> None:
        """In a strict graph, naming an edge again changes its attributes."""
        key: object = len(self._edges)
        if self._is_strict:
            key = edge[:2] if edge.directed else frozenset(edge[:2])
        if before := self._edges.get(key):
            edge = before._replace(attributes={**before.attributes, **own}) if own else before
            check_defaults(len(edge.attributes), edge.line)
        self._edges[key] = edge

    def _subgraph(self) -> Collection[str]:
        outer = self._scopes[-1]
        inner = _Scope(outer.defaults)
        if self._accept("subgraph") and self._next.kind == NAME:
            inner = outer.subgraphs.setdefault(self._name(), inner)
            if self._next.kind != "{":
                return inner.nodes
        check_nesting(len(self._scopes) + 1, self._next.line)
        self._scopes.append(inner)
        self._block()
        return self._scopes.pop().nodes

    def _node_list(self, first: str) -> list[str]:
        names = [first]
        while True:
            while self._accept(":"):  # A port, where an edge meets the node's shape.
                self._name()
            if not self._accept(","):
                break
            names.append(self._name())
        for name in names:
            self._nodes.setdefault(name, {})
            for scope in self._scopes[1:]:
                scope.nodes[name] = None
        return names

    def _attributes(self) -> Values:
        values = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                values[key] = self._name() if self._accept("=") else "true"
                if not self._accept(","):
                    self._accept(";")
        return values

    def _name(self) -> str:
        pieces = [self._expect(NAME)]
        while self._accept("+"):
            pieces.append(self._expect(NAME))
        return "".join(pieces)

    def _expect(self, kind: str) -> str:
        found = self._next
        if found.kind != kind:
            wanted = kind if kind in (NAME, END) else quoted(kind)
            what = (
                f"{END}, which seems to be cut short" if found.kind == END else quoted(found.text)
            )
            raise fault(found.line, f"expected {wanted} in DOT, found {what}")
        return self._take()

    def _accept(self, kind: str) -> bool:
        return self._next.kind == kind and bool(self._take())

    def _take(self) -> str:
        taken, self._next = self._next, next(self._tokens)
        return taken.text
