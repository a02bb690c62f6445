"""The quantile coupling: a baseline that pairs the outcomes in the order they were given.

    start at the first outcome of each marginal
    until a marginal has no outcome left:
        give the cell of the current outcomes the least of their remaining masses
        subtract it from each, and move on from every outcome that is used up

For two marginals this is the north-west corner rule. One outcome can be split over a million cells,
so the subtractions use Kahan summation.
"""

import numpy as np

from ..core.arrays import Floats, Ints
from ..loops import Loop
from .problem import Method, Problem, Solution, with_leftovers


@Loop
def _sweep(
    weights: Floats, ends: Ints, current: Ints, tolerance: float, masses: Floats, positions: Ints
) -> int:
    """Place cells until a marginal runs out, and return their number.

    Marginal `axis` is weights[current[axis]:ends[axis]]. The results go in `masses` and in
    `positions`, which is flat and gets k positions in `weights` for each cell.
    """
    k = len(ends)
    remaining = [weights[current[axis]] for axis in range(k)]
    error = [0.0] * k  # the rounding error in each remaining mass
    count = 0
    finished = False
    while not finished:
        mass = masses[count] = min(remaining)
        for axis in range(k):
            positions[count * k + axis] = current[axis]
            taken = mass + error[axis]
            rest = remaining[axis] - taken
            if remaining[axis] > mass and rest > tolerance * weights[current[axis]]:
                remaining[axis], error[axis] = rest, taken - (remaining[axis] - rest)
            elif current[axis] + 1 < ends[axis]:
                current[axis] += 1
                remaining[axis], error[axis] = weights[current[axis]], 0.0
            else:
                finished = True
        count += 1
    return count


def solve(problem: Problem) -> Solution:
    # A problem's weights are sorted by size, so put them back in the caller's order.
    given_order = [np.argsort(outcomes) for outcomes in problem.outcomes]
    weights = np.concatenate(
        [each[order] for each, order in zip(problem.weights, given_order, strict=True)]
    )
    ends = np.cumsum(problem.sizes, dtype=np.intp)
    starts = ends - problem.sizes
    # With many marginals, the positions and the ranks are most of the memory. 32 bits hold them.
    positions: Ints = np.empty(len(weights) * len(ends), np.int32)
    masses = np.empty(len(weights))
    sweep = _sweep.sized(len(positions))
    count = sweep(weights, ends, starts, problem.tolerance, masses, positions)
    rank_at_position: Ints = np.concatenate(given_order, dtype=np.int32)
    ranks = rank_at_position[positions[: count * len(ends)]].reshape(count, -1)
    return with_leftovers(problem, masses[:count], ranks)


METHOD = Method("comonotone", "Comonotone", solve)
