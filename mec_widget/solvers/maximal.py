"""A maximal coupling of low entropy: all the variables agree as often as possible.

For each outcome that the marginals share, put the least of its probabilities in the cell where
every variable has that outcome. No coupling can put more there. The textbook then couples the
remainders independently; we couple them by `auto`.

For k marginals the entropy is then at most 1 + ⌈log₂ k⌉ bits above the least possible, as
docs/mathematics.md proves.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.marginal import Marginal, given_labels
from ..core.matching import agreeing, outcome_codes
from . import auto
from .problem import Method, Problem, Solution
from .remainders import remainders_of


def solve(problem: Problem) -> Solution:
    codes = _codes_by_rank(problem)
    ranks = _shared(codes)  # of the cells in which all the variables agree
    masses = _least(problem.weights, ranks)

    placed = [np.zeros(size) for size in problem.sizes]
    for axis, each in enumerate(placed):
        each[ranks[:, axis]] = masses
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
    """For each marginal, a number for each outcome, from the likeliest. Matching ones are equal."""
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
    cells = matching_cells(marginals)
    left = probabilities[0].copy()
    left[cells[:, 0]] -= _least(probabilities, cells)  # 1 - their sum would not be 0 where p = q
    return min(float(left.sum()), 1.0)


def label_refusal(marginals: Sequence[Marginal]) -> str | None:
    """Why the outcomes of these marginals cannot be matched, or None if they can."""
    if not any(map(given_labels, marginals)):
        return None
    codes = outcome_codes(marginals)
    for marginal, own in zip(marginals, codes, strict=True):
        repeats = np.bincount(own)[own]
        if given_labels(marginal) and repeats.max() > 1:
            label, count = marginal.label(int(repeats.argmax())), repeats.max()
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


def _shared(codes: Sequence[Ints]) -> Ints:
    """For each code that is in every array, its position in each of them."""
    count = max(int(each.max()) for each in codes) + 1
    cells = np.flatnonzero(np.bincount(np.concatenate(codes), minlength=count) == len(codes))
    positions = np.empty((len(cells), len(codes)), np.intp)
    position_of = np.empty(count, np.intp)
    for axis, each in enumerate(codes):
        position_of[each] = np.arange(len(each))
        positions[:, axis] = position_of[cells]
    return positions


def _least(weights: Sequence[Floats], cells: Ints) -> Floats:
    """For each cell, the least weight among its outcomes."""
    least: Floats = np.min([each[cells[:, axis]] for axis, each in enumerate(weights)], axis=0)
    return least


METHOD = Method(
    "maximal",
    "Maximal",
    solve,
    most_cells=lambda sizes: sum(sizes) + min(sizes),
    costly=True,
    label_refusal=label_refusal,
)
