"""The greedy method of Kocaoglu, Dimakis, Vishwanath and Hassibi (arXiv:1701.08254).

Take the largest remaining outcome of each marginal, give their cell the least of them, subtract
and repeat.
"""

from heapq import heappop, heappush
from math import log2

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.loops import Loop
from .problem import Method, Problem, Solution, with_leftovers
from .shelves import shelf_of, sort_shelf

_OUTCOMES_PER_SHELF = 512


@Loop
def _largest_first(
    weights: Floats, starts: Ints, tolerance: float, masses: Floats, ranks: Ints, left: Floats
) -> int:
    """Marginal `axis` is weights[starts[axis]:starts[axis + 1]]. Stops when any runs out.

    Untouched outcomes are already sorted, so only remainders need ordering. One heap of a million
    would miss the processor's cache at every step, so they wait on shelves, and a heap takes only
    those that come too late for theirs. `left` gets what the outcomes lack at the end.
    """
    k = len(starts) - 1
    depth = 1 + len(weights) // (k * _OUTCOMES_PER_SHELF)
    shelves = [[(0.0, 0, 0.0) for _ in range(0)] for _ in range(k * (depth + 1))]
    late = k * depth  # the heaps come after the shelves
    in_use, next_shelved, next_late = [0] * k, [0.0] * k, [0.0] * k
    at = [starts[axis] for axis in range(k)]
    untouched = [position + 1 for position in at]
    largest, lost = [weights[position] for position in at], [0.0] * k
    top, doubtful, mass = log2(max(largest)), tolerance * max(largest), min(largest)
    count = 0
    while mass > 0:
        masses[count] = mass
        for axis in range(k):
            position, fresh = at[axis], untouched[axis]
            ranks[axis * len(masses) + count] = position - starts[axis]
            next_fresh = weights[fresh] if fresh < starts[axis + 1] else 0.0
            if depth > 1 and next_shelved[axis] == 0 and next_late[axis] == 0:
                reach = shelf_of(next_fresh, top, depth)
                while next_shelved[axis] == 0 and in_use[axis] < reach:
                    in_use[axis] += 1
                    source = shelves[in_use[axis] * k + axis]
                    if len(source):
                        sort_shelf(source)
                        next_shelved[axis] = -source[-1][0]
            shelved, hurried = next_shelved[axis], next_late[axis]
            next_used = shelved if shelved > hurried else hurried

            before, taken = largest[axis], mass + lost[axis]
            rest = before - taken
            if before > mass and (rest > doubtful or rest > tolerance * weights[position]):
                entry = (-rest, position, taken - (before - rest))
                if rest > next_fresh and rest > next_used:
                    largest[axis], lost[axis] = rest, entry[2]
                    continue
                shelf = shelf_of(rest, top, depth) if depth > 1 else 0
                if shelf > in_use[axis]:
                    shelves[shelf * k + axis].append(entry)
                else:
                    heappush(shelves[late + axis], entry)
                    next_late[axis] = rest if rest > hurried else hurried

            if next_fresh > next_used or next_used == 0:
                negated, at[axis], lost[axis], untouched[axis] = -next_fresh, fresh, 0.0, fresh + 1
            elif next_late[axis] > next_shelved[axis]:
                source = shelves[late + axis]
                negated, at[axis], lost[axis] = heappop(source)
                next_late[axis] = -source[0][0] if source else 0.0
            else:
                source = shelves[in_use[axis] * k + axis]
                negated, at[axis], lost[axis] = source.pop()
                next_shelved[axis] = -source[-1][0] if source else 0.0
            largest[axis] = -negated
        mass = min(largest)
        count += 1

    for axis in range(k):
        for position in range(untouched[axis], starts[axis + 1]):
            left[position] = weights[position]
        if largest[axis] > 0:
            left[at[axis]] = largest[axis]
    for source in shelves:
        for entry in source:
            left[entry[1]] = -entry[0]
    return count


def _placed(problem: Problem) -> tuple[Floats, Ints, list[Floats]]:
    weights = np.concatenate(problem.weights)
    starts = np.cumsum([0, *problem.sizes], dtype=np.intp)
    masses, left = np.empty(len(weights)), np.zeros(len(weights))
    ranks = np.empty((len(problem.sizes), len(weights)), np.intp)
    count = _largest_first.sized(ranks.size / 2)(
        weights, starts, problem.tolerance, masses, ranks.ravel(), left
    )
    return masses[:count], ranks[:, :count].T, np.split(left, starts[1:-1])


def cells(problem: Problem) -> tuple[Floats, Ints]:
    """The masses and ranks of the greedy cells, up to where the first marginal runs out."""
    return _placed(problem)[:2]


def solve(problem: Problem) -> Solution:
    return with_leftovers(problem, *_placed(problem))


METHOD = Method("greedy", "Greedy", solve)
