"""XML with line numbers and without entities, neither of which ElementTree offers."""

from collections.abc import Iterator
from xml.parsers import expat

import attrs

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.readers.tagged import check_nesting


@attrs.define
class Element:
    """`tag` has no namespace prefix."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = attrs.Factory(list)
    pieces: list[str] = attrs.Factory(list)

    @property
    def text(self) -> str:
        return "".join(self.pieces).strip()

    def named(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def descendants(self, tag: str) -> Iterator["Element"]:
        for child in self.children:
            if child.tag == tag:
                yield child
            yield from child.descendants(tag)

    def only_graph(self) -> "Element":
        graphs = self.named("graph")
        if len(graphs) != 1:
            raise InputError(f"expected one <graph> in <{self.tag}>, found {len(graphs)}")
        return graphs[0]


def parse_xml(text: str) -> Element:
    parser = expat.ParserCreate()
    parser.buffer_text = True
    ancestors = [Element("", {}, 0)]
    body = text.lstrip()
    lines_above = text.count("\n", 0, len(text) - len(body))

    def line() -> int:
        return lines_above + parser.CurrentLineNumber

    def open_element(tag: str, attributes: dict[str, str]) -> None:
        check_nesting(len(ancestors), line())
        element = Element(tag.rpartition(":")[2], attributes, line())
        ancestors[-1].children.append(element)
        ancestors.append(element)

    def refuse_declaration(*_: object) -> None:
        raise fault(line(), "XML entities and attribute lists are refused: they can grow unbounded")

    parser.StartElementHandler = open_element
    parser.EndElementHandler = lambda _: ancestors.pop()
    parser.CharacterDataHandler = lambda piece: ancestors[-1].pieces.append(piece)
    parser.EntityDeclHandler = parser.AttlistDeclHandler = refuse_declaration
    try:
        parser.Parse(body, True)
    except expat.ExpatError as error:
        problem = f"the XML is malformed or cut short ({expat.ErrorString(error.code)})"
        raise fault(line(), problem) from None
    return ancestors[0].children[0]
