"""`Prices`: a lower bound on every coupling, and the check of its proof.

Let f be the cost of a cell, so that the least sum of f is the least entropy. Give each marginal a
price g(x) for a mass x, such that

1. cutting a mass never lowers its price: g(x + y) ≤ g(x) + g(y);
2. no cell costs less than its prices: the sum of the marginals' g(x) is at most f(x).

A coupling cuts each outcome into cells, so it costs at least the prices of all the outcomes.
Nothing here knows how the prices were found.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..display.sheet import rounded_down
from ..errors import InputError
from .arrays import Floats, ReadOnlyArrays
from .checks import check_list, check_real
from .entropy import entropy_name
from .marginal import Marginal, as_marginals
from .piecewise import ERROR, evaluate, knot_pairs, least_between
from .positions import position_of

_ROUNDING = 2.0**-44  # the bound also holds if each probability is off by this share: 256 ulps
_UNDERFLOW = 1e-300  # more than any result can lose by being too small for a float
_LARGEST_PRICE = 1e100  # far from overflow
_MOST_CUTS = 10**9  # marginals times knots squared: well under a minute of checking

# As shares of the cost of a large cell:
_ALLOWED = 2.0**-40  # a failure that counts as rounding; `certify`'s are about 1e-15
_UNSEEN = 1e-6  # a failure that the rounding of very large prices may hide


def cost(masses: Floats, alpha: float) -> Floats:
    """f(x): −x log₂ x at order 1, x^α below it and −x^α above. It is concave, and f(0) = 0."""
    x = np.where(masses > 0, masses, 1.0)
    costs = -x * np.log2(x) if alpha == 1 else math.copysign(1, 1 - alpha) * x**alpha
    return np.where(masses > 0, costs, 0.0)


@dataclass(frozen=True, eq=False, repr=False)
class Prices(ReadOnlyArrays):
    """The proof of a lower bound, as held in `Coupling.certificate`. Immutable.

    To check prices from elsewhere, make `Prices(knots, values, marginals, alpha)` and call
    `verify`. It keeps float64 copies of the arrays or lists that it is given.

    Attributes:
        knots: Shape (K,). Masses that rise from 0 to the largest outcome of all.
        values: Shape (k, K). Each marginal's price at each knot; between knots it is linear.
        marginals: The k marginals.
        alpha: The one order at which the bound holds.
    """

    knots: Floats
    values: Floats
    marginals: tuple[Marginal, ...]
    alpha: float

    def __post_init__(self) -> None:
        marginals = tuple(check_list("The marginals of Prices", self.marginals))
        if not all(isinstance(marginal, Marginal) for marginal in marginals):
            marginals = as_marginals(marginals)
        object.__setattr__(self, "marginals", marginals)
        object.__setattr__(self, "knots", _as_floats("knots", self.knots))
        object.__setattr__(self, "values", _as_floats("values", self.values))
        object.__setattr__(self, "alpha", check_real("The order alpha", self.alpha))
        super().__post_init__()

    def price(self, axis: int | str, masses: ArrayLike) -> Floats:
        """What one marginal, given by position or name, charges for each of the masses.

        The unit is that of a cell's cost: −x log₂ x at order 1, x^α below it and −x^α above.
        Masses run from 0 to the largest outcome.
        """
        axis = position_of("marginal", axis, [marginal.name for marginal in self.marginals])
        x = np.asarray(masses, dtype=float)
        if not np.all((x >= 0) & (x <= self.knots[-1] * (1 + _ROUNDING))):
            raise InputError(
                f"Only masses from 0 to the largest outcome, {self.knots[-1]:.6g}, have a price."
            )
        prices: Floats = np.interp(x, self.knots, self.values[axis])
        return prices

    def verify(self) -> float:
        """Check both conditions, and return the Rényi entropy in bits that no coupling is below.

        A condition may fail by rounding. The worst such failure is taken off the bound. The bound
        also holds if each probability is wrong by 2⁻⁴⁴ of itself. The check uses plain numpy and
        trusts no solver. Its time grows as the marginals times the square of the knots.

        Raises:
            ValueError: If the prices prove nothing. It names a mass at which they fail. That is so
                if a condition fails by more than about 10⁻¹² of a large cell's cost, or if the
                prices are so large that rounding could hide a failure of 10⁻⁶.
        """
        self._check_form()
        shortfall = self._check_cuts() + self._check_cells()
        shortfall += _UNDERFLOW * (1 + np.abs(self.values).max()) * len(self.marginals)
        prices = []
        for marginal, g in zip(self.marginals, self.values, strict=True):
            masses = np.sort(marginal.probabilities)
            prices.append(least_between(self.knots, g, masses * (1 - 2 * _ROUNDING), masses))
        # Some optimum is a vertex. It has fewer cells than there are outcomes in all, and each
        # marginal is cut fewer times than that.
        outcomes = sum(map(len, prices))
        total = math.fsum(np.append(np.concatenate(prices), -outcomes * shortfall))
        return _entropy_of(total, self.alpha)

    def _check_form(self) -> None:
        knots, values = self.knots, self.values
        if not (
            0 <= self.alpha < math.inf
            and knots.ndim == 1
            and values.shape == (len(self.marginals), len(knots))
            and values.size > 0
            and np.all(np.abs(values) <= _LARGEST_PRICE)
            and not values[:, 0].any()
            and knots[0] == 0
            and np.all(knots[1:] > knots[:-1])
            and max(m.probabilities.max() for m in self.marginals) <= knots[-1] <= 1
        ):
            raise InputError(
                "These prices prove nothing: they need a finite order, knots that rise from 0 to "
                "the largest outcome, and for each marginal a finite price at each, 0 at the "
                f"first and none larger in size than {_LARGEST_PRICE:g}."
            )
        if values.size * len(knots) > _MOST_CUTS:
            most = math.isqrt(_MOST_CUTS // len(values))
            raise InputError(
                f"Prices for {len(values):,} marginals can be checked at up to {most:,} knots, "
                f"not {len(knots):,}. Use fewer knots."
            )

    def _check_cuts(self) -> float:
        """Condition 1. Returns the most that one cut can lower a price, summed over marginals.

        g(x + y) − g(x) − g(y) is linear between the lines on which x, y or x + y is a knot, so
        it is greatest where two of them are.
        """
        knots, worst = self.knots, np.zeros(len(self.marginals))
        for sign, i, j, places in knot_pairs(knots):
            for axis, g in enumerate(self.values):
                third, size = evaluate(g, *places)
                # With sign 1 the third mass is the one that is cut; with sign -1, knot i is.
                saved = sign * (third - g[i]) - g[j]
                errors = ERROR * (size + np.abs(g[i]) + np.abs(g[j]))
                if (at := self._failure(saved, errors)) is not None:
                    x = knots[j[at]]
                    y = knots[i[at]] if sign == 1 else knots[i[at]] - x
                    raise InputError(
                        f"These prices prove nothing: in {self.marginals[axis].name!r}, cutting a "
                        f"mass into {max(x, y):.6g} and {min(x, y):.6g} lowers its price by "
                        f"{saved[at]:.3g}."
                    )
                worst[axis] = max(worst[axis], (saved + errors).max())
        return float(worst.sum())

    def _check_cells(self) -> float:
        """Condition 2. Returns the most that a cell can cost less than its prices.

        Between knots the prices are linear and the cost is concave, so the knots are enough.
        """
        costs = cost(self.knots, self.alpha)
        charged = np.array([math.fsum(column) for column in self.values.T])
        excess, errors = charged - costs, ERROR * (np.abs(charged) + np.abs(costs))
        if (at := self._failure(excess, errors)) is not None:
            raise InputError(
                f"These prices prove nothing: a cell of mass {self.knots[at]:.6g} costs "
                f"{excess[at]:.3g} less than its prices."
            )
        return float((excess + errors).max())

    def _failure(self, faults: Floats, errors: Floats) -> int | None:
        """The index of a fault too large to be rounding, or None. `errors` bounds each error."""
        # A rounding error in x is α times as large in x^α.
        allowed = _ALLOWED * max(self.alpha, 1) * self._typical_cost
        if (faults - errors).max() > allowed + _UNDERFLOW:
            return int(np.argmax(faults - errors))
        if (faults + errors).max() > _UNSEEN * self._typical_cost + _UNDERFLOW:
            raise InputError(
                "These prices prove nothing: they are so much larger than the costs of cells "
                "that rounding hides whether they meet the conditions."
            )
        return None

    @cached_property
    def _typical_cost(self) -> float:
        return float(np.abs(cost(self.knots[-1] * np.array([0.5, 1]), self.alpha)).max())

    @cached_property
    def _bound(self) -> float:
        return self.verify()

    def __repr__(self) -> str:
        try:
            bound = rounded_down(self._bound, 6)
            claim = f"{entropy_name(self.alpha, 'renyi')} is at least {bound} bits"
        except ValueError:
            claim = "not valid"
        return f"<Prices for {len(self.marginals)} marginals at {len(self.knots)} knots: {claim}>"


def verified_bound(prices: Prices) -> float:
    """`prices.verify()`, which is run only the first time that it is asked for."""
    return prices._bound


def _as_floats(what: str, given: ArrayLike) -> Floats:
    """A float64 copy, so that the check has one precision and the caller's array stays theirs."""
    try:
        if not np.iscomplexobj(given):
            with np.errstate(over="ignore"):
                return np.array(given, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"The {what} of Prices must be an array of real numbers that floats can hold.")


def _entropy_of(total: float, alpha: float) -> float:
    """The Rényi entropy of cells whose costs have this total, rounded down.

    The total is for cells that were all scaled down by `_ROUNDING`, to keep them within the knots.
    From order 1 up that can raise their entropy, so the rise is taken off again.
    """
    if alpha == 0:
        return math.log2(max(math.ceil(total), 1))
    if alpha == 1:
        bits = total - 2 * _ROUNDING
    elif alpha < 1:
        bits = math.log2(max(total, 1)) / (1 - alpha)
    else:
        bits = (-math.log2(-total) - 2 * _ROUNDING * alpha) / (alpha - 1) if total < 0 else 0.0
    return max(0.0, bits * (1 - ERROR))
