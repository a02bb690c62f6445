"""Puts marginals on a common scale on which floating point keeps their ties.

0.1 + 0.2 is not 0.3 in floats, and the difference would become a cell of mass 5e-17. Order 0
counts every cell, however small, so entropies of small orders would be wrong and lower bounds
false. Two things prevent this. Probabilities that are all multiples of one fraction (hundredths,
counts, sixths) are turned into whole numbers, on which float arithmetic is exact. Anything else is
compared with a tolerance that is relative to each outcome, so a mass of 1e-30 is never mistaken
for rounding.
"""

import functools
import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from .arrays import Floats

TOLERANCE = 2.0**-46
"""What remains of an outcome is rounding if it is at most this share of it (64 ulps).

All that is dropped from one marginal is then under 1.5e-14, far inside the promised 1e-12.
"""

SHORTFALL = 2.0**-30
"""The share of its mass that an outcome may lack when the other marginals run out first.

Totals agree only to about 1e-16, and the last outcome to be placed lacks the difference.
"""

_ROUNDING = 2.0**-50  # how far a float that was meant as a fraction may be from it: 4 ulps
_MAX_DENOMINATOR = 2**24  # beyond this most floats are within rounding of some fraction
_MAX_TOTAL = 2**40  # keeps a whole unit well above TOLERANCE times any outcome
_NEGLIGIBLE = 2.0**-53  # too small to show in a sum of 1, so it does not affect the unit


def common_scale(marginals: Sequence[Floats]) -> tuple[list[Floats], float]:
    """Return the marginals as weights, and the total that each of them sums to.

    >>> common_scale([np.array([0.7, 0.2, 0.1]), np.array([0.75, 0.25])])
    ([array([14.,  4.,  2.]), array([15.,  5.])], 20.0)
    """
    total = _common_denominator(marginals)
    if total is not None:
        weights = [np.where(p > _NEGLIGIBLE, np.rint(p * total), p * total) for p in marginals]
        if all(abs(w.sum() - total) <= _ROUNDING * total for w in weights):
            return weights, float(total)
    return list(marginals), 1.0


def _common_denominator(marginals: Sequence[Floats]) -> int | None:
    total = 1
    for p in marginals:
        not_whole = p[:1]  # input that is not made of fractions mostly shows it at once
        while len(not_whole):
            value = float(not_whole[0])
            if value > _NEGLIGIBLE:
                total = math.lcm(total, _denominator(value))
                if total > _MAX_TOTAL or _is_not_whole(value, total):
                    return None
            not_whole = p[_is_not_whole(p, total) & (p > _NEGLIGIBLE)]
    return total


@functools.lru_cache(maxsize=64)  # each method and bound asks again for the same marginals
def _denominator(value: float) -> int:
    return Fraction(value).limit_denominator(_MAX_DENOMINATOR).denominator


def _is_not_whole(p: Floats | float, total: int) -> np.typing.NDArray[np.bool_]:
    """Whether p times the total is further from a whole number than rounding explains."""
    scaled = p * total
    return np.asarray(np.abs(scaled - np.rint(scaled)) > _ROUNDING * scaled)
