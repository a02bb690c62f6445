"""The greedy method of Kocaoglu, Dimakis, Vishwanath and Hassibi (arXiv:1701.08254).

    until a marginal has no mass left:
        take the largest remaining outcome of each marginal
        give their cell the least of their masses
        subtract that mass from each of them

The tuning is in how the largest remaining outcome is found. Outcomes that no cell has used yet are
already sorted. Only the *remainders* of used outcomes need a priority queue. One heap of a million
would miss the processor's cache at every step, so they go in a bucket queue (`buckets.py`). The
one bucket that is being emptied is *open*. It is sorted already, so a new remainder that belongs in
it, or above it, goes in a small overflow heap. Short marginals use only that heap.

One outcome can be split over a million cells, so the subtractions use Kahan summation.

The rule is written again in two other files, and each is tested against this one:

- `completion.py` needs only the cost of the cells, for thousands of small problems. It is several
  times faster for not tracking outcomes. See `tests/solvers/test_completion.py`.
- `sequences/rounds.py` works in whole numbers. Stored covers are read by repeating its arithmetic,
  so it may never change, while this file may. See `tests/sequences/test_rounds.py`.
"""

from heapq import heappop, heappush
from itertools import accumulate, pairwise
from math import log2

import numpy as np

from ..core.arrays import Floats, Ints
from ..display.progress import Steps
from ..loops import Loop, is_compiled, step
from .buckets import Queue, bucket_of, empty_queue, sort_bucket
from .problem import Method, Problem, Solution, with_leftovers

_OUTCOMES_PER_BUCKET = 512  # on average; few enough to sort within the processor's cache


@Loop
def _place_cells(
    weights: Floats, starts: Ints, tolerance: float, masses: Floats, ranks: Ints, unplaced: Floats
) -> int:
    """Place cells until a marginal runs out, and return their number.

    Marginal `axis` is weights[starts[axis]:starts[axis + 1]], largest first. The results go in
    `masses`, in `ranks` (flat, one marginal after another), and in `unplaced`, which gets the mass
    that each outcome still has at the end.

    Adding to a queue and taking from it are not functions. numba would count references to the
    lists at each call, and the loop would take up to several times as long.
    """
    k, most_cells = len(starts) - 1, len(masses)
    axes, first = range(k), list(starts)
    bucket_count = 1 + len(weights) // (k * _OUTCOMES_PER_BUCKET)
    buckets = [empty_queue() for _ in range(k * bucket_count)]  # at number * k + axis

    # These lists have one entry for each marginal.
    heaps = [empty_queue() for _ in axes]
    current = [first[axis] for axis in axes]  # the position of its largest remaining outcome
    current_mass = [weights[position] for position in current]
    current_error = [0.0] * k  # the rounding error in that mass
    first_unused = [position + 1 for position in current]
    open_bucket = [0] * k
    in_bucket, in_heap = [0.0] * k, [0.0] * k  # the largest mass in each; 0 if it is empty

    log_largest = log2(max(current_mass))
    # A remainder above this is not rounding, whatever its outcome. That saves looking it up.
    rounding = tolerance * max(current_mass)
    mass = min(current_mass)
    count = 0
    while mass > 0.0:
        masses[count] = mass
        for axis in axes:
            position, unused = current[axis], first_unused[axis]
            ranks[axis * most_cells + count] = position - first[axis]

            # 1. Find the largest unused outcome and the largest remainder. If no remainder is at
            # hand, open the next bucket, unless it is below that of the unused outcome.
            unused_mass = weights[unused] if unused < first[axis + 1] else 0.0
            remainder = in_bucket[axis] if in_bucket[axis] > in_heap[axis] else in_heap[axis]
            if remainder == 0.0 and bucket_count > 1:
                last = bucket_of(unused_mass, log_largest, bucket_count)
                if open_bucket[axis] < last:
                    opened, remainder = _open_next(buckets, open_bucket[axis], last, axis, k)
                    open_bucket[axis], in_bucket[axis] = opened, remainder

            # 2. Subtract the cell from the current outcome. Keep the rest unless it is rounding.
            if current_mass[axis] > mass:
                rest, error = _subtract(current_mass[axis], current_error[axis], mass)
                if rest > rounding or rest > tolerance * weights[position]:
                    if rest > unused_mass and rest > remainder:  # it is still the largest
                        current_mass[axis], current_error[axis] = rest, error
                        continue
                    bucket = bucket_of(rest, log_largest, bucket_count) if bucket_count > 1 else 0
                    if bucket > open_bucket[axis]:
                        buckets[bucket * k + axis].append((-rest, position, error))
                    else:
                        heappush(heaps[axis], (-rest, position, error))
                        if rest > in_heap[axis]:
                            in_heap[axis] = rest

            # 3. Take the next outcome: an unused one, or one from the heap, or from the bucket.
            if unused_mass > remainder or remainder == 0.0:
                current_mass[axis], current[axis], current_error[axis] = unused_mass, unused, 0.0
                first_unused[axis] = unused + 1
            elif in_heap[axis] > in_bucket[axis]:
                queue = heaps[axis]
                negated, current[axis], current_error[axis] = heappop(queue)
                current_mass[axis], in_heap[axis] = -negated, -queue[0][0] if queue else 0.0
            else:
                queue = buckets[open_bucket[axis] * k + axis]
                negated, current[axis], current_error[axis] = queue.pop()
                current_mass[axis], in_bucket[axis] = -negated, -queue[-1][0] if queue else 0.0
        mass = min(current_mass)
        count += 1

    for axis in axes:
        if current_mass[axis] > 0.0:
            heaps[axis].append((-current_mass[axis], current[axis], 0.0))
    _record_unplaced(weights, starts, first_unused, buckets + heaps, unplaced)
    return count


@step
def _open_next(
    buckets: list[Queue], opened: int, last: int, axis: int, k: int
) -> tuple[int, float]:
    """Sort the next bucket that is not empty, up to `last`. Return its number and largest mass."""
    for number in range(opened + 1, last + 1):
        bucket = buckets[number * k + axis]
        if len(bucket):
            sort_bucket(bucket)
            return number, -bucket[-1][0]
    return last, 0.0


@step
def _subtract(before: float, error: float, mass: float) -> tuple[float, float]:
    """`before - mass` by Kahan summation. It takes and returns the rounding error so far."""
    taken = mass + error
    rest = before - taken
    return rest, taken - (before - rest)


@step
def _record_unplaced(
    weights: Floats, starts: Ints, first_unused: list[int], queues: list[Queue], unplaced: Floats
) -> None:
    """Write down the mass of each unused outcome and of each remainder."""
    for axis, first in enumerate(first_unused):
        for position in range(first, starts[axis + 1]):
            unplaced[position] = weights[position]
    for queue in queues:
        for negated, position, _ in queue:
            unplaced[position] = -negated


def work(problem: Problem) -> float:
    """The steps that greedy takes, where one step places one cell of two marginals."""
    return sum(problem.sizes) * len(problem.sizes) / 2


def load(steps: float) -> None:
    """If a run of so many steps is compiled, compile now, by solving the smallest problem."""
    if is_compiled(_place_cells.sized(steps)):
        cells(Problem.of([np.ones(1), np.ones(1)]), steps)


def cells(problem: Problem, steps: float) -> tuple[Floats, Ints]:
    """The masses and ranks of the cells for part of a problem, until a marginal runs out.

    `steps` is the `work` of the whole problem, so that the part is compiled if the whole was.
    """
    masses, ranks, _ = _run(problem, steps)
    return masses, ranks


def solve(problem: Problem, progress: Steps | None = None) -> Solution:
    return with_leftovers(problem, *_run(problem, work(problem), progress))


def _run(
    problem: Problem, steps: float, progress: Steps | None = None
) -> tuple[Floats, Ints, list[Floats]]:
    """The cells' masses and ranks, and the mass that is left in each marginal's outcomes."""
    weights = np.concatenate(problem.weights)
    starts = list(accumulate(problem.sizes, initial=0))
    most_cells = len(weights)  # each cell uses up an outcome
    masses, unplaced = np.zeros(most_cells), np.zeros(len(weights))
    ranks = np.empty((len(problem.weights), most_cells), np.intp)
    if progress:
        progress.share_done = lambda: np.count_nonzero(masses) / most_cells
    place_cells = _place_cells.sized(steps)
    count = place_cells(
        weights, np.array(starts, np.intp), problem.tolerance, masses, ranks.ravel(), unplaced
    )
    ranks = ranks[:, :count]
    if 2 * count < most_cells:  # as with many marginals; a view would keep the whole array alive
        ranks = ranks.copy()
    return masses[:count], ranks.T, [unplaced[start:end] for start, end in pairwise(starts)]


METHOD = Method("greedy", "Greedy", solve)
