"""`PriceGrid`: prices in the solvers' units, read by linear interpolation with a lookup table.

Each marginal has a price for every mass. The prices of all the outcomes add up to a lower bound on
the cost of any coupling (`core/prices.py` says why). A price function is piecewise linear: it is
stored at a grid of masses, the *knots*, and interpolated between them.

The plain way finds the two knots around a mass by binary search. Searches look up millions of
prices, and that would take most of their time. So the masses are divided into many small bins, and
a table gives the knot below each bin.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.marginal import Marginal
from ..core.prices import Prices

_BINS = 2**15  # about thirty times the most knots, so that few bins hold a knot
_TABLE_FROM = 2000  # masses in one call; for fewer, `numpy.interp` is faster


@dataclass(frozen=True)
class PriceGrid:
    """Valid prices for the cell costs of `solvers/cost.py`.

    Attributes:
        knots: Shape (K,). Masses as shares of the largest outcome, rising from 0 to 1.
        values: Shape (k, K). Each marginal's price at each knot.
        largest_outcome: The mass of that outcome, on the scale of the problem's weights.
        alpha: The order of the entropy.
    """

    knots: Floats
    values: Floats
    largest_outcome: float
    alpha: float

    def at(self, axis: int, shares: Floats) -> Floats:
        """One marginal's prices for these shares: `numpy.interp`, but up to three times faster."""
        values = self.values[axis]
        if shares.size < _TABLE_FROM:
            prices: Floats = np.interp(shares, self.knots, values)
            return prices
        x = np.clip(shares, 0, 1).ravel()
        below = self._knot_below_bin.take(_bin_of(x))
        unsure = np.flatnonzero(below < 0)
        below[unsure] = np.searchsorted(self.knots[1:-1], x[unsure], side="right")
        # value + slope × (x − knot), computed in place to avoid new arrays.
        slopes = np.diff(values) / np.diff(self.knots)
        x -= self.knots.take(below)
        x *= slopes.take(below)
        x += values.take(below)
        return x.reshape(shares.shape)

    @cached_property
    def _knot_below_bin(self) -> Ints:
        """For each bin, the index of the knot below it, or -1 if there is a knot inside it."""
        bins_with_a_knot = _bin_of(self.knots[1:-1])
        below = np.searchsorted(bins_with_a_knot, np.arange(_BINS + 1))
        below[bins_with_a_knot] = -1
        return below

    def to_prices(self, marginals: tuple[Marginal, ...]) -> Prices:
        """The same proof in the public units: probabilities, and the costs of `core/prices.py`.

        The public cost is a positive factor times the solvers' cost, plus a constant times the
        mass. The marginals share that last term equally. Its total is the same however a mass is
        cut, so the prices stay valid.
        """
        largest, alpha = max(float(m.probabilities.max()) for m in marginals), self.alpha
        linear_term = self.knots / len(marginals)
        if alpha == 1:
            values = largest * (self.values - math.log(largest) * linear_term) / math.log(2)
        else:
            factor = math.copysign(largest**alpha, 1 - alpha)
            values = factor * ((1 - alpha) * self.values + linear_term)
        return Prices(self.knots * largest, values, marginals, alpha)


def _bin_of(shares: Floats) -> Ints:
    """The bin of each share. Bins are equal in √mass, because small masses have more knots."""
    return (np.sqrt(shares) * _BINS).astype(np.intp)
