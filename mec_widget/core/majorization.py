"""The majorization lattice (Section II of the paper) and the operator half (Section V)."""

from collections.abc import Sequence

import numpy as np

from ..errors import InputTypeError
from .arrays import Floats, descending, padded, running_sum
from .marginal import Marginal, MarginalLike, as_marginals
from .scale import common_scale

_SLACK = 1e-12  # the accuracy with which a coupling has its marginals


def majorizes(p: MarginalLike, q: MarginalLike) -> bool:
    """Whether q ⪯ p: for every i, p's i largest masses total at least q's, within 1e-12.

    >>> majorizes([0.7, 0.3], [0.5, 0.25, 0.25])
    True
    """
    first, second = (Marginal(each).probabilities for each in (p, q))
    length = max(len(first), len(second))
    p_sums, q_sums = (running_sum(padded(descending(each), length)) for each in (first, second))
    return bool(np.all(p_sums >= q_sums - _SLACK))


def meet(*ps: MarginalLike) -> Floats:
    """The greatest lower bound: the most concentrated distribution that all of `ps` majorize.

    Its cumulative sums are the least of theirs (Fact 1). It majorizes every coupling, so its
    entropy is the paper's lower bound. The result is descending and as long as the longest input.

    >>> meet([0.6, 0.2, 0.2], [0.5, 0.5])
    array([0.5, 0.3, 0.2])
    """
    return meet_of(probabilities_of(ps))


def join(*ps: MarginalLike) -> Floats:
    """The least upper bound: the flattest distribution that majorizes all of `ps`.

    >>> join([0.6, 0.2, 0.2], [0.5, 0.5])
    array([0.6, 0.4, 0. ])
    """
    return join_of(probabilities_of(ps))


def half(p: MarginalLike) -> Floats:
    """Split each mass into two equal halves, which adds one bit at every Rényi order.

    >>> half([0.4, 0.6])
    array([0.3, 0.3, 0.2, 0.2])
    """
    return np.repeat(-np.sort(-Marginal(p).probabilities) / 2, 2)


def probabilities_of(ps: Sequence[MarginalLike]) -> list[Floats]:
    """Check the arguments of a function of one or more distributions."""
    marginals = as_marginals(ps)
    if not marginals:
        raise InputTypeError("Give at least one distribution.")
    return [marginal.probabilities for marginal in marginals]


def meet_of(marginals: Sequence[Floats]) -> Floats:
    masses, total = _envelope(marginals, np.greater)
    if np.any(masses[1:] > masses[:-1]):  # only rounding could make them rise
        masses = np.minimum.accumulate(masses)
    return masses / total


def join_of(marginals: Sequence[Floats]) -> Floats:
    masses, total = _envelope(marginals, np.less)
    # The greatest of concave curves need not be concave: average each run of masses that
    # rises. This is the pool-adjacent-violators algorithm.
    sums: list[float] = []
    lengths: list[int] = []
    for mass in masses.tolist():
        length = 1
        while sums and sums[-1] / lengths[-1] < mass / length:
            mass += sums.pop()
            length += lengths.pop()
        sums.append(mass)
        lengths.append(length)
    return np.repeat(np.divide(sums, lengths) / total, lengths)


def _envelope(marginals: Sequence[Floats], is_better: np.ufunc) -> tuple[Floats, float]:
    """The weights whose tail sums are the greatest, or least, of the marginals', and their total.

    Tail sums rather than head sums, because next to 1 a mass of 1e-30 would vanish.
    """
    weights, total = common_scale(marginals)
    length = max(map(len, weights))
    masses = padded(descending(weights[0]), length)
    tails = running_sum(masses[::-1])[::-1]
    for each in weights[1:]:
        other = padded(descending(each), length)
        other_tails = running_sum(other[::-1])[::-1]
        use_other = is_better(other_tails, tails)
        tails = np.where(use_other, other_tails, tails)
        # Subtracting tails loses digits, so do it only where the chosen marginal changes.
        masses = np.where(use_other, other, masses)
        changes = np.flatnonzero(use_other[:-1] != use_other[1:])
        masses[changes] = np.maximum(tails[changes] - tails[changes + 1], 0.0)
    return masses, total
