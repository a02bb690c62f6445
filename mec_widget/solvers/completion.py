"""Judges a move of a search by its greedy completion. This is also called a rollout.

A *state* is what remains of each marginal: shape (k, n), each row descending and padded with
zeros. A *move* is one position in each row, and places the largest cell that those outcomes allow.
To judge a move, place its cell, let the greedy rule place all the others, and add up their costs:

    until a marginal has no mass left:
        take the largest remaining mass of each marginal from a heap
        add the cost of a cell with the least of those masses
        put back what is left of the others

This repeats the rule of `greedy.py`, and has a second form for two marginals. A search spends
nearly all its time here, and one shared form would make it several times slower: these two do not
track outcomes, and the second keeps its two masses in local variables.
`tests/solvers/test_completion.py` tests all three against each other.

Python's heaps give their least entry first, so all masses here are negated. A descending row is
then a valid heap without any sorting. `max` gives the least mass, and `a < b` says that a is the
larger mass.
"""

import math
from collections.abc import Callable
from heapq import heappop, heappushpop
from math import log

import numpy as np

from ..core.arrays import Floats, Ints
from ..loops import Loop, is_compiled, step
from .cost import cell_cost, largest_cell
from .deadline import Deadline
from .problem import Problem

# Work is counted in steps. One step places one cell of two marginals.
_STEPS_PER_MARGINAL = 1.5  # for one cell, when there are more than two marginals
_PYTHON_SECONDS_PER_STEP = 4e-7
_COMPILED_SECONDS_PER_STEP = 4e-8
_SECONDS_PER_BATCH = 0.004  # the deadline is checked between batches of moves
_SHORT_COMPLETION = 100_000  # steps; a longer one begins only if it can end before the deadline
_POLLING_SECONDS = 0.02  # between checks of the deadline, while waiting for the compiler


def steps_per_cell(problem: Problem) -> float:
    """The work of placing one cell."""
    k = len(problem.sizes)
    return 1 if k == 2 else _STEPS_PER_MARGINAL * k


@step
def _cost_for_two(
    p: list[float], q: list[float], a: float, b: float, tie_ratio: float, unit: float, alpha: float
) -> float:
    """`_cost_for_many` for the two heaps p and q, from which a and b have been taken."""
    cells = []
    while True:
        if a < b * tie_ratio:  # a is larger, so the cell uses up b
            cells.append(b / unit)
            if not q:
                break
            a, b = heappushpop(p, a - b), heappop(q)
        elif b < a * tie_ratio:  # b is larger, so the cell uses up a
            cells.append(a / unit)
            if not p:
                break
            a, b = heappop(p), heappushpop(q, b - a)
        else:  # they are equal up to rounding, so the cell uses up both
            cells.append(max(a, b) / unit)
            if not p or not q:
                break
            a, b = heappop(p), heappop(q)
    cost = 0.0  # not by `sum`, which rounds differently from Python 3.12 on
    if alpha == 1:  # the common case, without a call for each cell
        for x in cells:
            cost -= x * log(x)
    else:
        for x in cells:
            cost += cell_cost(x, alpha)
    return cost


@step
def _cost_for_many(
    heaps: list[list[float]], taken: list[float], tie_ratio: float, unit: float, alpha: float
) -> float:
    """The cost of the cell for `taken`, one mass from each heap, and of the greedy cells after it.

    Two masses count as equal if their ratio is at most `tie_ratio`, which is just above 1. A cell
    is costed as a share of `unit`, the (negated) mass of the largest possible cell.
    """
    cost = 0.0
    while True:
        mass = max(taken)
        cost += cell_cost(mass / unit, alpha)
        largest_tie = mass * tie_ratio
        for axis, heap in enumerate(heaps):
            if taken[axis] < largest_tie:  # it is larger than the cell, so a part is left
                taken[axis] = heappushpop(heap, taken[axis] - mass)
            elif heap:
                taken[axis] = heappop(heap)
            else:
                return cost


@Loop
def _complete(
    negated: Floats,
    lengths: Ints,
    n: int,
    parents: Ints,
    positions: Ints,
    tie_ratio: float,
    unit: float,
    alpha: float,
    costs: Floats,
) -> None:
    """Write the cost of each move's completion in `costs`. A move starts from state parents[move].

    The arrays are flat. State s has the rows s * k to s * k + k - 1. Row r starts at
    negated[r * n] and holds lengths[r] masses. A move's k positions start at positions[move * k].
    """
    k = len(positions) // len(parents)
    for move, parent in enumerate(parents):
        heaps = [
            list(negated[row * n : row * n + lengths[row]])
            for row in range(parent * k, parent * k + k)
        ]
        taken = [heaps[axis].pop(positions[move * k + axis]) for axis in range(k)]
        if k == 2:
            cost = _cost_for_two(heaps[0], heaps[1], taken[0], taken[1], tie_ratio, unit, alpha)
        else:
            cost = _cost_for_many(heaps, taken, tie_ratio, unit, alpha)
        costs[move] = cost


class GreedyCompletion:
    """Judges moves until a budget of steps is spent or the deadline passes.

    If it may compile, it runs in Python while another thread compiles, and compiled from then on.
    """

    def __init__(
        self,
        problem: Problem,
        deadline: Deadline,
        budget: float = math.inf,
        may_compile: bool = True,
    ) -> None:
        self._deadline, self._budget, self._may_compile = deadline, budget, may_compile
        self._steps_per_cell = steps_per_cell(problem)
        self._constants = 1 + problem.tolerance, -largest_cell(problem), float(problem.alpha)

    def costs(self, states: Floats, parents: Ints, positions: Ints) -> Floats:
        """The cost of each move's cell and of the greedy cells after it.

        Move i takes positions[i] in states[parents[i]]. If the budget or the time runs out, the
        result is shorter than `parents`, and covers the first moves only.
        """
        lengths = np.count_nonzero(states, axis=2)
        steps = self._steps_per_cell * lengths.sum(axis=1)[parents]
        steps_before = np.cumsum(steps) - steps
        affordable = int(np.count_nonzero(steps_before < self._budget))
        self._budget -= steps.sum()
        longest = float(steps.max(initial=1))

        flat_states = (-states).ravel(), lengths.ravel(), states.shape[2]
        costs = np.empty(affordable)
        done = 0
        while done < affordable and not self._deadline.passed():
            batch_size = 1 + int(_SECONDS_PER_BATCH / self._seconds_for(longest))
            batch = slice(done, min(done + batch_size, affordable))
            moves = parents[batch], positions[batch].ravel()
            arguments = *flat_states, *moves, *self._constants, costs[batch]
            if self._may_compile:
                _complete.start_compiling(*arguments)
            if not self._has_time_for(longest):
                break
            self._loop()(*arguments)
            done = batch.stop
        return costs[:done]

    def _loop(self) -> Callable[..., None]:
        return _complete.without_waiting() if self._may_compile else _complete.sized(0)

    def _seconds_for(self, steps: float) -> float:
        if is_compiled(self._loop()):
            return steps * _COMPILED_SECONDS_PER_STEP
        return steps * _PYTHON_SECONDS_PER_STEP

    def _has_time_for(self, steps: float) -> bool:
        """Whether there is time for a completion, which cannot be stopped once it starts.

        If it is too long for Python, this waits for it to be compiled.
        """
        if steps <= _SHORT_COMPLETION or self._seconds_for(steps) < self._deadline.left():
            return True
        while _complete.wait_for_compiler(_POLLING_SECONDS):
            if self._deadline.passed():
                return False
        return self._seconds_for(steps) < self._deadline.left()
