"""The linear programme for the best prices at given knots, in HiGHS."""

from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Floats, Ints
from ..solvers.deadline import Deadline
from .knots import locate

_PIVOTS = 400  # between looks at the clock
_PATIENCE = 3  # solves in a row in which a cut may be slack before it is dropped


def load_highs() -> Any:
    try:
        import highspy
    except ImportError as error:
        raise ImportError("Proofs need the solver HiGHS: pip install highspy") from error
    return highspy


class Cuts(NamedTuple):
    """Instances of the first condition: g(x + y) ≤ g(x) + g(y) in the marginal `axes`."""

    axes: Ints
    x: Floats
    y: Floats

    def where(self, chosen: np.typing.NDArray[np.bool_]) -> "Cuts":
        return Cuts(self.axes[chosen], self.x[chosen], self.y[chosen])


def joined(*cuts: Cuts) -> Cuts:
    return Cuts(*map(np.concatenate, zip(*cuts, strict=True)))


class Programme:
    """Maximises the prices of the outcomes, under the second condition and the cuts so far.

    Args:
        knots, costs: Shape (K,). The masses, and the cost of a cell of each.
        demand: Shape (k, K). The outcomes of each marginal that fall to each knot.
        centre, reach: Prices stay within `reach` units of `centre`. Without that they swing
            wildly while cuts are missing, and the solves take three times as long.
        power: A mass to this power is the unit of its price, which keeps small masses from
            vanishing in the solver's tolerances.
    """

    def __init__(
        self,
        knots: Floats,
        costs: Floats,
        demand: Floats,
        centre: Floats,
        reach: float,
        power: float,
    ) -> None:
        self._knots, self._power, self._shape = knots, power, demand.shape
        self._units = np.where(knots > 0, knots**power, 0.0)
        self.cuts = Cuts(np.empty(0, np.intp), np.empty(0), np.empty(0))
        self.uses = np.empty(0)  # of each cut, by the fractional coupling that is the dual
        self._idle = np.empty(0, np.intp)
        self._highspy = load_highs()
        self._highs = highs = self._highspy.Highs()
        highs.setOptionValue("output_flag", False)
        highs.setOptionValue("presolve", "off")  # each solve starts from the last one's basis
        highs.setOptionValue("primal_feasibility_tolerance", 1e-9)
        highs.setOptionValue("simplex_iteration_limit", _PIVOTS)

        divisors = np.where(knots > 0, self._units, 1.0)
        middle, columns = (centre / divisors).ravel(), np.arange(demand.size, dtype=np.int32)
        highs.addVars(demand.size, middle - reach, middle + reach)
        highs.changeColsCost(demand.size, columns, -(demand * self._units).ravel())
        starts, cells = columns[:: len(demand)], columns.reshape(demand.shape).T.ravel()
        self._add_rows(costs / divisors, starts, cells, np.ones(demand.size))

    def add(self, cuts: Cuts) -> None:
        count, width = len(cuts.x), len(self._knots)
        below, onward = locate(self._knots, np.stack((cuts.x + cuts.y, cuts.x, cuts.y)))
        signs = np.array([[1.0], [-1.0], [-1.0]]) / self._scale(cuts)
        at = np.concatenate((below, below + 1))
        terms = np.concatenate((signs * (1 - onward), signs * onward)) * self._units[at]
        # A knot can appear in several terms of one cut, and HiGHS wants it once.
        entries, entry_of = np.unique((np.arange(count) * width + at).ravel(), return_inverse=True)
        sums = np.bincount(entry_of, terms.ravel()).astype(float)
        felt = np.abs(sums) > 1e-9
        rows, at = np.divmod(entries[felt], width)
        starts = np.searchsorted(rows, np.arange(count))
        self._add_rows(np.zeros(count), starts, at + width * cuts.axes[rows], sums[felt])
        self.cuts = joined(self.cuts, cuts)
        self._idle = np.append(self._idle, np.zeros(count, np.intp))

    def solve(self, deadline: Deadline) -> Floats | None:
        """The best prices, or None if the time ran out or the solver failed."""
        statuses, status = self._highspy.HighsModelStatus, None
        while status in (None, statuses.kIterationLimit) and not deadline.passed():
            self._highs.run()
            status = self._highs.getModelStatus()
        if status != statuses.kOptimal:
            return None
        solution, first = self._highs.getSolution(), len(self._knots)
        self._idle = np.where(np.array(solution.row_value[first:]) < -1e-7, self._idle + 1, 0)
        kept = self._idle < _PATIENCE
        self.uses = (-np.array(solution.row_dual[first:]) / self._scale(self.cuts))[kept]
        self.cuts, self._idle = self.cuts.where(kept), self._idle[kept]
        prices: Floats = np.reshape(solution.col_value, self._shape) * self._units
        dropped = (first + np.flatnonzero(~kept)).astype(np.int32)
        self._highs.deleteRows(len(dropped), dropped)
        return prices

    def _scale(self, cuts: Cuts) -> Floats:
        return (np.minimum(cuts.x, cuts.y) * (cuts.x + cuts.y)) ** (self._power / 2)

    def _add_rows(self, limits: Floats, starts: Any, columns: Any, values: Floats) -> None:
        lower = np.full(len(limits), -np.inf)
        starts, columns = starts.astype(np.int32), columns.astype(np.int32)
        self._highs.addRows(len(limits), lower, limits, len(values), starts, columns, values)
