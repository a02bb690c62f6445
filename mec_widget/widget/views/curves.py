"""The entropies along one bar's whole range. `sweep.py` shows them.

A drag rescales the other outcomes in proportion, so it moves the marginals along one segment. The
curves belong to that segment, and are computed once for it.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from ...core.arrays import Floats
from ...core.coupling import Coupling
from ...core.entropy import renyi
from ...core.marginal import Marginal, same_marginals
from ...solvers import exact
from ...solvers.registry import METHODS
from ...teaching.comparison import Comparison
from .. import sliders
from ..job import LONGEST_STEP, Job
from ..state import State

MOST_SEARCHED = 24
"""Outcomes in all. With more, the best found is the better of greedy and the paper's method."""

_SAME = 1e-9  # two values of the bar, or as a share two probabilities, that count as equal
_LEAST_DIP = 0.002  # bits under the line between the points on either side
_MOST_DIPS = 50


@dataclass(frozen=True)
class Segment:
    """The marginals that a drag of one bar can reach from `start`."""

    start: tuple[Marginal, ...]
    axis: int
    index: int
    locked: frozenset[int]

    @classmethod
    def of(cls, state: State) -> Self:
        axis, index = state.swept
        return cls(state.marginals, axis, index, frozenset(i for a, i in state.locked if a == axis))

    @property
    def value(self) -> float:
        return float(self.start[self.axis].probabilities[self.index])

    @property
    def end(self) -> float:
        return sliders.room(self.start[self.axis], self.locked)

    def at(self, value: float) -> tuple[Marginal, ...]:
        moved = sliders.moved(self.start[self.axis], {self.index: value}, self.locked)
        return *self.start[: self.axis], moved, *self.start[self.axis + 1 :]

    def holds(self, other: "Segment") -> bool:
        """Whether the other is for the same bar, and starts on this one."""
        if replace(other, start=self.start) != self or other.value > self.end + sliders.ROUNDING:
            return False
        axis, ours, theirs = self.axis, self.at(other.value), other.start
        if not same_marginals(ours[:axis] + ours[axis + 1 :], theirs[:axis] + theirs[axis + 1 :]):
            return False
        if (ours[axis].name, ours[axis].labels) != (theirs[axis].name, theirs[axis].labels):
            return False
        p, q = ours[axis].probabilities, theirs[axis].probabilities
        return bool(np.all(np.abs(p - q) <= _SAME * p))


class Curves(Job):
    """The couplings at each hundredth of a segment, and at the dips of the optimum between them.

    Our quick methods run at once. The other methods and the search for the optimum are the job.

    Attributes:
        methods: Those that have a curve.
        searches: The methods that give the curve of the optimum; none if that is hidden.
        points: By the value of the bar, what is solved there.
        dips: The values that were added for the optimum's dips, once they are known.
        too_slow: The methods that are left out or given up, because they would hold up edits.
    """

    def __init__(
        self, state: State, methods: Sequence[str], too_slow: set[str], earlier: "Curves | None"
    ) -> None:
        """`earlier` is one for which `is_on(state)` holds. Its results are kept."""
        self.state, self.methods, self.searches = state, tuple(methods), _searches(state)
        self.segment: Segment = earlier.segment if earlier else Segment.of(state)
        self.points: dict[float, Comparison] = dict(earlier.points) if earlier else {}
        self.dips: list[float] | None = earlier.dips if earlier else None
        self.too_slow = set(too_slow)
        end = self.segment.end
        for value in (*(n / 100 for n in range(101) if n / 100 < end), end, self.segment.value):
            self._add(value)

    def is_on(self, state: State) -> bool:
        """Whether its points are those of the state too."""
        same_functions = state.methods is self.state.methods or not state.methods
        is_alike = state.alpha == self.state.alpha and same_functions
        return is_alike and self.segment.holds(Segment.of(state))

    def remaining(self) -> Iterator[None]:
        yield from self._filling()
        if self.dips is None and self.searches in (("exact",), ("search",)):
            found = []
            for left, right in pairwise(sorted(self.points)):
                found += [self._dip(left, right), self._dip(right, left)]
                yield
            # Two neighbours can find the same dip, up to rounding.
            deepest = sorted(filter(None, found), reverse=True)
            self.dips = list({round(value, 9): value for _, value in deepest}.values())[:_MOST_DIPS]
        for value in self.dips or ():
            self._add(value)
            yield
        yield from self._filling()

    def best(self, value: float) -> Coupling | None:
        """The optimum at a point if that is proven, or else the best found; None until then."""
        point = self.points[value]
        if not self.searches or not all(name in point.solved for name in self.searches):
            return None
        return point.optimum() or min(point.solved.values(), key=Coupling.entropy)

    def lowest_points(self) -> list[float]:
        """The values at which the optimum is lower than on either side, as far as it is known."""
        found = [(best.entropy(), at) for at in sorted(self.points) if (best := self.best(at))]
        triples = zip(found, found[1:], found[2:], strict=False)
        return [at for (left, _), (x, at), (right, _) in triples if x < min(left, right) - _SAME]

    def _add(self, value: float) -> None:
        value = next((each for each in self.points if abs(each - value) < _SAME), value)
        point = self.points.get(value)
        point = point or Comparison.of(self.segment.at(value), self.state.alpha, self.state.methods)
        quick = (name for name in self.methods if name in METHODS and not METHODS[name].costly)
        self.points[value] = point.trying(filter(point.runs_unasked, quick))

    def _filling(self) -> Iterator[None]:
        for method in (*self.methods, *self.searches):
            was_slow = False
            for value in sorted(self.points):
                point = self.points[value]
                if (
                    method in point.solved
                    or method in self.too_slow
                    or not point.runs_unasked(method)
                ):
                    continue
                for further in point.in_steps(method):
                    self.points[value] = further
                    yield
                # One slow call can be an import, or a pause of the machine.
                is_slow = self.points[value].seconds.get(method, 0) > LONGEST_STEP
                if is_slow and was_slow:
                    self.too_slow.add(method)
                was_slow = is_slow

    def _dip(self, value: float, other: float) -> tuple[float, float] | None:
        """The depth and the place of the first dip on the way from a point to its neighbour.

        While a coupling keeps its cells, their masses are linear in the bar's value, and so its
        entropy is concave. It can therefore dip only where one of its cells becomes 0.
        """
        start, end = self.best(value), self.best(other)
        masses = _masses_for(start, end.marginals) if start and end else None
        if start is None or end is None or masses is None or masses.min() > -_SAME:
            return None
        change, falls = masses - start.masses, masses < 0
        share = float(np.min(start.masses[falls] / -change[falls]))
        at_dip = start.masses + share * change
        on_line = start.entropy() + share * (end.entropy() - start.entropy())
        depth = on_line - renyi(at_dip[at_dip > _SAME], start.alpha)
        return (depth, value + share * (other - value)) if depth > _LEAST_DIP else None


def _searches(state: State) -> tuple[str, ...]:
    if state.hides_optimum:
        return ()
    sizes = list(map(len, state.marginals))
    if exact.is_quick(sizes):
        return ("exact",)
    return ("search",) if sum(sizes) <= MOST_SEARCHED else ("cgv", "greedy")


def _masses_for(coupling: Coupling, marginals: Sequence[Marginal]) -> Floats | None:
    """The masses with which the coupling's cells have other marginals. Some may be negative."""
    lines = zip(marginals, coupling.indices.T, strict=True)
    sums = np.vstack([np.eye(len(marginal))[:, outcomes] for marginal, outcomes in lines])
    wanted = np.concatenate([marginal.probabilities for marginal in marginals])
    masses: Floats = np.linalg.lstsq(sums, wanted, rcond=None)[0]
    return masses if np.allclose(sums @ masses, wanted, rtol=0, atol=_SAME) else None
