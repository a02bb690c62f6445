"""The default method, which chooses among the others by the size of the input.

Tiny input goes to `exact`, medium input to `search`, and large input gets the better of `greedy`
and `cgv`. Without a time limit every choice depends on sizes and counted work, never on the clock
or on numba, so the answer is the same on every machine.
"""

import math
from collections.abc import Iterator

from . import exact, search
from .deadline import NEVER, Deadline
from .first_steps import Start, first_steps
from .problem import Method, Problem, Solution, last

_EXACT_OUTCOMES = 14  # in a pair of marginals; `exact` needs no numba at this size
_EXACT_BUDGET = 600_000  # steps of `exact` on a pair: about a tenth of a second

# Past either of these limits, the search's budget pays for too few completions to gain much.
_SEARCH_OUTCOMES = 5_000  # in all the marginals together
_SEARCH_WORK = 10_000  # of one greedy completion


def solve(problem: Problem, deadline: Deadline = NEVER, start: Start | None = None) -> Solution:
    """Solve by a method that suits the size. `start` is from `first_steps`, if already run."""
    return last(in_steps(problem, deadline, start))


def in_steps(
    problem: Problem, deadline: Deadline = NEVER, start: Start | None = None
) -> Iterator[Solution]:
    outcomes = sum(problem.sizes)
    has_time_limit = problem.time_limit is not None
    affordable = outcomes <= _SEARCH_OUTCOMES and search.completion_work(problem) <= _SEARCH_WORK
    if not (affordable or has_time_limit):
        return iter([(start or first_steps(problem, with_bound=False)).solution])
    if exact.is_quick(problem.sizes, _EXACT_OUTCOMES):
        return exact.in_steps(
            problem, math.inf if has_time_limit else _EXACT_BUDGET, deadline, start
        )
    return search.in_steps(problem, deadline, start)


METHOD = Method("auto", "Auto", solve, costly=True, in_steps=in_steps)
