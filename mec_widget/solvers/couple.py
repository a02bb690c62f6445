"""`couple`: from marginals to a `Coupling`, by any method."""

import math
from collections.abc import Sequence

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.bounds import BoundingDistributions
from ..core.checks import check_choice, check_order, check_time_limit, refuse_keywords
from ..core.coupling import Coupling
from ..core.entropy import renyi
from ..core.limits import MAX_INDICES
from ..core.marginal import Limit, Marginal, MarginalLike, as_marginals
from ..core.matching import warn_of_default_index
from ..core.scale import TOLERANCE, common_scale
from ..display.sheet import MOST_LINES
from ..display.summary import LARGE, Summary
from ..errors import InputError
from .own import TableFunction, method_from
from .problem import Method, Problem, Solution
from .registry import METHODS

_LIMIT = Limit(  # k marginals need at least k cells
    math.isqrt(MAX_INDICES),
    "Up to {most} marginals can be coupled, not {count}: "
    "that is the limit on marginals times cells.",
)


def couple(
    p: MarginalLike,
    q: "MarginalLike | None" = None,
    *more: MarginalLike,
    method: str | TableFunction = "auto",
    alpha: float = 1.0,
    normalize: bool = False,
    time_limit: float | None = None,
    **unknown: object,
) -> Coupling:
    """Find a joint distribution of low entropy that has the given marginals.

    The result does not estimate the real joint table, which the marginals do not determine. It
    pairs outcomes by their probabilities, and can change completely with a small change in them.

    "exact" proves the optimum of two marginals with up to 26 outcomes in all, and of small tables
    of three to six marginals, such as 3×4×4. It refuses larger input.

    Args:
        p, q, more: Two or more marginals, in any form that `Marginal` takes, or one data frame
            with a marginal in each column.
        method: "auto", "cgv" (the paper), "greedy", "search", "exact", "maximal" (the variables
            agree as often as possible), or the baselines "independent" and "comonotone". Or your
            own function, which takes an array of probabilities for each marginal and returns
            their joint table, dense or sparse.
        alpha: The order of the entropy to minimise, from 0 to infinity; 1 is Shannon. Rényi
            and Tsallis entropies of one order have the same minimisers.
        normalize: Scale each marginal to sum to 1, whatever its sum.
        time_limit: Seconds for which "search", "auto" and "maximal" may go on improving, or after
            which "exact" returns the best that it has found. The first greedy, cgv and lower
            bound always run to their end. Everything after them ends within 1.1 times the limit.

    >>> c = couple([0.5, 0.5], [0.25, 0.5, 0.25])
    >>> c.entropy(), c.bounds().optimal
    (1.5, True)
    """
    refuse_keywords("couple", unknown, ("method", "alpha", "normalize", "time_limit"))
    alpha, time_limit = check_order(alpha), check_time_limit(time_limit)
    chosen = as_method(method)
    marginals = two_or_more(arguments(p, q, more), normalize)
    warn_of_default_index(marginals)
    return solve(marginals, chosen, alpha, time_limit, progress=True)


def check_method(method: object) -> Method:
    """A method of the registry, by its name."""
    return METHODS[check_choice("method", method, METHODS)]


def as_method(method: object) -> Method:
    """A method of the registry by its name, or the user's own function."""
    return method_from(method) if callable(method) else check_method(method)


def arguments(p: object, q: object, more: Sequence[object]) -> tuple[object, ...]:
    """The marginals in a call of the form f(p, q=None, *more). A frame may come alone."""
    if q is None and not more:
        return (p,)
    return (p, q, *more)


def two_or_more(
    given: Sequence[object], normalize: bool = False, names: Sequence[str] = ()
) -> tuple[Marginal, ...]:
    """`as_marginals` for something that is to be coupled."""
    marginals = as_marginals(given, normalize, names, _LIMIT)
    if len(marginals) < 2:
        raise InputError(f"A coupling needs two or more marginals, not {len(marginals)}.")
    return marginals


def exactly_two(p: MarginalLike, q: MarginalLike) -> tuple[Marginal, ...]:
    marginals = as_marginals(
        (p, q), limit=Limit(2, "This takes two marginals, not {count}. Pick two columns.")
    )
    if len(marginals) != 2:
        raise InputError(f"This takes two marginals, not {len(marginals)}. Pick two columns.")
    return marginals


def refusal(method: Method, sizes: Sequence[int], limit: int = MAX_INDICES) -> str | None:
    """Why the method does not take marginals with these numbers of positive outcomes, if so."""
    if method.most_cells(sizes) * len(sizes) > limit:
        return (
            f"With method {method.name!r} these {len(sizes):,} marginals could need more than "
            f"{limit // len(sizes):,} cells, and the limit on marginals times cells is "
            f"{limit:,}. Merge rare outcomes or couple fewer marginals."
        )
    return method.refusal(sizes)


def refusal_of(
    method: Method, marginals: Sequence[Marginal], limit: int = MAX_INDICES
) -> str | None:
    """Why the method does not take these marginals, for their sizes or their labels, if so."""
    return refusal(method, support_sizes(marginals), limit) or method.label_refusal(marginals)


def support_sizes(marginals: Sequence[Marginal]) -> list[int]:
    """The number of outcomes with a positive probability, in each marginal."""
    return [int(np.count_nonzero(marginal.probabilities)) for marginal in marginals]


def solve(
    marginals: tuple[Marginal, ...],
    method: Method,
    alpha: float = 1.0,
    time_limit: float | None = None,
    progress: bool = False,
) -> Coupling:
    """`couple` for arguments that are already checked."""
    problem = problem_for(marginals, method, alpha, time_limit, progress)
    return coupling_of(marginals, problem, method.solve(problem), method.name)


def problem_for(
    marginals: Sequence[Marginal],
    method: Method,
    alpha: float,
    time_limit: float | None = None,
    progress: bool = False,
) -> Problem:
    """The marginals made ready for a method, unless it refuses them."""
    if reason := refusal_of(method, marginals):
        raise InputError(reason)
    probabilities = [marginal.probabilities for marginal in marginals]
    scaled, total = common_scale(probabilities) if method.rescaled else (probabilities, 1.0)
    settings = {"alpha": alpha, "time_limit": time_limit, "progress": progress}
    return Problem.of_weights(scaled, total, TOLERANCE, marginals=tuple(marginals), **settings)


def coupling_of(
    marginals: tuple[Marginal, ...],
    problem: Problem,
    solution: Solution,
    method: str,
    summarised: bool = True,
) -> Coupling:
    """A solution as a `Coupling`, with its outcomes in the caller's order.

    If `summarised`, what a large one displays is computed now, while the marginals are sorted.
    """
    masses, indices = problem.shares(solution.masses), problem.indices(solution.ranks)
    summary = None
    if summarised and max(len(masses), *map(len, marginals)) > LARGE:
        in_order = list(map(problem.shares, problem.weights))
        summary = _summary_by_meet(masses, in_order, problem.alpha)
    return Coupling(masses, indices, marginals, method, problem.alpha, solution.proven, summary)


def _summary_by_meet(masses: Floats, marginals: Sequence[Floats], alpha: float) -> Summary:
    """A summary with only the paper's lower bound, which is much cheaper than the major profile."""
    bounding, value = BoundingDistributions(marginals), renyi(masses, alpha)
    meet = min(renyi(bounding.meet, alpha), value)
    largest = largest_positions(masses, MOST_LINES)
    return Summary(value, meet, meet + bounding.depth, False, largest)
