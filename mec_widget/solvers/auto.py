"""The default method: the best coupling that can be had quickly.

Every choice here depends on sizes and counted work, never on the clock or on numba, so the answer
is the same on every machine.
"""

from . import cgv, exact, greedy, search
from .cost import best
from .problem import Method, Problem, Solution

_EXACT_OUTCOMES = 14  # in both marginals together; `exact` does not compile at this size
_EXACT_BUDGET = 600_000  # steps: about a tenth of a second
_SEARCH_WORK = 10_000  # for one completion; beyond this the budget buys too few to matter


def solve(problem: Problem) -> Solution:
    outcomes = sum(problem.sizes)
    if len(problem.sizes) == 2 and outcomes <= _EXACT_OUTCOMES:
        if problem.time_limit is None:
            return exact.solve(problem, _EXACT_BUDGET)
        return exact.solve(problem)
    if search.completion_work(problem) <= _SEARCH_WORK or problem.time_limit is not None:
        return search.solve(problem)
    return best(problem, greedy.solve(problem), cgv.solve(problem))


METHOD = Method("auto", "Auto", solve, costly=True)
