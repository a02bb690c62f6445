"""The greedy method of Kocaoglu, Dimakis, Vishwanath and Hassibi (arXiv:1701.08254).

Take the largest remaining outcome of each marginal, give their cell the least of them, subtract
and repeat.
"""

from heapq import heapify, heappop, heappush
from math import log2

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.loops import Loop, step
from .problem import Method, Problem, Solution, with_leftovers

_OUTCOMES_PER_SHELF = 256
_OCTAVES = 48  # below the largest weight, over which the shelves are spread


@step
def _shelf_of(mass: float, top: float, shelves: int) -> int:
    """Shelves hold ever smaller masses; `top` is log2 of the largest."""
    octaves = top - log2(mass) if mass > 0 else _OCTAVES
    return int(octaves * shelves / _OCTAVES) if octaves < _OCTAVES - 1 else shelves - 1


@Loop
def _largest_first(
    weights: Floats, starts: Ints, tolerance: float, masses: Floats, positions: Ints
) -> int:
    """Marginal `axis` is weights[starts[axis]:starts[axis + 1]]. Stops when any runs out.

    Untouched outcomes are already sorted, so only remainders need a heap. One heap of a million
    would miss the processor's cache at every step, so remainders wait on shelves by size and
    only the shelf in use is a heap. An entry is (-mass, position, Kahan's compensation): one
    outcome can be cut a million times.
    """
    k = len(starts) - 1
    depth = 1 + len(weights) // (k * _OUTCOMES_PER_SHELF)
    shelves = [[(0.0, 0, 0.0) for _ in range(0)] for _ in range(k * depth)]
    in_use = [0] * k
    at = [starts[axis] for axis in range(k)]
    untouched = [position + 1 for position in at]
    largest = [weights[position] for position in at]
    lost = [0.0] * k
    top = log2(max(largest))
    count = 0
    finished = False
    while not finished:
        mass = masses[count] = min(largest)
        for axis in range(k):
            position, fresh = at[axis], untouched[axis]
            positions[count * k + axis] = position
            next_fresh = weights[fresh] if fresh < starts[axis + 1] else 0.0
            heap = shelves[in_use[axis] * k + axis]
            if not heap:
                reach = _shelf_of(next_fresh, top, depth)
                while not heap and in_use[axis] < reach:
                    in_use[axis] += 1
                    heap = shelves[in_use[axis] * k + axis]
                    heapify(heap)
            next_used = -heap[0][0] if heap else 0.0

            before, taken = largest[axis], mass + lost[axis]
            rest = before - taken
            if before > mass and rest > tolerance * weights[position]:
                error = taken - (before - rest)
                if rest > next_fresh and rest > next_used:
                    largest[axis], lost[axis] = rest, error
                    continue
                shelf = _shelf_of(rest, top, depth) if depth > 1 else 0
                if shelf > in_use[axis]:
                    shelves[shelf * k + axis].append((-rest, position, error))
                else:
                    heappush(heap, (-rest, position, error))

            if next_fresh > next_used:
                largest[axis], at[axis], lost[axis] = next_fresh, fresh, 0.0
                untouched[axis] += 1
            elif heap:
                negated, at[axis], lost[axis] = heappop(heap)
                largest[axis] = -negated
            else:
                finished = True
        count += 1
    return count


def cells(problem: Problem) -> tuple[Floats, Ints]:
    """The masses and ranks of the greedy cells, up to where the first marginal runs out."""
    weights = np.concatenate(problem.weights)
    starts = np.cumsum([0, *problem.sizes], dtype=np.intp)
    k = len(problem.sizes)
    masses, positions = np.empty(len(weights)), np.empty(len(weights) * k, np.intp)
    count = _largest_first.sized(len(positions) / 2)(
        weights, starts, problem.tolerance, masses, positions
    )
    ranks = positions[: count * k].reshape(count, k)
    ranks -= starts[:-1]
    return masses[:count], ranks


def solve(problem: Problem) -> Solution:
    return with_leftovers(problem, *cells(problem))


METHOD = Method("greedy", "Greedy", solve)
