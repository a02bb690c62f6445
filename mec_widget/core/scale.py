"""Puts marginals on a common scale on which floating point keeps their ties.

0.1 + 0.2 is not 0.3 in floats, and the difference would become a cell of mass 5e-17. Order 0
counts every cell, however small, so entropies of small orders would be wrong and lower bounds
false. Two things prevent this. Probabilities that are all multiples of one fraction (hundredths,
counts, sixths) are turned into whole numbers, on which float arithmetic is exact. Anything else is
compared with a tolerance that is relative to each outcome, so a mass of 1e-30 is never mistaken
for rounding.
"""

import math
from collections.abc import Sequence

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
_ONE_BY_ONE = 16  # so few entries are quicker without numpy, and mostly decide the matter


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
    for unchecked in marginals:
        while len(unchecked):
            for value in unchecked[:_ONE_BY_ONE].tolist():
                if value > _NEGLIGIBLE and not _is_whole(value * total):
                    total = math.lcm(total, _denominator(value))
                    if total > _MAX_TOTAL or not _is_whole(value * total):
                        return None
            unchecked = _not_whole(unchecked[_ONE_BY_ONE:], total)
    return total


def _denominator(value: float) -> int:
    """The denominator of the last convergent of its continued fraction that is within the limit.

    By Legendre's theorem, a fraction within the limit and within rounding of it is a convergent.
    """
    numerator, rest = value.as_integer_ratio()
    before, denominator = 1, 0
    while rest:
        following = numerator // rest * denominator + before
        if following > _MAX_DENOMINATOR:
            break
        numerator, rest, before, denominator = rest, numerator % rest, denominator, following
    return denominator


def _is_whole(scaled: float) -> bool:
    """Whether it is no further from a whole number than rounding explains."""
    return abs(scaled - round(scaled)) <= _ROUNDING * scaled


def _not_whole(p: Floats, total: int) -> Floats:
    """The entries that are not negligible, and for which `_is_whole` fails at this total."""
    if len(p) == 0:
        return p
    scaled = p * total
    return p[(np.abs(scaled - np.rint(scaled)) > _ROUNDING * scaled) & (p > _NEGLIGIBLE)]
