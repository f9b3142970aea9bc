"""TNTP, the format of the Transportation Networks collection: road networks and trip tables."""

import re
from collections import defaultdict
from fractions import Fraction

from congest_actors.errors import InputError
from congest_actors.graphs.locating import fault
from congest_actors.graphs.names import quoted
from congest_actors.graphs.readers.numbered import Header, check_promise
from congest_actors.graphs.records import Draft, Edge, note
from congest_actors.graphs.tables.numerals import to_count, to_fraction, to_number
from congest_actors.graphs.text import numbered_lines
from congest_actors.model.graph import Number

_TAG = re.compile(r"<([^>]*)>(.*)")
_COLUMNS = ["capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"]
# Published tables round their entries, so these add up to the stated total only roughly.
_TOTAL_TOLERANCE = 1e-4


def read_tntp(text: str) -> Draft:
    tags, rows = _sections(text)
    if "NUMBER OF NODES" not in tags or "NUMBER OF LINKS" not in tags:
        raise InputError(
            "a TNTP network states <NUMBER OF NODES> and <NUMBER OF LINKS>; "
            "if this is a trip table, give it as the demands"
        )
    nodes, line = tags["NUMBER OF NODES"]
    header = Header.parse(nodes, tags["NUMBER OF LINKS"][0], line)
    columns = _COLUMNS
    edges = []
    for line, content in rows:
        fields = content.strip("~;").split()
        if content.startswith("~"):
            if fields[:2] == ["init_node", "term_node"]:
                columns = fields[2:]
        elif len(fields) < 4:
            raise fault(line, f"expected 'FROM TO CAPACITY LENGTH ...', found {quoted(content)}")
        else:
            tail, head = (str(to_count(field, line)) for field in fields[:2])
            values = dict(zip(columns, fields[2:], strict=False))
            edges.append(Edge(tail, head, values, line, directed=True))
    draft = header.draft(edges)
    names = dict.fromkeys(name for edge in edges for name in edge[:2])
    if not names.keys() <= draft.nodes.keys():
        # Some published networks keep the ids of the map that they come from.
        if len(names) > header.nodes:
            check_promise(header.nodes, len(names), "node")
        draft.nodes = {name: {} for name in sorted(names, key=lambda name: int(str(name)))}
        sentence = "Left out {} that no link names, since the ids are not 1 to n."
        draft.notes += note("isolated", header.nodes - len(names), "node", sentence)
    zones = max(0, to_count(*tags.get("FIRST THRU NODE", ("1", 0))) - 1)
    sentence = "Let paths pass through {} that the file closes to through traffic."
    draft.notes += note("zones", zones, "zone", sentence)
    return draft


def read_trips(text: str) -> dict[str, Number]:
    """Each zone's net demand: the trips that end there, less those that start there."""
    tags, rows = _sections(text)
    # Exact sums, so that the demands balance as well as floats can.
    net: dict[str, Fraction] = defaultdict(Fraction)
    total = Fraction()
    origin = None
    for line, content in rows:
        if content.lower().startswith("origin"):
            origin = str(to_count(content[len("origin") :].strip(), line))
        elif not content.startswith("~"):
            for entry in filter(str.strip, content.split(";")):
                zone, colon, amount = entry.partition(":")
                if origin is None or not colon:
                    raise fault(line, "expected 'Origin ZONE', then entries 'ZONE : TRIPS;'")
                trips = to_fraction(amount, line)
                net[str(to_count(zone.strip(), line))] += trips
                net[origin] -= trips
                total += trips
    promised = to_fraction(*tags.get("TOTAL OD FLOW", ("0", 0)))
    if total < promised * (1 - _TOTAL_TOLERANCE):
        raise InputError(
            f"the header promises {to_number(promised):,} trips, "
            f"but the file has {to_number(total):,}; it seems to be cut short"
        )
    return {zone: to_number(demand) for zone, demand in net.items()}


def _sections(text: str) -> tuple[dict[str, tuple[str, int]], list[tuple[int, str]]]:
    """Each metadata tag's value and line, and the other lines that are not blank."""
    tags = {}
    rows = []
    for line, content in numbered_lines(text):
        if tag := _TAG.match(content):
            tags[tag[1].upper()] = tag[2].strip(), line
        elif content:
            rows.append((line, content))
    return tags, rows
