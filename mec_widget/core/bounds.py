"""What is proven about a coupling's entropy and about the optimum."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..display.sheet import rounded_down, rounded_up
from .arrays import Floats, descending
from .checks import Family
from .entropy import in_family, renyi, unit
from .majorization import meet_of
from .profile import profile_of
from .scale import SHORTFALL

_ROUNDING = 1e-12  # bits between equal entropies that were summed in different orders


@dataclass(frozen=True)
class Interval:
    """The range in which a true value is proven to lie. The ends are equal when it is known.

    Attributes:
        lower, upper: The two ends.
    """

    lower: float
    upper: float

    def __str__(self) -> str:
        if f"{self.lower:.4f}" == f"{self.upper:.4f}":  # the value is known to these digits
            return f"{self.lower:.4f}"
        return f"{rounded_down(self.lower)} to {rounded_up(self.upper)}"

    def __repr__(self) -> str:
        return f"Interval(lower={self.lower:.6g}, upper={self.upper:.6g})"


@dataclass(frozen=True)
class Bounds:
    """A coupling's entropy among the bounds on the optimum: meet ≤ profile ≤ lower ≤ value.

    Attributes:
        meet: The paper's lower bound, the entropy of the marginals' meet.
        profile: The entropy of the major profile, a tighter lower bound. It is not the weaker
            bound that Compton et al. call the profile.
        lower: The best proven lower bound: `value` if `optimal`, and otherwise `profile` or,
            after `certify`, the price bound.
        value: The entropy of this coupling.
        ceiling: The paper's guarantee. The optimum and the methods `cgv`, `search`, `exact` and
            `auto` never exceed it; other methods and your own tables may.
        optimal: Whether this coupling is proven to have the least entropy at this order: by
            `exact` (which `auto` tries on small input), by `certify`, or by meeting the major
            profile.
        alpha: The order of all these entropies.
        family: Their family, "renyi" or "tsallis".
    """

    meet: float
    profile: float
    lower: float
    value: float
    ceiling: float
    optimal: bool
    alpha: float
    family: Family

    @property
    def gap(self) -> float:
        """How far above the optimum this coupling can be."""
        return self.value - self.lower

    @property
    def unit(self) -> str:
        """What the figures are measured in, such as "bits"."""
        return unit(self.alpha, self.family)

    def __repr__(self) -> str:
        names = ("meet", "lower", "value", "ceiling")
        figures = ", ".join(f"{name}={getattr(self, name):.6f}" for name in names)
        gap = f"gap={self.gap:.6f}" if self.optimal or self.gap >= 1e-6 else "gap<0.000001"
        return f"Bounds({figures}, {gap}, optimal={self.optimal}, unit={self.unit!r})"


class BoundingDistributions:
    """The distributions that bound every coupling of some marginals, each computed once."""

    def __init__(self, marginals: Sequence[Floats]) -> None:
        self._marginals = marginals
        self.depth = (len(marginals) - 1).bit_length()  # ceil(log2 k), in bits

    @cached_property
    def meet(self) -> Floats:
        return meet_of(self._marginals)

    @cached_property
    def profile(self) -> Floats:
        return profile_of(self._marginals)

    def bounds(
        self, masses: Floats, alpha: float, family: Family, proven: bool, priced: float = 0.0
    ) -> Bounds:
        """The bounds around a coupling.

        It is `proven` if a solver has shown it to be optimal. `priced` is a price bound at this
        order. Such a bound is rounded down, so it can equal the value only at order 0, where it
        is a whole number of cells.
        """
        value = renyi(masses, alpha)
        # Equal entropies that were summed in different orders can differ in the last digit.
        meet = min(renyi(self.meet, alpha), value)
        profile = min(max(renyi(self.profile, alpha), meet), value)
        has_fewest_cells = alpha == 0 and priced >= value
        optimal = proven or has_fewest_cells or self._is_attained(masses, alpha, value - profile)
        lower = value if optimal else min(max(profile, priced), value)
        figures = (meet, profile, lower, value, meet + self.depth)
        meet, profile, lower, value, ceiling = (in_family(x, alpha, family) for x in figures)
        return Bounds(meet, profile, lower, value, ceiling, optimal, alpha, family)

    def _is_attained(self, masses: Floats, alpha: float, gap: float) -> bool:
        """Whether the masses reach the profile's entropy.

        A gap of zero is no proof: at high orders the small cells vanish in rounding. Between 0
        and infinity entropy is strictly Schur-concave, so the masses themselves must agree.
        """
        if gap > _ROUNDING:
            return False
        return alpha in (0, math.inf) or same_masses(masses, self.profile)


def same_masses(first: Floats, second: Floats) -> bool:
    """Whether two sets of cells have the same masses, up to rounding, in any order."""
    return len(first) == len(second) and np.allclose(
        descending(first), descending(second), rtol=4 * SHORTFALL, atol=0
    )
