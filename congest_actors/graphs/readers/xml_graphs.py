"""GraphML and GEXF. Values stay text, so a declared type that is wrong does no harm."""

from collections import ChainMap
from collections.abc import Iterable, Iterator

import attrs

from congest_actors.graphs.locating import unsupported
from congest_actors.graphs.readers.tagged import (
    add_edge,
    add_node,
    changes,
    check_defaults,
    map_attributes,
    without_ends,
)
from congest_actors.graphs.readers.xml_tree import Element, parse_xml
from congest_actors.graphs.records import Attributes, Draft, note


@attrs.frozen
class _Schema:
    """The attributes declared for one kind of element: names by id, and defaults by name."""

    names: dict[str | None, str]
    defaults: dict[str, str]

    @classmethod
    def of(cls, declarations: Iterable[Element], name_field: str) -> "_Schema":
        schema = cls({}, {})
        for declaration in declarations:
            key = declaration.attributes.get("id", "")
            name = schema.names[key] = declaration.attributes.get(name_field, key)
            schema.defaults.update((name, value.text) for value in declaration.named("default"))
            check_defaults(len(schema.defaults), declaration.line)
        return schema

    def resolve(self, values: Iterable[tuple[str | None, str]]) -> Attributes:
        own = {self.names.get(key, str(key)): value for key, value in values}
        return ChainMap(own, self.defaults) if self.defaults else own

    def changing(self, values: Iterable[tuple[str | None, str]]) -> set[str]:
        """The attributes that have more than one value."""
        seen: dict[str, str] = {}
        named = ((self.names.get(key, str(key)), value) for key, value in values)
        return {name for name, value in named if seen.setdefault(name, value) != value}


def read_graphml(text: str) -> Draft:
    root = parse_xml(text)
    graph = root.only_graph()
    if any(graph.descendants("hyperedge")):
        raise unsupported("a GraphML hypergraph")
    keys = root.named("key")
    graphs, nodes, edges = (
        _Schema.of(
            (key for key in keys if key.attributes.get("for", "all") in (kind, "all")), "attr.name"
        )
        for kind in ("graph", "node", "edge")
    )
    draft = Draft(attributes=map_attributes(graphs.resolve(_graphml_values(graph))))
    for node in graph.descendants("node"):
        values = nodes.resolve(_graphml_values(node))
        add_node(draft, node.attributes.get("id"), values, node.line)
    by_default = "true" if graph.attributes.get("edgedefault") == "directed" else "false"
    for edge in graph.descendants("edge"):
        directed = edge.attributes.get("directed", by_default) in ("true", "1")
        add_edge(draft, edge.attributes, edges.resolve(_graphml_values(edge)), edge.line, directed)
    return draft


def read_gexf(text: str) -> Draft:
    root = parse_xml(text)
    graph = root.only_graph()
    nodes, edges = (
        _Schema.of(
            (
                declaration
                for group in graph.named("attributes")
                if group.attributes.get("class") == kind
                for declaration in group.children
            ),
            "title",
        )
        for kind in ("node", "edge")
    )
    draft = Draft(implies_one=True)
    for node in graph.descendants("node"):
        add_node(draft, node.attributes.get("id"), nodes.resolve(_gexf_values(node)), node.line)

    elements = list(graph.descendants("edge"))
    draft.notes += changes(edges.changing(_gexf_values(edge)) for edge in elements if edge.children)
    unweighted = [edge for edge in elements if "weight" not in edge.attributes]
    # Gephi leaves out every weight of 1, so --fill-weight has no gaps to fill in its files.
    by_gephi = any(creator.text.startswith("Gephi") for creator in root.descendants("creator"))
    if by_gephi and len(unweighted) < len(elements):
        for edge in unweighted:
            edge.attributes["weight"] = "1"
        sentence = "Read 'weight' as 1 on {} without it, since Gephi leaves that value out."
        draft.notes += note("filled", len(unweighted), "edge", sentence)
    by_default = graph.attributes.get("defaultedgetype")
    for edge in elements:
        directed = edge.attributes.get("type", by_default) == "directed"
        add_edge(draft, edge.attributes, edges.resolve(_gexf_values(edge)), edge.line, directed)
    return draft


def _graphml_values(element: Element) -> Iterator[tuple[str | None, str]]:
    for data in element.named("data"):
        yield data.attributes.get("key"), data.text
        # yEd keeps a node's name in its drawing.
        yield from (("label", label.text) for label in data.inside("NodeLabel") if label.text)


def _gexf_values(element: Element) -> Iterator[tuple[str | None, str]]:
    yield from without_ends(element.attributes).items()
    for position in element.named("position", foreign=True):
        yield from position.attributes.items()
    for group in element.named("attvalues"):
        for value in group.children:
            fields = value.attributes
            yield fields.get("for", fields.get("id")), fields.get("value", "")
