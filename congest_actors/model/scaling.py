"""Real numbers enter the network as integers, multiplied once by a power of ten."""

from collections.abc import Iterable
from decimal import Decimal

SIGNIFICANT_DIGITS = 9


def scale_for(values: Iterable[float]) -> int:
    """The least power of ten that makes all values whole, or gives each nine significant digits.

    It is 1 only if all are whole, so that a scale of 1 means that nothing was rounded.
    """
    decimals = 0
    for value in {value for value in values if value % 1}:
        number = Decimal(repr(value))
        written = -int(number.as_tuple().exponent)
        decimals = max(decimals, 1, min(written, SIGNIFICANT_DIGITS - 1 - number.adjusted()))
    scale: int = 10**decimals
    return scale


def scaled(value: float, scale: int) -> int:
    """`value` in the network's units."""
    # Through the decimal digits, so that 0.1 + 0.2 and 0.3 stay a tie and nothing overflows.
    return value * scale if isinstance(value, int) else round(Decimal(repr(value)) * scale)


def unscaled(value: int, scale: int) -> float:
    """`value` in the user's units; an int if nothing was scaled."""
    return value if scale == 1 else value / scale
