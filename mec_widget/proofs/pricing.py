"""Finds prices: add the cuts that they break until there are none, add knots, and repeat.

Masses are shares of the largest outcome and costs are those of `solvers/cost.py`, which keeps the
programme well scaled at every order.
"""

import math
from collections.abc import Iterator

import numpy as np

from ..core.arrays import Floats
from ..solvers.cost import cell_costs
from ..solvers.deadline import Deadline
from ..solvers.problem import Problem
from .knots import first_knots, refined, shared_out
from .programme import Cuts, Programme, joined
from .tariff import Tariff

_MOST_KNOTS = 1000  # checking takes their square in time and memory
_MOST_PRICES = 30_000  # marginals times knots; past this one solve takes minutes
_REACH = 0.07  # from the last prices, once there are `_MANY_KNOTS` and solves are dear
_MANY_KNOTS = 250
_BEND = 1e-3
_CLOSE = 1e-3  # a solve is over when mending its prices gives up this share of their lead
_ROUNDS = 40  # at one set of knots; about eight are usual
_STALLS = 3  # refinements in a row that gain nothing
_NOISE = 1e-15


def rising_prices(problem: Problem, deadline: Deadline) -> Iterator[Tariff]:
    """The best prices so far, after each set of knots. It ends when they stop rising."""
    k, alpha = len(problem.sizes), problem.alpha
    top = max(float(weights[0]) for weights in problem.weights)
    shares = [weights / top for weights in problem.weights]
    outcomes = np.concatenate(shares)
    knots = first_knots(outcomes, k)
    best = Tariff(knots, np.tile(cell_costs(knots, alpha) / k, (k, 1)), top, alpha)
    carried: list[Cuts] = []
    stalls = 0
    while stalls < _STALLS and k * len(knots) <= _MOST_PRICES and not deadline.passed():
        costs, demand = cell_costs(knots, alpha), np.array([shared_out(knots, s) for s in shares])
        values = np.array([best.at(axis, knots) for axis in range(k)])
        reach = _REACH * max(1, _MANY_KNOTS / len(knots)) ** 2 / max(alpha, 1)
        programme = Programme(knots, costs, demand, values, reach, min(alpha, 1))
        programme.add(joined(*carried, _steps(knots, k)))
        inspector = _Inspector(knots, costs / k, _BEND / alpha if alpha > 1 else 0)
        before = worth = float(np.sum(demand * values))
        for _ in range(_ROUNDS):
            if (proposed := programme.solve(deadline)) is None:
                yield best
                return
            broken, mended, given_up = inspector.inspect(_balanced(proposed, knots, demand))
            if (offer := float(np.sum(demand * mended))) > worth:
                best, worth = Tariff(knots, mended, top, alpha), offer
            if given_up < _CLOSE:
                break
            programme.add(broken)
        yield best

        lead = worth - float(np.sum(demand * costs)) / k
        stalls = stalls + 1 if worth - before <= _CLOSE / 4 * lead + _NOISE else 0
        carried = [programme.cuts]
        if len(knots) < _MOST_KNOTS:
            _, x, y = (each[: len(programme.uses)] for each in programme.cuts)
            uses = np.append(np.tile(programme.uses, 3), np.ones(len(outcomes)))
            knots = refined(knots, np.concatenate((x, y, x + y, outcomes)), uses)


def _balanced(prices: Floats, knots: Floats, demand: Floats) -> Floats:
    """Prices in proportion to mass can pass freely between marginals. Give each an equal total."""
    totals = np.sum(demand * prices, axis=1)
    rates: Floats = (totals - totals.mean()) / (demand[0] @ knots)
    return prices - rates[:, None] * knots


def _steps(knots: Floats, k: int) -> Cuts:
    """Cut each knot down to the one before it, in every marginal."""
    x, y = knots[1:-1], np.diff(knots)[1:]
    return Cuts(np.repeat(np.arange(k), len(x)), np.tile(x, k), np.tile(y, k))


class _Inspector:
    """Tries prices on every cut in which two of x, y and x + y are knots.

    An equal share of the cost is always a valid price, and passes each cut with room to spare. So
    broken prices are mended by mixing enough of it in, and no solver has to be trusted. At high
    orders the cost of small masses is too straight to leave room, so it is bent down a little.
    """

    def __init__(self, knots: Floats, equal_share: Floats, bend: float) -> None:
        self._knots, self._share = knots, equal_share
        self._safe = equal_share + bend * (cell_costs(knots, 1) + math.log(knots[1]) * knots)
        # Entry (i, j) cuts knot j from their sum if i ≤ j, and otherwise from knot i.
        rows, columns = knots[1:, None], knots[1:]
        self._signs = np.where(rows <= columns, 1.0, -1.0)
        self._thirds = rows + self._signs * columns
        room = np.maximum(-self._savings(self._safe), 0) + _NOISE
        self._room = np.where(self._thirds <= 1 + _NOISE, room, np.inf)

    def inspect(self, prices: Floats) -> tuple[Cuts, Floats, float]:
        """The worst cuts of each knot, the mended prices, and the share given up to mend them."""
        knots, each = self._knots[1:], np.arange(len(self._knots) - 1)
        broken, worst = [], 0.0
        for axis, values in enumerate(prices):
            faults = (self._savings(values) - _NOISE) / self._room
            leaders = each * len(each) + faults.argmax(1), faults.argmax(0) * len(each) + each
            entries = np.union1d(*leaders)
            i, j = np.divmod(entries[faults.flat[entries] > _CLOSE / 4], len(each))
            rests = np.where(i <= j, knots[i], knots[i] - knots[j])
            broken.append(Cuts(np.full(len(i), axis), knots[j], rests))
            worst = max(worst, float(faults.flat[entries].max()))
        given_up = worst / (1 + worst)
        mended = (1 - given_up) * prices + given_up * self._safe
        overcharge = np.max((mended.mean(axis=0) - self._share)[1:] / knots, initial=0)
        return joined(*broken), mended - overcharge * self._knots, given_up

    def _savings(self, values: Floats) -> Floats:
        thirds = np.interp(self._thirds, self._knots, values)
        return self._signs * (thirds - values[1:, None]) - values[1:]
