"""The ε of a certified answer."""

from contextlib import suppress
from fractions import Fraction

from congest_actors import InputError


def exact_epsilon(epsilon: float | Fraction, *, positive: bool = False) -> Fraction:
    """As it was written, so that 0.1 is a tenth."""
    with suppress(TypeError, ValueError, OverflowError):
        if (epsilon > 0 and epsilon is not True) if positive else epsilon >= 0:
            return epsilon if isinstance(epsilon, Fraction) else Fraction(repr(float(epsilon)))
    wanted = "positive and finite" if positive else "a finite number from 0"
    raise InputError(f"epsilon must be {wanted}, not {epsilon!r}")
