"""`worst_case`: marginals on which a method is far above the optimum, and the proof of that."""

import sys
import warnings
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..core.checks import (
    Family,
    check_count,
    check_family,
    check_order,
    check_time_limit,
    refuse_keywords,
)
from ..core.coupling import Coupling
from ..core.entropy import entropy_name, unit
from ..core.marginal import Marginal, as_marginals
from ..display.progress import progress_bar
from ..display.sheet import Displayed, Sheet, rounded_down
from ..errors import InputError
from ..solvers.couple import as_method, refusal_of
from ..solvers.deadline import now
from ..solvers.own import TableFunction
from .annealing import Annealing, totals_of

MAX_OUTCOMES = 1_000
"""In all the marginals together."""

_STEPS_PER_CELL, _MOST_STEPS = 5_400, 110_000  # without a time limit: eight runs, or about 10 s
_MOST_SECONDS = 19.0  # for those steps. Only a slow method comes near it.
_FOR_ROUNDING = 0.1  # of the time
_LONGEST_ROUNDING = 2.0  # seconds, since an interrupt waits for it


@dataclass(frozen=True, eq=False, repr=False)
class WorstCase(Displayed):
    """The hardest marginals that a search has found. Harder ones may exist.

    Attributes:
        marginals: The whole counts of each. Some may be 0.
        coupling: The method's coupling of them.
        better: A coupling of less entropy; or `coupling` itself, if none was found.
        family: The family of the entropies. Their order is that of the couplings.
    """

    marginals: tuple[tuple[int, ...], ...]
    coupling: Coupling
    better: Coupling
    family: Family

    @property
    def gap(self) -> float:
        """The entropy of `coupling` less that of `better`. The optimum is at least so far below."""
        return self.coupling.entropy(family=self.family) - self.better.entropy(family=self.family)

    def _sheet(self) -> Sheet:
        method, alpha = self.coupling.method, self.coupling.alpha
        names = (str(each.name) for each in self.coupling.marginals)
        counts = (", ".join(map(str, each)) for each in self.marginals)
        rows = [("Marginal", "Counts"), *zip(names, counts, strict=True)]
        if not self.gap:
            title = f"No case was found in which {method} is above the optimum"
            return Sheet(title, rows, ["That does not prove that there is none."], stubs=2)
        gap = f"{rounded_down(self.gap)} {unit(alpha, self.family)}"
        entropies = (each.entropy(family=self.family) for each in (self.coupling, self.better))
        note = "{}: {:.4f} by the method, {:.4f} by a better coupling."
        notes = [note.format(entropy_name(alpha, self.family), *entropies)]
        title = f"Here {method} is at least {gap} above the optimum"
        return Sheet(title, rows, [*notes, "A harder case may exist."], stubs=2)


def worst_case(
    method: str | TableFunction,
    shape: tuple[int, ...],
    alpha: float = 1.0,
    family: Family = "renyi",
    rng: np.random.Generator | int | None = 0,
    time_limit: float | None = None,
    **unknown: object,
) -> WorstCase:
    """Search for the marginals on which a method is furthest above the optimum.

    The result has `marginals`, which are whole counts, the method's `coupling` of them, a `better`
    coupling, and the `gap` between their entropies. So the method is at least `gap` above the
    optimum there. A harder case may exist.

    After two seconds it shows its progress. An interrupt ends it, and returns the best so far.

    Args:
        method: As in `couple`. Marginals on which your function fails are skipped, with a warning.
        shape: The number of outcomes of each of two or more marginals; up to 1,000 in all.
        alpha, family: The entropy in which the gap is measured.
        rng: A generator or a seed.
        time_limit: Seconds for which to search. Without it the steps are counted, so that a seed
            always gives the same case. Only a slow method is then stopped by the clock, at 20 s.

    >>> case = worst_case("cgv", (2, 3))
    >>> case.marginals, round(case.gap, 3)
    (((10, 7), (7, 7, 3)), 0.406)
    """
    known = ("method", "shape", "alpha", "family", "rng", "time_limit")
    refuse_keywords("worst_case", unknown, known)
    chosen, like = as_method(method), _marginals_of(shape)
    alpha, family, seconds = check_order(alpha), check_family(family), check_time_limit(time_limit)
    if reason := refusal_of(chosen, like):
        raise InputError(reason)
    search = Annealing(chosen, like, alpha, family, np.random.default_rng(rng))
    limit = _MOST_SECONDS if seconds is None else seconds
    steps = min(_STEPS_PER_CELL * search.size, _MOST_STEPS) if seconds is None else None
    try:
        _anneal(search, steps, (1 - _FOR_ROUNDING) * limit, unit(alpha, family))
    except KeyboardInterrupt:
        if search.best is None:
            raise
        print("Interrupted: this is the hardest case so far.", file=sys.stderr)
    search.round(min(_FOR_ROUNDING * limit, _LONGEST_ROUNDING))
    if search.failure:
        warnings.warn(
            f"{search.failures:,} of {search.calls:,} inputs were skipped. {search.failure}",
            stacklevel=2,
        )
    case = search.best
    assert case is not None
    counts = totals_of(case.cells, case.counts, case.coupling.shape)
    better = case.table() if search.gap else case.coupling
    return WorstCase(tuple(map(tuple, counts)), case.coupling, better, family)


def _marginals_of(shape: object) -> tuple[Marginal, ...]:
    given = shape if isinstance(shape, tuple | list | np.ndarray) else [shape]
    sizes = [check_count("Each size in shape", each, 1) for each in given]
    if len(sizes) < 2:
        raise InputError(f"shape needs two or more sizes, such as (4, 4), not {shape!r}.")
    if sum(sizes) > MAX_OUTCOMES:
        raise InputError(f"shape may have {MAX_OUTCOMES:,} outcomes in all, not {sum(sizes):,}.")
    return as_marginals(np.ones(size) for size in sizes)


def _anneal(search: Annealing, steps: int | None, seconds: float, gap_unit: str) -> None:
    """Search for so many steps or seconds, and in any case until there is one case."""
    start = now()
    with progress_bar("worst_case", 1) as report:
        for step, _ in enumerate(islice(search.annealing(), steps)):
            taken = now() - start
            if search.best and taken >= seconds:
                return
            done = max(taken / (seconds or 1), step / steps if steps else 0)
            report(min(done, 1), f"gap {search.gap:.4f} {gap_unit}")
