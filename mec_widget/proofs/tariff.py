"""Prices in the units that the solvers work in."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.marginal import Marginal
from ..core.prices import Prices

_BUCKETS = 2**15


@dataclass(frozen=True)
class Tariff:
    """Valid prices for the costs of `solvers/cost.py`, at knots that are shares of `top`."""

    knots: Floats
    values: Floats
    top: float
    alpha: float

    def at(self, axis: int, shares: Floats) -> Floats:
        """`numpy.interp`, three times faster: a table says which stretch most masses are in."""
        if shares.size < 2000:
            prices: Floats = np.interp(shares, self.knots, self.values[axis])
            return prices
        x = np.clip(shares, 0, 1).ravel()
        below = self._stretches.take((np.sqrt(x) * _BUCKETS).astype(np.intp))
        unsure = np.flatnonzero(below < 0)
        below[unsure] = np.searchsorted(self.knots[1:-1], x[unsure], side="right")
        x -= self.knots.take(below)
        x *= (np.diff(self.values[axis]) / np.diff(self.knots)).take(below)
        x += self.values[axis].take(below)
        return x.reshape(shares.shape)

    @cached_property
    def _stretches(self) -> Ints:
        """For each bucket of square roots, the knot below it, or -1 if it holds one."""
        holding = (np.sqrt(self.knots[1:-1]) * _BUCKETS).astype(np.intp)
        stretches = np.searchsorted(holding, np.arange(_BUCKETS + 1))
        stretches[holding] = -1
        return stretches

    def published(self, marginals: tuple[Marginal, ...]) -> Prices:
        """The same prices for probabilities, and for the plain costs of `core/prices.py`."""
        top, alpha = max(float(m.probabilities.max()) for m in marginals), self.alpha
        even = self.knots / len(marginals)  # a price in proportion to mass is the same for any cut
        if alpha == 1:
            values = top * (self.values - math.log(top) * even) / math.log(2)
        else:
            values = math.copysign(top**alpha, 1 - alpha) * ((1 - alpha) * self.values + even)
        return Prices(self.knots * top, values, marginals, alpha)
