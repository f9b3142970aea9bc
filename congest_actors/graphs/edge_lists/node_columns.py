"""Which two columns hold the nodes. Where the evidence is divided, that is an error."""

from itertools import combinations

from congest_actors.errors import InputError
from congest_actors.graphs.attributes import WEIGHT_NAMES, without_unit
from congest_actors.graphs.edge_lists.columns import Columns, describe
from congest_actors.graphs.edge_lists.evidence import Pair
from congest_actors.graphs.locating import fault
from congest_actors.graphs.tables.headings import ENDS, key, named_columns
from congest_actors.graphs.tables.rows import Row, Rows

_ADVICE = "--columns FROM,TO[,WEIGHT]"


def find_ends(rows: Rows, header: Row | None) -> Pair:
    columns = Columns(rows, header)
    if header and (named := named_columns(header, ENDS)):
        return _check_named(columns, named)
    possible = columns.possible()
    if _is_id_and_parent(columns, possible):
        return 0, 1
    if len(possible) < 2:
        problem = f"cannot tell the two node columns; {_ADVICE} names them"
        raise fault(header.line if header else None, problem)
    ends = possible[0], possible[1]
    if len(possible) > 2:
        ends = _finest(columns, _check_usual(columns, ends))
    if _hold_measurements(columns, ends):
        raise InputError(
            f"{describe(ends, header)} seem to hold measurements rather than nodes; "
            f"{_ADVICE} names the nodes"
        )
    return ends


def _check_named(columns: Columns, named: Pair) -> Pair:
    """Headings such as `source` and `end` have other meanings too."""
    others = (heading for at, heading in enumerate(columns.headings) if at not in named)
    if set(map(without_unit, others)) <= set(WEIGHT_NAMES):
        return named
    facts, partners = columns.facts, columns.partners()
    ends = partners[0] if partners and named not in partners else named
    for pair in partners:
        if set(pair) & set(ends):
            ends = pair if facts.overlap(pair) and not facts.overlap(ends) else ends
        elif columns.holds_names(ends[0]) or columns.heading(pair[0]).endswith("id"):
            if facts.refines(pair, ends):
                return pair
            if columns.holds_names(ends[0]) and not facts.correspond(pair, ends):
                raise _doubt(columns, ends, pair)

    tail = key(columns.headings[ends[0]])
    is_vague = ends not in partners or tail == "start"
    if facts.overlap(ends) and not is_vague:
        return ends
    for pair in columns.networks():
        if set(pair) == set(ends) or not facts.overlap(pair):
            continue
        is_known = pair in partners or columns.are_twins(pair)
        comes_first = is_vague and is_known and pair[1] < min(ends)
        replaces_one = set(pair) & set(ends) and (facts.has_words(pair[0]) or columns.differ(ends))
        if comes_first or (
            not facts.overlap(ends) and (replaces_one or (is_known and tail != "source"))
        ):
            raise _doubt(columns, ends, pair)
    return ends


def _check_usual(columns: Columns, usual: Pair) -> Pair:
    """The first two columns, unless others look more like nodes."""
    facts = columns.facts
    if columns.are_twins(usual):
        if facts.variety(usual) > 1 / 2:
            return usual
    elif columns.header:
        for pair in combinations(columns.candidates(), 2):
            if set(pair) & set(usual) and columns.are_twins(pair):
                return pair
    elif not facts.never_repeats(0) and facts.meet(usual):
        # Without headings, the order is all that tells a node from a whole weight.
        return usual
    rivals = [pair for pair in columns.networks() if pair != usual and _beats(columns, pair, usual)]
    if not rivals:
        return usual
    best, *others = list(filter(columns.are_twins, rivals)) or rivals
    if _is_plain(columns, best, usual) and not any(
        columns.strength(other) > columns.strength(best) / 2 and not facts.refines(best, other)
        for other in others
    ):
        return best
    raise _doubt(columns, usual, best)


def _beats(columns: Columns, rival: Pair, usual: Pair) -> bool:
    """Whether the rival is good enough to raise a doubt."""
    facts = columns.facts
    overlap = facts.overlap(rival)
    is_apart = not set(rival) & set(usual)
    if (
        is_apart
        and 2 * facts.variety(rival) < facts.variety(usual)
        and not facts.never_repeats(usual[0])
    ):
        return False  # Two attributes of one kind, such as the countries of the two ends.
    if not facts.overlap(usual):
        variety = facts.variety(usual)
        is_richer = facts.variety(rival) > variety and (
            columns.are_twins(rival) or (overlap > 0 and variety < 1 / 2)
        )
        if is_richer or facts.shares_rare_values(rival):
            return True
        if facts.has_words(rival[0]):
            return columns.differ(usual)
    if not columns.header:
        return rival == (1, 2) and (
            facts.numbers_the_edges(usual, rival) or (columns.differ(usual) and overlap > 1 / 2)
        )

    is_sound = facts.avoids_loops(usual) and facts.numbers_a_network(usual)
    third = columns.header.cell(usual[0] + 2)
    is_conventional = usual[1] == usual[0] + 1 and without_unit(third) in WEIGHT_NAMES
    may_be_id = usual[0] not in rival and facts.numbers_the_edges(usual, rival)
    if is_conventional and not (facts.loops(usual) or columns.differ(usual)):
        if may_be_id and (overlap > 1 / 2 or (facts.rows > 9 and facts.numbers_a_network(rival))):
            return True
        if facts.variety(rival) > facts.variety(usual) and facts.numbers_a_network(rival):
            return True
        return overlap > max(3 / 4 if is_sound else 1 / 2, 2 * facts.overlap(usual))
    if may_be_id:
        return True
    strength, usual_strength = columns.strength(rival), columns.strength(usual)
    if is_sound:
        return not is_apart and strength > 2 * usual_strength
    return (overlap > 1 / 4 and strength > 1.2 * usual_strength) or facts.numbers_a_network(rival)


def _is_plain(columns: Columns, rival: Pair, usual: Pair) -> bool:
    """Whether the rival's lead cannot be chance, as it can between columns of small numbers."""
    facts = columns.facts
    if not set(rival) & set(usual) and not facts.never_repeats(usual[0]):
        # The usual columns may join two kinds of node, if they make as many different edges.
        lead = facts.variety(rival) - facts.variety(usual)
        if lead < 0 or (lead == 0 and not columns.are_twins(rival)):
            return False
    if facts.shares_rare_values(rival) and (facts.has_words(rival[0]) or columns.header):
        return True
    if columns.are_twins(rival):
        return facts.overlap(rival) > 0
    return columns.header is not None and columns.differ(usual) and facts.overlap(rival) > 1 / 2


def _finest(columns: Columns, ends: Pair) -> Pair:
    """Ids in place of the names beside them, if two nodes have the same name."""
    facts = columns.facts
    if columns.header and facts.has_words(ends[0]):
        for pair in columns.networks():
            if facts.overlap(pair) and facts.refines(pair, ends):
                if not columns.are_twins(pair):
                    raise _doubt(columns, ends, pair)
                return pair
    return ends


def _is_id_and_parent(columns: Columns, possible: list[int]) -> bool:
    """A first column of ids holds nodes if the next refers to it, and has no other partner."""
    if possible[:1] != [1] or columns.heading(0) in ("", "index", *WEIGHT_NAMES):
        return False
    return columns.facts.overlap((0, 1)) > 0 and (
        len(possible) == 1 or "parent" in columns.heading(1)
    )


def _hold_measurements(columns: Columns, ends: Pair) -> bool:
    """Fractions that never recur in the other column, or the zeros of a matrix."""
    facts = columns.facts
    if any(map(facts.has_fractions, ends)) and not facts.overlap(ends):
        return True
    rows = list(zip(*map(facts.sample, ends), strict=True))
    return len(columns.headings) > 4 and 5 * rows.count(("0", "0")) >= len(rows)


def _doubt(columns: Columns, usual: Pair, rival: Pair) -> InputError:
    # Without headings, the weight follows the nodes if anything does.
    has_weight = not columns.header and rival[1] + 1 < len(columns.headings)
    choice = [*rival, rival[1] + 1] if has_weight else rival
    return InputError(
        f"the nodes may be in {describe(usual, columns.header)}, "
        f"or in {describe(rival, columns.header)}; "
        f"{_ADVICE} settles it, as in --columns {','.join(str(at + 1) for at in choice)}"
    )
