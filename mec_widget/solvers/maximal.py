"""A maximal coupling of low entropy: all the variables agree as often as possible.

For each outcome that the marginals share, put the least of its probabilities in the cell where
every variable has that outcome. No coupling can put more there. The textbook then couples the
remainders independently; we couple them by `auto`.

For k marginals the entropy is then at most 1 + ⌈log₂ k⌉ bits above the least possible, as
docs/mathematics.md proves for marginals in which each label comes once.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.foreign import is_missing
from ..core.marginal import Marginal, given_labels
from ..core.matching import agreeing, outcome_codes
from ..core.scale import TOLERANCE
from . import auto
from .problem import Method, Problem, Solution
from .remainders import remainders_of


def solve(problem: Problem) -> Solution:
    codes = _codes_by_rank(problem)
    masses, ranks = _most_agreement(codes, problem.weights, problem.tolerance)
    placed = [
        np.bincount(ranks[:, axis], masses, size).astype(float)
        for axis, size in enumerate(problem.sizes)
    ]
    rest = remainders_of(problem.weights, placed, problem.tolerance)
    if rest is None:
        return Solution(masses, ranks)
    rest = replace(
        rest, alpha=problem.alpha, time_limit=problem.time_limit, progress=problem.progress
    )
    coupled = auto.solve(rest)
    more_masses, more_ranks = coupled.masses, rest.indices(coupled.ranks)

    # A remainder in a matching cell is only rounding error, so it is left out.
    differ = ~agreeing(codes, more_ranks)
    return Solution(np.append(masses, more_masses[differ]), np.vstack((ranks, more_ranks[differ])))


def _codes_by_rank(problem: Problem) -> list[Ints]:
    """A code for each outcome of each marginal, likeliest first. Matching outcomes share a code."""
    if not problem.marginals:  # there are only weights, so outcomes match by position
        return list(problem.outcomes)
    in_callers_order = outcome_codes(problem.marginals)
    return [codes[order] for codes, order in zip(in_callers_order, problem.outcomes, strict=True)]


def matching_cells(marginals: Sequence[Marginal]) -> Ints:
    """The cells in which all the variables agree, as indices of shape (cells, k).

    Like `total_variation`, it is for marginals that `label_refusal` does not refuse.
    """
    return _shared(outcome_codes(marginals))


def total_variation(marginals: Sequence[Marginal]) -> float:
    """The least chance that the variables differ: for two, their total variation distance."""
    probabilities = [marginal.probabilities for marginal in marginals]
    masses, cells = _most_agreement(outcome_codes(marginals), probabilities, TOLERANCE)
    # 1 - masses.sum() would not be 0 where p = q.
    left = probabilities[0] - np.bincount(cells[:, 0], masses, len(probabilities[0]))
    return min(max(float(left.sum()), 0.0), 1.0)


def label_refusal(marginals: Sequence[Marginal]) -> str | None:
    """Why the outcomes of these marginals cannot be matched, or None if they can."""
    if not any(map(given_labels, marginals)):
        return None
    codes = outcome_codes(marginals)
    for marginal, own in zip(marginals, codes, strict=True):
        if given_labels(marginal) and (repeated := _repeated(marginal, own)):
            label, count = marginal.label(repeated[0]), len(repeated)
            return (
                f"Method 'maximal' matches outcomes by label, but {marginal.name!r} has {count} "
                f"outcomes called {label!r}. Rename them or merge them."
            )
    if len(_shared(codes)) == 0:
        return (
            "Method 'maximal' matches outcomes by label, but no label is in every marginal, so "
            "the variables can never agree. Give matching outcomes the same label, or leave the "
            "labels out to match them by position."
        )
    return None


def _repeated(marginal: Marginal, codes: Ints) -> list[int]:
    """The positions of the outcomes that share a label, if some do.

    None beside NaN is accepted, since `value_counts` counts the two apart.
    """
    for code in np.flatnonzero(np.bincount(codes) > 1):
        positions: list[int] = np.flatnonzero(codes == code).tolist()
        are_missing = all(is_missing(marginal.outcomes[i]) for i in positions)
        if not are_missing or len(set(map(marginal.label, positions))) < len(positions):
            return positions
    return []


def _most_agreement(
    codes: Sequence[Ints], weights: Sequence[Floats], tolerance: float
) -> tuple[Floats, Ints]:
    """The masses and the indices of cells in which all the variables agree, as large as possible.

    One round is enough, unless a marginal has two outcomes with one code.
    """
    left = [each.copy() for each in weights]
    masses, cells = [np.empty(0)], [np.empty((0, len(codes)), np.intp)]
    while True:
        unfilled = [np.flatnonzero(a > tolerance * b) for a, b in zip(left, weights, strict=True)]
        shared = _shared([own[kept] for own, kept in zip(codes, unfilled, strict=True)])
        if len(shared) == 0:
            return np.concatenate(masses), np.vstack(cells)
        outcomes = [kept[own] for kept, own in zip(unfilled, shared.T, strict=True)]
        cells.append(np.column_stack(outcomes))
        masses.append(np.min([a[i] for a, i in zip(left, outcomes, strict=True)], axis=0))
        for each, own in zip(left, outcomes, strict=True):
            each[own] -= masses[-1]


def _shared(codes: Sequence[Ints]) -> Ints:
    """For each code that is in every array, one position of it in each of them."""
    count = max(int(each.max(initial=0)) for each in codes) + 1
    is_shared = np.ones(count, bool)
    for each in codes:
        is_shared &= np.bincount(each, minlength=count) > 0
    cells = np.flatnonzero(is_shared)
    positions = np.empty((len(cells), len(codes)), np.intp)
    position_of = np.empty(count, np.intp)
    for axis, each in enumerate(codes):
        position_of[each] = np.arange(len(each))
        positions[:, axis] = position_of[cells]
    return positions


METHOD = Method(
    "maximal",
    "Maximal",
    solve,
    most_cells=lambda sizes: sum(sizes) + min(sizes),
    costly=True,
    label_refusal=label_refusal,
)
