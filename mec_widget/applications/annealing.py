"""Simulated annealing over joint tables, for marginals on which a method does badly.

    take a table M of whole counts, with as many cells as a vertex can have
    give its marginals to the method
    the *gap* is the entropy of the method's coupling, less that of M
    change M a little; keep the change if the gap grows, and at times if it shrinks

The optimum is never needed: M is a coupling of those marginals, so the method is at least the gap
above the optimum. Counts are whole, so rounding makes no ties and breaks none.

The tuning adds three things. The runs start short and grow, so that a slow method or a short
search also finishes some. A run that is far too short for a large shape is followed by one on a
few of its outcomes. And one kind of change adds the difference of two recent tables, as in
differential evolution, which follows the narrow ridges on which ties hold.
"""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..core.checks import Family
from ..core.coupling import TABLE, Coupling
from ..core.entropy import in_family, renyi
from ..core.marginal import Marginal, labels_to_copy
from ..solvers.couple import solve
from ..solvers.deadline import NEVER
from ..solvers.own import MethodError
from ..solvers.problem import Method

_KEPT = 0.998  # the share of the gap that smaller counts must keep
_TOTAL = 1_000_000  # of the counts, while annealing
_STEPS_PER_CELL = 50, 800  # in the first run, and from where runs grow only slowly
_LONGEST_FIRST_RUN = 1_000  # steps
_STEPS_PER_OUTCOME = 500  # that a run needs, to come near the best for its shape
_TEMPERATURES = 0.05, 0.0001  # at the start and the end of a run, as shares of the largest gap
# Hard cases often have an empty outcome. But one that is emptied early is seldom filled again.
_MAY_EMPTY_BELOW = 0.001
_RECENT = 50  # tables from which differences are taken
_FAILURES_AT_FIRST = 20  # a function that fails so often before it works once is taken to be broken
_NO_GAP = 1e-12  # entropies that differ by less differ only by rounding

Cell = tuple[int, ...]


class Case(NamedTuple):
    """A table, the method's coupling of its marginals, and the gap between their entropies.

    A cell may come twice, and a count may be 0. Merging cells could only widen the gap.
    """

    gap: float
    cells: Sequence[Cell]
    counts: Sequence[int]
    coupling: Coupling

    def table(self) -> Coupling:
        cells, which = np.unique(np.array(self.cells, np.intp), axis=0, return_inverse=True)
        masses = np.bincount(which.ravel(), self.counts) / sum(self.counts)
        marginals, alpha = self.coupling.marginals, self.coupling.alpha
        return Coupling(masses[masses > 0], cells[masses > 0], marginals, TABLE, alpha)


class Annealing:
    """One search: first some steps of `annealing`, and then `round`.

    Args:
        like: Marginals of the wanted sizes. The cases get their labels and names.

    Attributes:
        best: The case with the widest gap so far. After `round` it may be a little less wide.
        failure: The first error of a user's function, which names the marginals.
    """

    def __init__(
        self,
        method: Method,
        like: Sequence[Marginal],
        alpha: float,
        family: Family,
        rng: np.random.Generator,
    ) -> None:
        self.best: Case | None = None
        self.failure: MethodError | None = None
        self.calls = self.failures = 0
        self._method, self._like, self._rng = method, like, rng
        self._alpha, self._family = alpha, family
        self._shape = tuple(map(len, like))
        self.size = _most_cells(self._shape)

    @property
    def gap(self) -> float:
        """The widest gap so far, or 0."""
        return self.best.gap if self.best and self.best.gap > _NO_GAP else 0.0

    def annealing(self) -> Iterator[None]:
        """Runs from random tables, without end. It yields after each step."""
        steps = min(_STEPS_PER_CELL[0] * self.size, _LONGEST_FIRST_RUN)
        while True:
            yield from self._run(steps, self._shape)
            side = max(4, steps // (_STEPS_PER_OUTCOME * len(self._shape)))
            if 2 * side < max(self._shape):
                yield from self._run(steps, tuple(min(size, side) for size in self._shape))
            steps += steps if steps < _STEPS_PER_CELL[1] * self.size else steps // 4

    def round(self, seconds: float) -> None:
        """Take the smallest counts that keep nearly all of the gap, if they are found in time."""
        if (best := self.best) is None:
            return
        enough, deadline = _KEPT * best.gap if self.gap else -math.inf, NEVER.within(seconds)
        for total in (*range(2, 100), *(round(100 * 1.05**n) for n in range(180))):
            if deadline.passed():
                return
            case = self._tried(best.cells, _scaled(best.counts, total))
            if case and case.gap >= enough:
                self.best = best = case
                break
        in_order = self._tried(_largest_first(best), best.counts)
        if in_order and in_order.gap >= best.gap - _NO_GAP:  # some methods depend on the order
            self.best = in_order

    def _run(self, steps: int, shape: Cell) -> Iterator[None]:
        """One run from hot to cold, in which the outcomes beyond `shape` stay empty."""
        case, recent = None, deque[Case](maxlen=_RECENT)
        for temperature in np.geomspace(*_TEMPERATURES, steps).tolist():
            cells, counts = (
                self._changed(case, recent, shape) if case else self._random_table(shape)
            )
            is_cold = temperature < _MAY_EMPTY_BELOW
            is_allowed = is_cold or all(map(all, totals_of(cells, counts, shape)))
            tried = self._tried(cells, counts) if is_allowed else None
            if tried and (self.best is None or tried.gap > self.best.gap):
                self.best = tried
            if tried and (case is None or self._accepts(case, tried, temperature)):
                recent.append(case := tried)
            yield

    def _accepts(self, case: Case, tried: Case, temperature: float) -> bool:
        """The Metropolis rule. Its scale follows the gaps, which can be of any size."""
        scale = max(self.gap, abs(case.gap))
        return tried.gap >= case.gap - scale * temperature * self._rng.exponential()

    def _random_table(self, shape: Cell) -> tuple[list[Cell], list[int]]:
        """A table in which every outcome has a cell."""
        cells = _most_cells(shape)
        lines = [self._rng.permutation(cells) % size for size in shape]
        counts = 1 + self._rng.exponential(_TOTAL / cells, cells).astype(int)
        return list(map(tuple, np.transpose(lines).tolist())), counts.tolist()

    def _changed(
        self, case: Case, recent: Sequence[Case], shape: Cell
    ) -> tuple[list[Cell], list[int]]:
        cells, counts = list(case.cells), list[float](case.counts)
        kind, which, size, first, second = self._rng.random(5).tolist()
        i = int(which * len(cells))
        if kind < 0.2:  # move a cell along one axis
            axis = int(first * len(shape))
            cells[i] = (*cells[i][:axis], int(second * shape[axis]), *cells[i][axis + 1 :])
        elif kind < 0.35:  # draw its count anew, or empty it
            mean = _TOTAL / len(cells) * 10**-size
            counts[i] = self._rng.exponential(mean) if first < 0.8 else 0
        elif kind < 0.6 or len(recent) < _RECENT:  # scale its count
            counts[i] *= math.exp(self._rng.normal(0, 0.5 * 10 ** (-2.5 * size)))
        else:
            ahead, behind = (recent[int(each * _RECENT)].counts for each in (first, second))
            factor = 2 * 20**-size
            steps = zip(counts, ahead, behind, strict=True)
            counts = [max(0, count + factor * (a - b)) for count, a, b in steps]
        return cells, _scaled(counts, _TOTAL)

    def _tried(self, cells: Sequence[Cell], counts: Sequence[int]) -> Case | None:
        """The case of a table, unless it is empty or the user's function fails."""
        if not any(counts):
            return None
        sums = totals_of(cells, counts, self._shape)
        marginals = tuple(
            Marginal(np.array(each), labels_to_copy(like), like.name)
            for each, like in zip(sums, self._like, strict=True)
        )
        self.calls += 1
        try:
            coupling = solve(marginals, self._method, self._alpha)
        except MethodError as error:
            self.failures += 1
            self.failure = self.failure or MethodError(f"{error}\nThe counts were {sums}.")
            if self.failures == self.calls == _FAILURES_AT_FIRST:
                raise self.failure from None
            return None
        entropy, ours = (
            in_family(renyi(masses, self._alpha), self._alpha, self._family)
            for masses in (coupling.masses, np.divide(counts, sum(counts)))
        )
        return Case(entropy - ours, cells, counts, coupling)


def totals_of(cells: Sequence[Cell], counts: Sequence[int], shape: Cell) -> list[list[int]]:
    """The counts of a table's marginals."""
    sums = [[0] * size for size in shape]
    for cell, count in zip(cells, counts, strict=True):
        for axis, outcome in enumerate(cell):
            sums[axis][outcome] += count
    return sums


def _most_cells(shape: Cell) -> int:
    """The most cells that a vertex has."""
    return sum(shape) - len(shape) + 1


def _scaled(counts: Sequence[float], total: int) -> list[int]:
    factor = total / (sum(counts) or 1)
    return [round(count * factor) for count in counts]


def _largest_first(case: Case) -> list[Cell]:
    """The cells, after each marginal's outcomes are sorted."""
    orders = (np.argsort(-each.probabilities, kind="stable") for each in case.coupling.marginals)
    ranks = [np.argsort(order).tolist() for order in orders]
    return [tuple(rank[i] for rank, i in zip(ranks, cell, strict=True)) for cell in case.cells]
