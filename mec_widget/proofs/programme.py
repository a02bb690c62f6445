"""The linear programme for the best prices at given knots, as a model in the solver HiGHS.

A *cell* is one entry of a coupling, and its *cost* is its term in the entropy. Each marginal has a
*price* g(x) for a mass x. Under the two constraints below, no coupling costs less than the total
price of the outcomes, so that total is a lower bound on the entropy. The variables are the prices
at a grid of masses, the *knots*. Between knots a price is interpolated linearly.

    maximise the total price of all the outcomes, subject to
    1. for each *cut* of a mass into x and y, in each marginal: g(x + y) ≤ g(x) + g(y)
    2. at each knot x: the sum of the marginals' g(x) is at most the cost of a cell of mass x

There are too many cuts to list, so the caller adds those that the last solution violates, and
solves again (constraint generation). For speed, each solve starts from the last one's basis, cuts
that stay slack are dropped, and prices stay near the last valid ones (a trust region). Variables
and rows are scaled so that small masses do not vanish in the solver's tolerances.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats, Ints
from ..solvers import highs
from ..solvers.deadline import Deadline
from .knots import locate

_FEASIBILITY_TOLERANCE = 1e-9  # stricter than HiGHS's default, since violations cost some bound
_SMALLEST_COEFFICIENT = 1e-9  # HiGHS ignores smaller ones
_SLACK = 1e-7  # a cut that holds by more than this is not shaping the solution
_SLACK_SOLVES = 3  # a cut is dropped when it has been slack in this many solves in a row


class Cuts(NamedTuple):
    """Constraints of the first kind. Cut i is in marginal axes[i], with parts x[i] and y[i]."""

    axes: Ints
    x: Floats
    y: Floats

    def where(self, chosen: NDArray[np.bool_] | slice) -> "Cuts":
        return Cuts(self.axes[chosen], self.x[chosen], self.y[chosen])


def joined(*cuts: Cuts) -> Cuts:
    return Cuts(*map(np.concatenate, zip(*cuts, strict=True)))


class Programme:
    """The programme with the cuts added so far.

    Column axis * K + j is one marginal's price at knot j. The first K rows are the constraints of
    the second kind, and the cuts follow.

    Args:
        knots, costs: Shape (K,). The masses, and the cost of a cell of each.
        counts: Shape (k, K). How many of each marginal's outcomes each knot stands for.
        centre, radius, power: The trust region. The price of a mass x stays within
            `radius * x**power` of `centre`, which has shape (k, K). Without it, prices change
            widely while cuts are missing, and the solves take three times as long.

    Attributes:
        cuts: The cuts that are in the programme now.
        uses: The dual values of the cuts that the last solve kept, which come first in `cuts`.
            The dual solution is like a coupling that may cut a mass a fractional number of times,
            and this is that number for each cut.
    """

    def __init__(
        self,
        knots: Floats,
        costs: Floats,
        counts: Floats,
        centre: Floats,
        radius: float,
        power: float,
    ) -> None:
        self._knots, self._power, self._shape = knots, power, counts.shape
        self._units = np.where(knots > 0, knots**power, 0.0)
        self.cuts = Cuts(np.empty(0, np.intp), np.empty(0), np.empty(0))
        self.uses = np.empty(0)
        self._slack_solves = np.empty(0, np.intp)  # for each cut
        # Presolving would discard the last basis.
        self._model = highs.new_model(
            presolve="off", primal_feasibility_tolerance=_FEASIBILITY_TOLERANCE
        )

        divisors = np.where(knots > 0, self._units, 1.0)
        columns = np.arange(counts.size, dtype=np.int32)
        middle = (centre / divisors).ravel()
        self._model.addVars(counts.size, middle - radius, middle + radius)
        objective = -(counts * self._units).ravel()  # negated, because HiGHS minimises
        self._model.changeColsCost(counts.size, columns, objective)

        # Row j adds up the k prices at knot j.
        columns_by_knot = columns.reshape(counts.shape).T.ravel()
        row_starts = np.arange(0, counts.size, len(counts))
        self._add_rows(costs / divisors, row_starts, columns_by_knot, np.ones(counts.size))

    def add(self, cuts: Cuts) -> None:
        """Add the row g(x + y) − g(x) − g(y) ≤ 0 for each cut."""
        cut_count, knot_count = len(cuts.x), len(self._knots)
        # Each of the three prices is interpolated between two knots, which gives six terms a cut.
        below, fraction = locate(self._knots, np.stack((cuts.x + cuts.y, cuts.x, cuts.y)))
        signs = np.array([[1.0], [-1.0], [-1.0]]) / self._row_scales(cuts)
        term_knots = np.concatenate((below, below + 1))
        terms = np.concatenate((signs * (1 - fraction), signs * fraction)) * self._units[term_knots]

        # A knot can be in several terms of one cut. HiGHS wants it once, so those are added up.
        term_entries = (np.arange(cut_count) * knot_count + term_knots).ravel()
        entries, entry_of_term = np.unique(term_entries, return_inverse=True)
        coefficients = np.bincount(entry_of_term, terms.ravel()).astype(float)
        large_enough = np.abs(coefficients) > _SMALLEST_COEFFICIENT
        rows, entry_knots = np.divmod(entries[large_enough], knot_count)

        row_starts = np.searchsorted(rows, np.arange(cut_count))
        columns = cuts.axes[rows] * knot_count + entry_knots
        self._add_rows(np.zeros(cut_count), row_starts, columns, coefficients[large_enough])
        self.cuts = joined(self.cuts, cuts)
        self._slack_solves = np.append(self._slack_solves, np.zeros(cut_count, np.intp))

    def solve(self, deadline: Deadline) -> Floats | None:
        """The best prices, with shape (k, K), or None if the time ran out.

        Raises:
            HighsError: If the solver fails.
        """
        if not highs.run(self._model, deadline):
            return None
        solution, first_cut = self._model.getSolution(), len(self._knots)
        is_slack = np.array(solution.row_value[first_cut:]) < -_SLACK
        self._slack_solves = np.where(is_slack, self._slack_solves + 1, 0)
        self.uses = -np.array(solution.row_dual[first_cut:]) / self._row_scales(self.cuts)
        prices: Floats = np.reshape(solution.col_value, self._shape) * self._units
        self._keep_only(self._slack_solves < _SLACK_SOLVES)
        return prices

    def _keep_only(self, kept: NDArray[np.bool_]) -> None:
        self.cuts, self.uses = self.cuts.where(kept), self.uses[kept]
        self._slack_solves = self._slack_solves[kept]
        dropped_rows = (len(self._knots) + np.flatnonzero(~kept)).astype(np.int32)
        self._model.deleteRows(len(dropped_rows), dropped_rows)

    def _row_scales(self, cuts: Cuts) -> Floats:
        """The divisor of each cut's row: the geometric mean of its smallest and largest unit."""
        return (np.minimum(cuts.x, cuts.y) * (cuts.x + cuts.y)) ** (self._power / 2)

    def _add_rows(self, upper: Floats, starts: Any, columns: Any, values: Floats) -> None:
        """Add rows that have only an upper limit, given in compressed sparse row form."""
        lower = np.full(len(upper), -np.inf)
        starts, columns = starts.astype(np.int32), columns.astype(np.int32)
        self._model.addRows(len(upper), lower, upper, len(values), starts, columns, values)
