"""XML with line numbers and without entities, neither of which ElementTree offers."""

from collections.abc import Callable, Iterator
from xml.parsers import expat

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.readers.tagged import check_nesting


@attrs.define
class Element:
    """`tag` has no namespace prefix. A foreign element has another namespace than the root."""

    tag: str
    attributes: dict[str, str]
    line: int
    is_foreign: bool = False
    children: list["Element"] = attrs.Factory(list)
    pieces: list[str] = attrs.Factory(list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def named(self, tag: str, *, foreign: bool = False) -> list["Element"]:
        return [
            child
            for child in self.children
            if child.tag == tag and (foreign or not child.is_foreign)
        ]

    def descendants(self, tag: str) -> Iterator["Element"]:
        """Those of the format itself, and so none that is foreign or part of a value."""
        for child in self.children:
            if not child.is_foreign and child.tag != "data":
                if child.tag == tag:
                    yield child
                yield from child.descendants(tag)

    def inside(self, tag: str) -> Iterator["Element"]:
        """Descendants of any namespace."""
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.inside(tag)

    def only_graph(self) -> "Element":
        graphs = self.named("graph")
        if len(graphs) != 1:
            raise InputError(f"expected one <graph> in <{self.tag}>, found {len(graphs)}")
        return graphs[0]


def refuse_declarations(parser: expat.XMLParserType, line: Callable[[], int | None]) -> None:
    def refuse(*_: object) -> None:
        raise fault(line(), "XML entities and attribute lists are refused: they can grow unbounded")

    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse


def parse_xml(text: str) -> Element:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    ancestors = [Element("", {}, 0)]
    native = {""}
    body = text.lstrip()
    lines_above = text.count("\n", 0, len(text) - len(body))

    def line() -> int:
        return lines_above + parser.CurrentLineNumber

    def namespace(prefix: str, attributes: dict[str, str]) -> str:
        """By hand, since expat's own namespaces refuse a prefix that a file forgot to declare."""
        declaration = f"xmlns:{prefix}" if prefix else "xmlns"
        scopes = (attributes, *(element.attributes for element in reversed(ancestors)))
        return next((scope[declaration] for scope in scopes if declaration in scope), prefix)

    def open_element(tag: str, attributes: dict[str, str]) -> None:
        check_nesting(len(ancestors), line())
        prefix, _, name = tag.rpartition(":")
        space = namespace(prefix, attributes)
        if len(ancestors) == 1:
            native.add(space)
        element = Element(name, attributes, line(), space not in native)
        ancestors[-1].children.append(element)
        ancestors.append(element)

    parser.StartElementHandler = open_element
    parser.EndElementHandler = lambda _: ancestors.pop()
    parser.CharacterDataHandler = lambda piece: ancestors[-1].pieces.append(piece)
    refuse_declarations(parser, line)
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        problem = f"the XML is malformed or cut short ({expat.ErrorString(error.code)})"
        raise fault(line(), problem) from None
    return ancestors[0].children[0]
