"""The quantile coupling: a baseline that pairs the outcomes in the order they were given.

For two marginals this is the north-west corner rule.
"""

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.loops import Loop
from .problem import Method, Problem, Solution, with_leftovers


@Loop
def _sweep(
    weights: Floats, ends: Ints, at: Ints, tolerance: float, masses: Floats, positions: Ints
) -> int:
    """Marginal `axis` is weights[at[axis]:ends[axis]]. Stops when any marginal runs out."""
    k = len(ends)
    remaining = [weights[at[axis]] for axis in range(k)]
    lost = [0.0] * k
    count = 0
    finished = False
    while not finished:
        mass = masses[count] = min(remaining)
        for axis in range(k):
            positions[count * k + axis] = at[axis]
            taken = mass + lost[axis]  # Kahan's compensation: an outcome can span a million cells
            rest = remaining[axis] - taken
            if remaining[axis] > mass and rest > tolerance * weights[at[axis]]:
                remaining[axis], lost[axis] = rest, taken - (remaining[axis] - rest)
            elif at[axis] + 1 < ends[axis]:
                at[axis] += 1
                remaining[axis], lost[axis] = weights[at[axis]], 0.0
            else:
                finished = True
        count += 1
    return count


def solve(problem: Problem) -> Solution:
    given_order = [np.argsort(outcomes) for outcomes in problem.outcomes]
    weights = np.concatenate(
        [each[order] for each, order in zip(problem.weights, given_order, strict=True)]
    )
    ends = np.cumsum(problem.sizes, dtype=np.intp)
    masses, positions = np.empty(len(weights)), np.empty(len(weights) * len(ends), np.intp)
    count = _sweep.sized(len(positions))(
        weights, ends, ends - problem.sizes, problem.tolerance, masses, positions
    )
    ranks = np.concatenate(given_order)[positions[: count * len(ends)]].reshape(count, -1)
    return with_leftovers(problem, masses[:count], ranks)


METHOD = Method("comonotone", "Comonotone", solve)
