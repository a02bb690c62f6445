"""What every method is given, and what it returns."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from ..core.arrays import Floats, Ints, ranked
from ..core.marginal import Marginal
from ..core.scale import SHORTFALL, TOLERANCE, common_scale


@dataclass(frozen=True)
class Problem:
    """Marginals made ready for a solver.

    Attributes:
        weights: Each marginal's positive masses, largest first. A position here is a *rank*.
        outcomes: For each marginal, the caller's index of each rank.
        total: What each marginal's weights sum to, up to rounding. It need not be 1.
        tolerance: What remains of an outcome is rounding if it is at most this share of its
            weight. With 0, and whole weights up to 2^53, solvers are exact.
        alpha: The order of the entropy to minimise.
        time_limit: Seconds that a solver may take, if the caller gave any.
        progress: Whether a long run may print its progress.
        marginals: As the caller gave them, for a method that needs their labels or their zeros.
            Empty if there are only weights.
    """

    weights: tuple[Floats, ...]
    outcomes: tuple[Ints, ...]
    total: float
    tolerance: float = TOLERANCE
    alpha: float = 1.0
    time_limit: float | None = None
    progress: bool = False
    marginals: tuple[Marginal, ...] = ()

    @classmethod
    def of_weights(
        cls, weights: Sequence[Floats], total: float, tolerance: float, **fields: Any
    ) -> Self:
        """Rank weights that are in the caller's order and may hold zeros."""
        in_order, outcomes = zip(*map(ranked, weights), strict=True)
        return cls(in_order, outcomes, total, tolerance, **fields)

    @classmethod
    def of(cls, probabilities: Sequence[Floats]) -> Self:
        """Rank probabilities, after scaling them to whole numbers where that is possible."""
        return cls.of_weights(*common_scale(probabilities), TOLERANCE)

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(map(len, self.weights))

    def shares(self, masses: Floats) -> Floats:
        """Masses on the problem's scale as probabilities. It may be the same array."""
        return masses if self.total == 1 else masses / self.total

    def indices(self, ranks: Ints) -> Ints:
        """Translate cells from ranks to the caller's order."""
        indices = np.empty(ranks.shape, np.intp, order="F")
        for axis, outcomes in enumerate(self.outcomes):
            # No rank is out of range. The default mode would check that on a copy, which is slow.
            outcomes.take(ranks[:, axis], out=indices[:, axis], mode="clip")
        return indices


@dataclass(frozen=True)
class Solution:
    """Distinct cells with positive masses, on the problem's scale.

    `ranks` has shape (cells, k). `proven` means optimal at the problem's order.
    """

    masses: Floats
    ranks: Ints
    proven: bool = False


@dataclass(frozen=True)
class Method:
    """A way of coupling, as listed in the registry.

    Attributes:
        name: The value of `couple`'s argument `method`.
        title: Its entry in the widget's menu.
        solve: The solver.
        most_cells: The most cells that it can make from marginals of these sizes.
        refusal: Why it does not take marginals of these sizes, or None if it does.
        costly: Whether it is too slow to run at every step of a drag, even on small input.
        label_refusal: Why it does not take marginals with these labels, or None if it does.
        rescaled: Whether its problem is put on whole numbers where that is possible.
        in_steps: For a costly one, `solve` as a generator. It yields the best coupling so far
            about every hundredth of a second, and the result last.
    """

    name: str
    title: str
    solve: Callable[[Problem], Solution]
    most_cells: Callable[[Sequence[int]], int] = sum
    refusal: Callable[[Sequence[int]], str | None] = lambda sizes: None
    costly: bool = False
    label_refusal: Callable[[Sequence[Marginal]], str | None] = lambda marginals: None
    rescaled: bool = True
    in_steps: Callable[[Problem], Iterator[Solution]] | None = None


def last(steps: Iterator[Solution]) -> Solution:
    """Run a solver's steps to their end."""
    return deque(steps, maxlen=1).pop()


def with_leftovers(
    problem: Problem, masses: Floats, ranks: Ints, unplaced: Sequence[Floats] | None = None
) -> Solution:
    """Finish a coupling that stopped when one marginal ran out.

    Totals agree only within rounding, so outcomes far below that (1e-30, say) may still lack
    their mass. Each gets a cell with the largest outcome of every other marginal, for which so
    little extra mass is only rounding. `unplaced` is what each outcome lacks, if the solver knows.
    `masses` may be changed in place.
    """
    all_masses, all_ranks = [masses], [ranks]
    for axis, weights in enumerate(problem.weights):
        own_ranks = ranks[:, axis]
        if unplaced:
            lacking = unplaced[axis]
        else:
            lacking = weights - np.bincount(own_ranks, masses, len(weights))
        short = lacking > SHORTFALL * weights
        if not np.count_nonzero(short):  # on a short array, that is quicker than `any`
            continue
        # An outcome that already has a cell with the largest ones (rank 0) adds to that cell.
        other_ranks_are_zero = ranks.sum(axis=1) == own_ranks
        cells = np.flatnonzero(short[own_ranks] & other_ranks_are_zero)
        masses[cells] += lacking[own_ranks[cells]]
        short[own_ranks[cells]] = False
        # The others get a new cell.
        added = np.zeros((np.count_nonzero(short), len(problem.weights)), dtype=ranks.dtype)
        added[:, axis] = np.flatnonzero(short)
        all_masses.append(lacking[short])
        all_ranks.append(added)
    if len(all_masses) == 1:
        return Solution(masses, ranks)
    return Solution(np.concatenate(all_masses), np.concatenate(all_ranks))
