"""The parameters of the paper's algorithms. Every node is given the same."""

from math import ceil, floor, log, log1p
from numbers import Integral

import attrs

from congest_actors import InputError, Node
from congest_actors.protocols.control.lockstep import log2_ceiling
from congest_actors.protocols.control.stand_ins import uniform

PRESETS = ("default", "paper")
SMALLEST_BETA = 1e-12
PAPER_SHIFT_CONSTANT = 2
"""The paper's c: a shift reaches its cap with probability n^-c."""


def _is_count(value: object) -> bool:
    """The rule of `require_whole`, which a protocol may not import."""
    return isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= 1


def geometric(node: Node, probability: float) -> int:
    """The number of failures before a success."""
    return floor(log1p(-uniform(node)) / log1p(-probability))


@attrs.frozen(kw_only=True)
class Settings:
    """The parameters of the paper's algorithms. They must be the same at all nodes.

    Args:
        beta: The paper's β, from 10⁻¹² to 1/2. Smaller means more steps a level, and fewer levels.
        trials: How many forests to build; ⌈log₂ n⌉ if None.
        preset: "paper" keeps the subroutine invariant and always clusters trees. "default" grows
            the radius far more slowly, which gives much better trees in practice.
    """

    beta: float = 1 / 8
    trials: int | None = None
    preset: str = "default"

    def __attrs_post_init__(self) -> None:
        if not 0 < self.beta <= 1 / 2:
            raise InputError(f"beta must be in (0, 1/2], not {self.beta}")
        if self.beta < SMALLEST_BETA:
            raise InputError(f"beta must be at least {SMALLEST_BETA}, not {self.beta}")
        if self.trials is not None and not _is_count(self.trials):
            raise InputError(f"trials must be a whole number, at least 1, not {self.trials!r}")
        if self.preset not in PRESETS:
            raise InputError(f"unknown preset {self.preset!r}; choose from {', '.join(PRESETS)}")

    @property
    def by_the_paper(self) -> bool:
        return self.preset == "paper"

    def trial_count(self, n: int) -> int:
        return int(self.trials or log2_ceiling(n))

    def growth(self, n: int) -> int:
        """The factor by which the radius R grows from level to level."""
        return 4 * self.shift_cap(n) + 1 if self.by_the_paper else ceil(1 / self.beta)

    def shift_cap(self, n: int) -> int:
        """The paper's (c/β)·ln n."""
        return ceil(PAPER_SHIFT_CONSTANT / self.beta * log(n))

    def draw_shift(self, node: Node) -> int:
        """The paper's δ."""
        shift = geometric(node, self.beta)
        return min(shift, self.shift_cap(node.n)) if self.by_the_paper else shift
