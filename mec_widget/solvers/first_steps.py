"""The steps with which `search`, `exact`, `auto` and `certify` begin, whatever the time limit.

They run `greedy` and `cgv`, keep the better coupling, and compare it with the lower bound. The
methods' guarantees rest on these steps, so a time limit does not cut them short. On large input
they take seconds, and show their progress.

They also measure how long greedy takes on this input and this machine. A search that is stopped
must still complete its coupling greedily, so it stops early enough to do that within the limit.
"""

from dataclasses import dataclass

from ..core.bounds import BoundingDistributions, Bounds
from ..display.progress import progress_of_steps
from . import cgv, greedy
from .cost import best
from .deadline import now
from .problem import Problem, Solution

# Below this much work for greedy, the steps are over long before any progress would be shown.
_PROGRESS_FROM = 20_000

# A search that is told to stop may be inside one greedy completion, and then needs another.
_GREEDY_RUNS_TO_FINISH = 2

# It must also copy the outcomes and the cells' ranks several times. These measured rates matter
# only where greedy is compiled, since the copying then takes longer than greedy does.
_SECONDS_PER_OUTCOME = 6e-7
_SECONDS_PER_RANK = 3e-8


class LowerBound:
    """The major profile of a problem's marginals, computed once and only when it is needed."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._bounding = BoundingDistributions(list(map(problem.shares, problem.weights)))

    def around(self, solution: Solution) -> Bounds:
        """The bounds on a solution that follow from the marginals alone."""
        masses = self._problem.shares(solution.masses)
        return self._bounding.bounds(masses, self._problem.alpha, "renyi", proven=False)

    def is_met_by(self, solution: Solution) -> bool:
        """Whether the solution reaches the bound, so that there is nothing better to find.

        At order infinity greedy always does, because no cell can be larger than its first.
        """
        return self.around(solution).optimal


@dataclass(frozen=True)
class Start:
    """What the first steps found.

    Attributes:
        solution: The better of `greedy` and `cgv`.
        bound: The lower bound.
        meets_bound: Whether the solution is known to reach it.
        finishing_seconds: An estimate, on the high side, of what a stopped search still needs.
    """

    solution: Solution
    bound: LowerBound
    meets_bound: bool
    finishing_seconds: float


def first_steps(problem: Problem, with_bound: bool = True) -> Start:
    """Run the steps. A caller that will not search can leave out the bound."""
    work = greedy.work(problem)
    shown = problem.progress and work >= _PROGRESS_FROM
    with progress_of_steps("First coupling", 3 if with_bound else 2, shown) as progress:
        progress.begin("greedy")
        greedy.load(work)  # so that the time measured below includes no compiling
        before = now()
        by_greedy = greedy.solve(problem, progress)
        greedy_seconds = now() - before

        progress.begin("cgv")
        solution = best(problem, by_greedy, cgv.solve(problem))

        bound, meets_bound = LowerBound(problem), False
        if with_bound:
            progress.begin("lower bound")
            meets_bound = bound.is_met_by(solution)
    return Start(solution, bound, meets_bound, _finishing_seconds(problem, greedy_seconds))


def _finishing_seconds(problem: Problem, greedy_seconds: float) -> float:
    outcomes = sum(problem.sizes)
    ranks = outcomes * len(problem.sizes)  # there is at most one cell for each outcome
    copying_seconds = _SECONDS_PER_OUTCOME * outcomes + _SECONDS_PER_RANK * ranks
    return _GREEDY_RUNS_TO_FINISH * greedy_seconds + copying_seconds
