"""Which columns of a table of demands receive, and which send."""

import re

from congest_actors.graphs.attributes import without_unit
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import listed, quoted
from congest_actors.graphs.tables.rows import Row

_RECEIVES = "demands?|consum(?:ption|e[sd])|deficit|imports?|receive[sd]|withdrawals?"
_SENDS = (
    "suppl(?:y|ies|ied)|produc(?:tion|e[sd])|generation|surplus|exports?|sen(?:ds|t)|injections?"
)
_WORD = re.compile(rf"(?:\b|(?<=\bnet)|(?<=\btotal))(?:({_RECEIVES})|{_SENDS})(?![a-z])")
_DIFFERENCE = re.compile(r"(net )?\w+ *(-|−|minus|less) *\w+")
_FILLERS = re.compile(r"\b(net|total)|\W")


def signed_columns(header: Row) -> dict[int, int]:
    """The column of amounts with its sign, or a demand and a supply that belong together."""
    found: dict[int, tuple[int, str]] = {}
    mixed = []
    for at, heading in enumerate(header.cells):
        text = without_unit(re.sub("(?<=[a-z])(?=[A-Z])|_", " ", heading))
        signs = [1 if word[1] else -1 for word in _WORD.finditer(text)]
        if len(set(signs)) > 1 and not _DIFFERENCE.fullmatch(text):
            mixed.append(heading)
        elif signs:
            found[at] = signs[0], _FILLERS.sub("", _WORD.sub("", text))
    if mixed and not found:
        problem = f"{quoted(mixed[0])} does not say whether a positive amount receives or sends"
        raise fault(header.line, f"{problem}; head the column 'demand' or 'supply'")

    # Beside a plain `demand`, a `supply cost` is something else, and a net amount says it all.
    plain = {at: entry for at, entry in found.items() if not entry[1]}
    found = plain or found
    found = {at: found[at] for at in found if "net" in header.cells[at].lower()} or found
    signs, qualifiers = [sign for sign, _ in found.values()], {rest for _, rest in found.values()}
    if len(set(signs)) < len(signs) or len(qualifiers) > 1:
        headings = listed([header.cells[at] for at in found])
        raise fault(header.line, f"the demands may be under any of {headings}; keep one of them")
    return dict(zip(found, signs, strict=True))
