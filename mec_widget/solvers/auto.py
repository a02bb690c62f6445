"""The default method: the best coupling that can be had quickly.

Every choice here depends on sizes and counted work, never on the clock or on numba, so the answer
is the same on every machine.
"""

from . import cgv, exact, greedy, search
from .cost import best
from .deadline import NEVER, Deadline
from .problem import Method, Problem, Solution

_EXACT_OUTCOMES = 14  # in both marginals together; `exact` does not compile at this size
_EXACT_BUDGET = 600_000  # steps: about a tenth of a second
_SEARCH_OUTCOMES = 5_000
_SEARCH_WORK = 10_000  # for one completion; beyond this the budget buys too few to matter


def solve(problem: Problem, deadline: Deadline = NEVER) -> Solution:
    outcomes = sum(problem.sizes)
    if len(problem.sizes) == 2 and outcomes <= _EXACT_OUTCOMES:
        if problem.time_limit is None:
            return exact.solve(problem, _EXACT_BUDGET, deadline)
        return exact.solve(problem, deadline=deadline)
    affordable = outcomes <= _SEARCH_OUTCOMES and search.completion_work(problem) <= _SEARCH_WORK
    if affordable or problem.time_limit is not None:
        return search.solve(problem, deadline)
    return best(problem, greedy.solve(problem), cgv.solve(problem))


METHOD = Method("auto", "Auto", solve, costly=True)
