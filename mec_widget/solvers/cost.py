"""An entropy of any order as a sum over cells, which is the form that searches can minimise."""

from math import expm1, log

import numpy as np

from ..core.arrays import Floats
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


def cell_costs(x: Floats, alpha: float) -> Floats:
    """`cell_cost` for an array."""
    inside: Floats = np.where((x > 0) & (x < 1), x, 1.0)
    if alpha == 1:
        return -inside * np.log(inside)
    near = abs(alpha - 1) < 0.25
    excess: Floats = (
        inside * np.expm1((alpha - 1) * np.log(inside)) if near else inside**alpha - inside
    )
    return excess / (1 - alpha)


def largest_cell(problem: Problem) -> float:
    return min(float(weights[0]) for weights in problem.weights)


def total_cost(problem: Problem, solution: Solution) -> float:
    return float(cell_costs(solution.masses / largest_cell(problem), problem.alpha).sum())


def best(problem: Problem, *solutions: Solution) -> Solution:
    """The solution of least entropy at the problem's order; the first, on a tie."""
    return min(solutions, key=lambda each: renyi(each.masses / problem.total, problem.alpha))
