"""Vidyasagar's distance D(p, q) = 2 W(p, q) − H(p) − H(q), where W is the least joint entropy."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays
from ..core.bounds import Interval
from ..core.checks import refuse_keywords
from ..core.entropy import renyi
from ..core.foreign import library_of
from ..core.marginal import Limit, Marginal, MarginalLike, as_marginals
from ..core.positions import position_of
from ..display.sheet import Displayed, Sheet, at_most, matrix_sheet
from ..errors import InputError
from ..solvers.couple import check_method, exactly_two, solve
from .information import zero_if_tiny
from .parallel import run_all

MAX_DISTRIBUTIONS = 2_000
_LIMIT = Limit(MAX_DISTRIBUTIONS, "Give from 1 to {most} distributions, not {count}.")


@dataclass(frozen=True, eq=False, repr=False)
class Distances(Displayed, ReadOnlyArrays):
    """Symmetric matrices between which every distance lies, in bits.

    `d[i, j]`, by position or by name, is an `Interval`.

    Attributes:
        lower, upper: Shape (n, n). The two ends of each interval.
        names: The name of each distribution.
    """

    lower: Floats
    upper: Floats
    names: tuple[str, ...]

    def __getitem__(self, pair: tuple[int | str, int | str]) -> Interval:
        i, j = (position_of("distribution", each, self.names) for each in pair)
        return Interval(float(self.lower[i, j]), float(self.upper[i, j]))

    def _sheet(self) -> Sheet:
        widest = float(np.max(self.upper - self.lower))
        note = f"Upper ends: each is {at_most(widest)} too high." if widest else "All are exact."
        return matrix_sheet("Distances, in bits", "", (self.names,) * 2, self.upper, [note], "0")


def distance(p: MarginalLike, q: MarginalLike, method: str = "auto", **unknown: object) -> Interval:
    """The least H(X|Y) + H(Y|X) over all couplings of p and q, in bits.

    It is a pseudometric that ignores labels. The interval is twice as wide as the coupling's gap,
    so at most 2 bits with the default method.

    >>> distance([0.5, 0.5], [0.25, 0.25, 0.5])
    Interval(lower=0.5, upper=0.5)
    """
    refuse_keywords("distance", unknown, ("p", "q", "method"))
    return _distance(method, exactly_two(p, q))


def pairwise_distances(
    ps: Iterable[MarginalLike] | Mapping[Any, MarginalLike],
    executor: Executor | None = None,
    *,
    method: str = "auto",
    progress: bool = True,
    **unknown: object,
) -> Distances:
    """`distance` between every two of up to 2,000 distributions.

    Args:
        ps: A list of distributions, a mapping of name to distribution, or a frame with one in
            each column.
        executor: Any `concurrent.futures` executor, or a Dask client, to spread the work over.
        method: As in `couple`.
        progress: Show a bar once the work has taken two seconds.

    >>> pairwise_distances({"coin": [1, 1], "die": [1, 1, 1, 1]})[0, 1]
    Interval(lower=1, upper=1)
    """
    refuse_keywords("pairwise_distances", unknown, ("ps", "executor", "method", "progress"))
    check_method(method)
    given: list[Any] = [ps] if library_of(ps, "DataFrame") else list(ps)
    if not given:
        raise InputError(f"Give from 1 to {MAX_DISTRIBUTIONS:,} distributions, not 0.")
    _LIMIT.check(len(given))
    if isinstance(ps, Mapping):
        given = [Marginal(values, name=name) for name, values in ps.items()]
    marginals = as_marginals(given, names=[str(i + 1) for i in range(len(given))], limit=_LIMIT)
    pairs = list(combinations(marginals, 2))
    intervals = run_all("distances", partial(_distance, method), pairs, executor, progress)
    lower, upper = np.zeros((2, len(marginals), len(marginals)))
    above_diagonal = np.triu_indices(len(marginals), 1)
    lower[above_diagonal] = [interval.lower for interval in intervals]
    upper[above_diagonal] = [interval.upper for interval in intervals]
    return Distances(lower + lower.T, upper + upper.T, tuple(str(m.name) for m in marginals))


def _distance(method: str, pair: tuple[Marginal, ...]) -> Interval:
    # In a fixed order, since a heuristic may treat (p, q) and (q, p) differently.
    ordered = sorted(pair, key=lambda marginal: marginal.probabilities.tobytes())
    joint = solve(tuple(ordered), check_method(method)).bounds()
    separate = sum(renyi(marginal.probabilities) for marginal in pair)
    return Interval(*(zero_if_tiny(2 * end - separate) for end in (joint.lower, joint.value)))
