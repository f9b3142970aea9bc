"""Numbers as people write them. A whole column decides what its commas and points mean."""

import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from congest_actors.errors import InputError
from congest_actors.graphs.limits import MAX_MAGNITUDE
from congest_actors.graphs.locating import fault, located
from congest_actors.graphs.names import quoted
from congest_actors.model.graph import Number

_SPACERS = " '’\u00a0\u202f"
_EITHER_WAY = re.compile(r"[-+−]?[1-9]\d{0,2}[.,]\d{3}")
_NUMERAL = {
    mark: re.compile(
        rf"[-+−]?(?![eE])(?:[1-9]\d{{0,2}}(?:[{grouper}{_SPACERS}]\d{{3}})+|\d*)"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, grouper in (".,", ",.")
}
_HEX_FLOAT = re.compile(r"[-+]?0x[\da-f]++\.?[\da-f]*+p[-+]?\d+", re.IGNORECASE | re.ASCII)
_ZERO = re.compile(r"[-+]?(?=[.,]?0)0*+[.,]?0*+(e[-+]?\d+)?", re.IGNORECASE)
_NOT_PLAIN = re.compile(r"[^0-9.eE+-]")
_EXACT_IN_A_FLOAT = 2**53
_TO_PYTHON = {
    mark: str.maketrans(f"{mark}−", ".-", grouper + _SPACERS) for mark, grouper in (".,", ",.")
}


def decimal_mark(column: Iterable[tuple[object, int | None]], *, semicolons: bool) -> str:
    """The decimal mark of a column of (value, line). Only `1,234` and `1.234` leave it open.

    Those are read by the file's convention, a comma between semicolons and a point elsewhere, if
    that makes them decimals. Reading them as thousands would be a guess, so it is an error.
    """
    usual = "," if semicolons else "."
    doubt = None
    for value, line in column:
        if not isinstance(value, str) or value.isdigit():
            continue
        text = value.strip()
        marks = [mark for mark, numeral in _NUMERAL.items() if numeral.fullmatch(text)]
        if len(marks) == 1:
            return marks[0]
        if not doubt and usual not in text and _EITHER_WAY.fullmatch(text):
            doubt = fault(
                line,
                f"{quoted(text)} may hold decimals or thousands; write the column with "
                f"'{usual}' for decimals and without thousands separators",
            )
    if doubt:
        raise doubt
    return usual


def plain_numbers(column: Sequence[Any], *, semicolons: bool) -> list[Number] | None:
    """A whole column at once, if it is text such as `7` and `1.5`, with nothing to decide."""
    try:
        text = "".join(column)
        if _NOT_PLAIN.search(text) or (semicolons and "." in text):
            return None
        numbers = list(map(float, column))
        if min(numbers) < 0 or max(numbers) >= _EXACT_IN_A_FLOAT:
            return None
    except (TypeError, ValueError):
        return None
    return [int(number) if number.is_integer() else number for number in numbers]


def to_number(value: Any, mark: str = ".") -> Number:
    """A finite Python number, an int if it is whole, from text or any numeric type."""
    try:
        number = _from_text(value.strip(), mark) if isinstance(value, str) else value
        size = math.fabs(number)
    except OverflowError:
        raise InputError(f"a number is beyond the limit of {MAX_MAGNITUDE:g}") from None
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{quoted(value)} is not a number") from None
    if not math.isfinite(size):
        raise InputError(f"{quoted(value)} is not a finite number")
    if size > MAX_MAGNITUDE:
        raise InputError(f"{quoted(value)} is beyond the limit of {MAX_MAGNITUDE:g}")
    return int(number) if size.is_integer() else float(number)


def to_fraction(text: str, line: int, mark: str = ".") -> Fraction:
    """Exact, so that 0.3 less 0.1 is 0.2."""
    with located(f"line {line}"):
        return Fraction(str(to_number(text, mark)))


def is_numeral(text: str) -> bool:
    """Whether the text is meant as a number, finite or not, under either decimal mark."""
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity") or _HEX_FLOAT.fullmatch(text):
        return True
    return any(map(str.isdigit, text)) and any(form.fullmatch(text) for form in _NUMERAL.values())


def is_zero(text: str) -> bool:
    return bool(_ZERO.fullmatch(text))


def to_count(text: str, line: int) -> int:
    """A count or a node number, as the numbered formats write them."""
    if not (text.isascii() and text.isdigit() and len(text) < 100):
        raise fault(line, f"expected a whole number, found {quoted(text)}")
    return int(text)


def _from_text(text: str, mark: str) -> Decimal | Number:
    if text.isdecimal():
        return int(text)
    if _NUMERAL[mark].fullmatch(text):
        # Unlike a float, a Decimal keeps every digit of a long whole number.
        return Decimal(text.translate(_TO_PYTHON[mark]))
    if _HEX_FLOAT.fullmatch(text):
        return float.fromhex(text)
    if text.lstrip("+-").isalpha():
        return float(text)
    raise ValueError(text)
