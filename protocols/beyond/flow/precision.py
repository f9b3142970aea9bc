"""How fine the fixed-point numbers of a certified flow must be, and which ε that allows."""

from fractions import Fraction
from math import ceil, log2

from congest_actors import InputError, Node, message_bits
from congest_actors.protocols.beyond.epsilon import exact_epsilon

SMALLEST_EPSILON = 1e-6
"""Real weights and demands enter the network with nine digits, so a finer proof could be false."""


def checked_epsilon(epsilon: float) -> float:
    if float(exact_epsilon(epsilon, positive=True)) < SMALLEST_EPSILON:
        raise InputError(
            f"epsilon {epsilon} is too small for the fixed-point precision:"
            f" give {SMALLEST_EPSILON:f} or more"
        )
    return float(epsilon)


def fraction_bits(node: Node, epsilon: float) -> int:
    """The bits after the point, so that the rounding at all nodes together stays below ε."""
    bits = ceil(log2(4 * node.n / min(1, epsilon)))
    # The longest number is a cost: an amount times a length, each of a word.
    needed = message_bits(1 << (2 * node.word_bits + bits))
    if needed > node.bandwidth:
        raise InputError(
            f"epsilon {epsilon} needs fixed-point numbers of {needed} bits, and the bandwidth is"
            f" {node.bandwidth}: give a larger epsilon, or the default bandwidth, which always fits"
        )
    return bits


def clamp(value: int, most: int) -> int:
    return max(-most, min(value, most))


def as_number(value: Fraction) -> float:
    """The nearest float, or the nearest int if that is as near. So it passes no whole number."""
    return round(value) if value.denominator == 1 or abs(value) >= 2**53 else float(value)
