"""A proven optimum for two marginals, by a recurrence over sets of outcomes."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..core.loops import is_compiled
from ..display.progress import Progress
from . import search
from .components import fewest_cells
from .cost import best, largest_cell, total_cost
from .deadline import NEVER, Deadline
from .problem import Method, Problem, Solution, with_leftovers
from .subtrees import LOW_BITS, Terms, advance

MAX_OUTCOMES = 26
"""Positive outcomes in both marginals together. The tables then take at most 1 GB."""

QUICK_OUTCOMES = 16
"""Up to 8×8, Python is done before numba would have loaded, so nothing is compiled."""

_MARGIN = 1e-13  # a cost must be lower by this share to count: ties would all survive the bound


def refusal(sizes: Sequence[int]) -> str | None:
    if len(sizes) != 2:
        return f"Method 'exact' takes two marginals, not {len(sizes)}. Use method 'search'."
    if sum(sizes) > MAX_OUTCOMES:
        return (
            f"Method 'exact' takes up to {MAX_OUTCOMES} outcomes in both marginals together, "
            f"not {sizes[0]:,} + {sizes[1]:,}. Use method 'search', or certify() for a proof."
        )
    return None


def solve(problem: Problem, budget: float = math.inf, deadline: Deadline = NEVER) -> Solution:
    """Prove the search's coupling optimal or improve on it, within a budget of steps."""
    limited = deadline.within(problem.time_limit)
    found = search.solve(replace(problem, time_limit=None), deadline)
    if search.is_settled(problem, found):
        return replace(found, proven=True)
    if problem.alpha == 0 and (sparsest := fewest_cells(problem, limited)):
        return replace(best(problem, found, sparsest), proven=True)
    return improve(problem, found, budget, limited)


def improve(
    problem: Problem, found: Solution, budget: float = math.inf, deadline: Deadline = NEVER
) -> Solution:
    """Run the recurrence. The better `found` is, the more sets it rules out."""
    table = _Table(problem, total_cost(problem, found) * (1 - _MARGIN))
    with Progress("exact", table.everything, enabled=problem.progress) as progress:
        while table.next < table.everything:
            if budget <= 0 or deadline.passed():
                return found
            budget -= table.advance()
            progress.reach(table.next)
    if table.beats_the_known():
        found = best(problem, found, table.solution())
    return replace(found, proven=True)


class _Table:
    """The recurrence's arrays, filled in slices so that a run can be watched and interrupted."""

    def __init__(self, problem: Problem, to_beat: float) -> None:
        p, q = problem.weights
        order = np.argsort(np.concatenate((p, q)), kind="stable")
        self._problem = problem
        self._signed = np.concatenate((p, -q))[order]
        self._ranks = np.where(order < len(p), order, order - len(p))
        self._terms = Terms(
            problem.alpha, largest_cell(problem), problem.total, problem.tolerance, to_beat
        )
        sets = 1 << (len(order) - 1)
        self.next, self.everything = 0, sets - 1
        self._cost, self._imbalance = np.zeros(sets), np.zeros(sets)
        self._parents, self._part = np.zeros((2, sets), np.int32)
        self._survivors = np.zeros(2 * (sets >> LOW_BITS) + 2, np.int64)
        self._parents[0] = self.everything  # any outcome can be a leaf
        self._advance = advance.sized(math.inf if len(order) > QUICK_OUTCOMES else 0)

    def advance(self) -> int:
        """Work for a few hundredths of a second, and return the steps taken."""
        steps = 5_000_000 if is_compiled(self._advance) else 20_000
        tables = (self._cost, self._imbalance, self._parents, self._part, self._survivors)
        thresholds, owed, cells = np.zeros((3, 2 * len(self._signed)))
        self.next = self._advance(
            self._signed,
            self._terms,
            self.next,
            steps,
            *tables,
            thresholds,
            owed,
            cells,
        )
        return steps

    def beats_the_known(self) -> bool:
        return bool(self._parents[-1]) and bool(self._cost[-1] < self._terms.to_beat)

    def solution(self) -> Solution:
        masses, cells = [], []
        pending = [(self.everything, len(self._signed) - 1)]
        while pending:
            hanging, parent = pending.pop()
            if hanging == 0:
                continue
            part = int(self._part[hanging])
            if part >= 0:
                pending += [(part, parent), (hanging ^ part, parent)]
                continue
            top = ~part
            pending.append((hanging ^ 1 << top, top))
            if surplus := self._imbalance[hanging]:
                masses.append(abs(surplus))
                cells.append([top, parent] if surplus > 0 else [parent, top])
        return with_leftovers(self._problem, np.array(masses), self._ranks[cells])


METHOD = Method("exact", "Exact", solve, refusal=refusal, costly=True)
