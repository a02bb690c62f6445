"""Divides the time of `certify` among its tasks, by weighted fair scheduling on one thread.

The *gap* is the entropy of the best coupling less the best lower bound. The tasks narrow it:

- *Pricing* raises the lower bound. It finds *prices*: the dual variables of a linear programme,
  which prove a bound. They are stored at a grid of masses, the *knots* (`pricing.py`).
- *Search* looks for a better coupling by a beam search (`solvers/search.py`).
- *Rounding* does so too, by a beam search that the prices guide (`rounding.py`).
- *Listing* tries to prove an optimum. It lists the sets of outcomes that a better coupling could
  connect (`forests.py`). On small input the method `exact` is tried as well.

Each task is a generator. It does a short piece of work, and yields a result or None.

    until the time is up, or no task is worth running:
        run one piece of the task that has had the least time for its weight
        if that gave valid prices or a better coupling, keep them and pass them to the caller

Rounding and listing need prices, and take the latest. Listing also takes the best coupling, and
starts again when the gap has become much smaller.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..core.entropy import renyi
from ..core.marginal import Marginal
from ..core.prices import Prices, verified_bound
from ..solvers import exact, search
from ..solvers.components import fewest_cells
from ..solvers.cost import best
from ..solvers.deadline import Deadline, now
from ..solvers.problem import Problem, Solution
from . import forests
from .price_grid import PriceGrid
from .pricing import rising_prices
from .rounding import can_round, roundings

SMALLEST_GAIN = 1e-12
"""The least change, in bits, of an entropy or a bound that is not floating-point error."""

_CLOSED_GAP = 1e-6  # bits; below this, only a proof of the optimum is worth more time

# The sets to list fall with about the fourth power of the gap. At this share of the gap that the
# listing started with, a quarter of them are left, so it is faster to start again.
_RESTART_SHARE = 0.7

# Once the optimum is proven, prices serve only to be shown. This many knots are enough for that.
_KNOTS_TO_SHOW = 120

# How many sets `fewest_cells` gets through in a second. It is begun only if it can finish.
_SETS_PER_SECOND = 2**23


@dataclass
class _Task:
    """One kind of work.

    Attributes:
        weight: Its claim on the time, relative to the other tasks.
        pieces: Its generator, or None if it has nothing to do.
        seconds: The time that it has had.
        is_midway: Whether its last piece gave no result, so that a result is still to come.
    """

    weight: float
    pieces: Iterator[PriceGrid | Solution | None] | None = None
    seconds: float = 0.0
    is_midway: bool = False


class Scheduler:
    """Improves on a known solution that is above the first lower bound, the major profile.

    A beam search that is stopped needs up to `finishing_seconds` to complete its coupling. The
    tasks are stopped early enough for that to happen before the deadline.
    """

    def __init__(
        self,
        marginals: tuple[Marginal, ...],
        problem: Problem,
        known: Solution,
        deadline: Deadline,
        finishing_seconds: float,
    ) -> None:
        self._marginals, self._problem = marginals, problem
        beam_count = 2 if can_round(problem) else 1
        self._deadline = deadline.earlier_by(beam_count * finishing_seconds)
        self._solution, self._entropy = known, self._entropy_of(known)
        self._grid: PriceGrid | None = None
        self._bound = 0.0  # proven by those prices
        self._restart_gap = math.inf  # below this, the listing starts again

        # The weights are empirical. Rounding usually finds better couplings than the search, so it
        # gets more time. For two marginals `exact` has only one piece, so its weight matters only
        # for more, where it takes the place of the listing.
        self._exact = _Task(4, self._exact_solutions())
        self._pricing = _Task(3, rising_prices(problem, self._deadline))
        self._search = _Task(1.5, search.wider_beams(problem, self._deadline))
        self._rounding = _Task(4, self._roundings())
        self._listing = _Task(4)

    def results(self) -> Iterator[Prices | Solution]:
        """Yield each verified set of prices, and each coupling that is better or is proven."""
        while not self._deadline.passed():
            self._restart_listing_if_due()
            tasks = [task for task in self._useful_tasks() if task.pieces is not None]
            if not tasks:
                break
            yield from self._run_piece(min(tasks, key=lambda task: task.seconds / task.weight))
        # A beam that the deadline has stopped completes its coupling greedily, which may be best.
        for beam in (self._search, self._rounding):
            if beam.is_midway and self._deadline.passed() and not self._solution.proven:
                yield from self._run_piece(beam)

    @property
    def _gap(self) -> float:
        return self._entropy - self._bound

    def _useful_tasks(self) -> list[_Task]:
        """The tasks worth running. Ties in time go by this order, so pricing precedes rounding."""
        if self._solution.proven:
            has_few_knots = self._grid is None or len(self._grid.knots) < _KNOTS_TO_SHOW
            return [self._pricing] if has_few_knots and self._gap > _CLOSED_GAP else []
        if self._gap > _CLOSED_GAP:
            return [self._exact, self._pricing, self._search, self._rounding, self._listing]
        return [self._exact, self._listing]

    def _restart_listing_if_due(self) -> None:
        if self._solution.proven or self._grid is None or self._gap >= self._restart_gap:
            return
        if forests.can_prove(self._problem):
            self._listing.pieces = forests.prove(
                self._problem, self._grid, self._solution, self._deadline
            )
            if self._gap > _CLOSED_GAP:
                self._restart_gap = _RESTART_SHARE * self._gap
            else:
                self._restart_gap = -math.inf  # never again

    def _run_piece(self, task: _Task) -> Iterator[Prices | Solution]:
        assert task.pieces is not None
        start = now()
        try:
            found = next(task.pieces)
            task.is_midway = found is None
        except StopIteration:
            found, task.pieces, task.is_midway = None, None, False
        task.seconds += now() - start

        if isinstance(found, PriceGrid):
            yield from self._take_prices(found)
        elif found is not None:
            entropy = self._entropy_of(found)
            if found.proven or entropy < self._entropy - SMALLEST_GAIN:
                self._solution, self._entropy = found, entropy
                yield found

    def _take_prices(self, grid: PriceGrid) -> Iterator[Prices]:
        prices = grid.to_prices(self._marginals)
        try:
            self._bound = verified_bound(prices)
        except ValueError:  # floating-point error has made them invalid, so they are not used
            return
        self._grid = grid
        yield prices

    def _entropy_of(self, solution: Solution) -> float:
        return renyi(solution.masses / self._problem.total, self._problem.alpha)

    def _exact_solutions(self) -> Iterator[Solution]:
        """The optimum by the method `exact`, where that is quick or the only way to a proof."""
        problem, outcomes = self._problem, sum(self._problem.sizes)
        if len(problem.sizes) > 2 and exact.can_try_vertices(problem.sizes):
            for found in exact.try_vertices(problem, self._solution):
                # Another task may have found an optimum first.
                yield replace(best(problem, self._solution, found), proven=found.proven)
        if self._solution.proven or len(problem.sizes) > 2 or outcomes > exact.MAX_OUTCOMES:
            return
        if problem.alpha == 0 and 2**outcomes < _SETS_PER_SECOND * self._deadline.left():
            sparsest = fewest_cells(problem, self._deadline)
            if sparsest is not None:
                yield replace(sparsest, proven=True)
                return
        if outcomes <= exact.QUICK_OUTCOMES:
            yield exact.improve(problem, self._solution, deadline=self._deadline)

    def _roundings(self) -> Iterator[Solution | None]:
        """Yield the roundings. This starts at its first turn, after the first prices, if any."""
        if first := self._grid:
            yield from roundings(self._problem, lambda: self._grid or first, self._deadline)
