"""What a move would cost in all, if greedy made every move after it.

This is where a search spends its time, so unlike `greedy` it tracks no outcomes. Masses are
negated, which makes a descending row of a state a heap as it stands.
"""

import math
import time
from heapq import heappop, heappushpop
from math import log
from typing import Any

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.loops import Loop, step
from .cost import cell_cost, largest_cell
from .deadline import Deadline
from .problem import Problem

_GENERAL_STEP = 1.5  # the work for each marginal in one step, when there are more than two
_PYTHON_STEP, _COMPILED_STEP = 4e-7, 4e-8  # seconds
_SLICE = 100_000  # work between looks at the clock


def step_work(problem: Problem) -> float:
    """The work of placing one cell, in steps of about 0.4 µs of Python."""
    return 1 if len(problem.sizes) == 2 else _GENERAL_STEP * len(problem.sizes)


@step
def _cost_of_pair(
    p: list[float], q: list[float], a: float, b: float, ceiling: float, unit: float, alpha: float
) -> float:
    """`_cost_of_many` for two marginals, which is five times faster in Python."""
    cells = []
    while True:
        if a < b * ceiling:
            cells.append(b / unit)
            if not q:
                break
            a, b = heappushpop(p, a - b), heappop(q)
        elif b < a * ceiling:
            cells.append(a / unit)
            if not p:
                break
            a, b = heappop(p), heappushpop(q, b - a)
        else:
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
def _cost_of_many(
    heaps: list[list[float]], taken: list[float], ceiling: float, unit: float, alpha: float
) -> float:
    cost = 0.0
    while True:
        mass = max(taken)
        cost += cell_cost(mass / unit, alpha)
        spare = mass * ceiling
        for axis, heap in enumerate(heaps):
            if taken[axis] < spare:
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
    ceiling: float,
    unit: float,
    alpha: float,
    costs: Floats,
) -> None:
    """Arrays are flat: row r of the states starts at r * n and holds lengths[r] masses."""
    k = len(positions) // len(parents)
    for move, parent in enumerate(parents):
        heaps = [
            list(negated[row * n : row * n + lengths[row]])
            for row in range(parent * k, parent * k + k)
        ]
        taken = [heaps[axis].pop(positions[move * k + axis]) for axis in range(k)]
        if k == 2:
            cost = _cost_of_pair(heaps[0], heaps[1], taken[0], taken[1], ceiling, unit, alpha)
        else:
            cost = _cost_of_many(heaps, taken, ceiling, unit, alpha)
        costs[move] = cost


class Outlook:
    """Judges moves by their greedy completions, until a budget of work or the time runs out."""

    def __init__(
        self, problem: Problem, deadline: Deadline, budget: float = math.inf, compiled: bool = True
    ) -> None:
        self._deadline, self._budget, self._step = deadline, budget, step_work(problem)
        self._terms = 1 + problem.tolerance, -largest_cell(problem), float(problem.alpha)
        self._complete = _complete.when_ready if compiled else _complete.sized(0)

    def __call__(self, states: Floats, parents: Ints, positions: Ints) -> Floats:
        """The cost of each move's cell and of those after it. It may cover only the first moves."""
        lengths = np.count_nonzero(states, axis=2)
        work = self._step * lengths.sum(axis=1)[parents]
        affordable = int(np.count_nonzero(np.cumsum(work) - work < self._budget))
        self._budget -= work.sum()
        rows = (-states).ravel(), lengths.ravel(), states.shape[2]
        costs = np.empty(affordable)
        longest = float(work.max(initial=1))
        done, size = 0, 1 + int(_SLICE / longest)
        while done < affordable and not self._deadline.passed():
            part = slice(done, min(done + size, affordable))
            arguments = *rows, parents[part], positions[part].ravel(), *self._terms, costs[part]
            if not self._is_time_for(longest, arguments):
                break
            self._complete(*arguments)
            done = part.stop
        return costs[:done]

    def _is_time_for(self, work: float, arguments: tuple[Any, ...]) -> bool:
        """A completion cannot be stopped. One too long for Python waits to be compiled."""
        if work <= _SLICE or work * _PYTHON_STEP < self._deadline.left():
            return True
        while _complete.prepare(*arguments) and not self._deadline.passed():
            time.sleep(0.02)
        return _complete.is_ready and work * _COMPILED_STEP < self._deadline.left()
