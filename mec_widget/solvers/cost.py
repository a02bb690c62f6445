"""An entropy of any order as a sum over cells, which is the form that searches can minimise."""

from collections.abc import Callable, Sequence
from math import expm1, log

from ..core.entropy import renyi
from ..core.loops import step
from .problem import Problem, Solution


@step
def cell_cost(x: float, alpha: float) -> float:
    """(x^α − x) / (1 − α), for a finite order and a mass as a share x of the largest possible.

    Cells have a fixed total, so the sum of this rises with the Rényi and the Tsallis entropy. It
    is concave and not negative. Measuring from the largest cell keeps high orders from
    underflowing.
    """
    if x <= 0 or x >= 1:
        return 0.0
    if alpha == 1:
        return -x * log(x)
    if abs(alpha - 1) < 0.25:
        return x * expm1((alpha - 1) * log(x)) / (1 - alpha)
    power: float = x**alpha
    return (power - x) / (1 - alpha)


def largest_cell(problem: Problem) -> float:
    return min(float(weights[0]) for weights in problem.weights)


def cost_function(problem: Problem) -> Callable[[Sequence[float]], float]:
    """The total cost of a list of positive masses."""
    alpha, largest = problem.alpha, largest_cell(problem)
    if alpha == 1:  # the common case, without a call for each cell
        return lambda masses: (
            (log(largest) * sum(masses) - sum([x * log(x) for x in masses])) / largest
        )
    return lambda masses: sum([cell_cost(x / largest, alpha) for x in masses])


def best(problem: Problem, *solutions: Solution) -> Solution:
    """The solution of least entropy at the problem's order; the first, on a tie."""
    return min(solutions, key=lambda each: renyi(each.masses / problem.total, problem.alpha))
