"""Beam search over partial couplings, each judged by its greedy completion."""

import math
import time
from dataclasses import replace
from itertools import islice
from operator import itemgetter

from ..core.bounds import Certificate
from . import cgv, greedy
from .cost import best, cost_function
from .partial import Move, Partial
from .problem import Method, Problem, Solution

BUDGET = 1_300_000
"""Work in a run without a time limit, in steps of a greedy completion: about 0.3 µs each."""

_GENERAL_STEP = 1.5  # the work for each marginal in one step, when there are more than two
_LONG_LIST = 2500  # outcomes; inserting into a list of this length costs as much as a step
_WIDEST = 4096  # under a time limit; wider beams cost memory and no longer find anything


def completion_work(problem: Problem) -> float:
    """The work of one greedy completion of the whole problem."""
    k, longest = len(problem.sizes), max(problem.sizes)
    return sum(problem.sizes) * (1 if k == 2 else _GENERAL_STEP * k) * (1 + longest // _LONG_LIST)


def solve(problem: Problem) -> Solution:
    deadline = math.inf if problem.time_limit is None else time.monotonic() + problem.time_limit
    found = best(problem, greedy.solve(problem), cgv.solve(problem))
    if completion_work(problem) > BUDGET / 4 or is_settled(problem, found):
        return found

    cells = sum(problem.sizes)
    # One candidate at every level of the beam costs a completion from each of those levels.
    candidates = BUDGET / (completion_work(problem) * cells / 2)
    reach = 3 if candidates >= 8 else 1
    moves = int(min(max(candidates, 2), 1 + reach * (len(problem.sizes) + 1)))
    width = int(min(max(candidates / moves, 1), cells * 3 / 4))
    found = best(problem, found, _beam(problem, width, reach, moves, BUDGET, deadline))
    while time.monotonic() < deadline < math.inf and width <= _WIDEST:
        if is_settled(problem, found):
            break
        moves = 1 + reach * (len(problem.sizes) + 1)
        found = best(problem, found, _beam(problem, width, reach, moves, math.inf, deadline))
        width, reach = 2 * width, reach + 1
    return found


def is_settled(problem: Problem, solution: Solution) -> bool:
    """Whether the solution meets the lower bound, so that there is nothing left to find.

    At order infinity greedy always does: no cell can be larger than its first.
    """
    certificate = Certificate([weights / problem.total for weights in problem.weights])
    masses = solution.masses / problem.total
    return certificate.bounds(masses, problem.alpha, "renyi", proven=False).optimal


def _beam(
    problem: Problem, width: int, reach: int, moves: int, budget: float, deadline: float
) -> Solution:
    """Keep the `width` best partial couplings, and try up to `moves` detours from each."""
    # At order 0 nearly all candidates tie. A small order still counts cells first.
    cost = cost_function(replace(problem, alpha=max(problem.alpha, 1e-3)))
    start = Partial.empty(problem)
    beam = [(cost(start.outlook(start.greedy_move())), 0.0, start)]
    champion, work = beam[0], completion_work(problem) / sum(problem.sizes)
    while beam and budget > 0 and time.monotonic() < deadline:
        # Keyed by score, because one set of cells can be reached in many orders.
        children: dict[str, tuple[float, float, Partial, Move]] = {}
        for score, spent, partial in beam:
            children.setdefault(f"{score:.12e}", (score, spent, partial, partial.greedy_move()))
            for move in islice(partial.detours(reach), moves):
                if budget <= 0 or time.monotonic() >= deadline:
                    break
                outlook = partial.outlook(move)
                budget -= work * len(outlook)
                score = spent + cost(outlook)
                children.setdefault(f"{score:.12e}", (score, spent, partial, move))
        beam = [
            (score, spent + cost([partial.mass_of(move)]), partial.after(move))
            for score, spent, partial, move in sorted(children.values(), key=itemgetter(0))[:width]
        ]
        champion = min(beam[0], champion, key=itemgetter(0))
        beam = [entry for entry in beam if all(entry[2].remaining)]
    return champion[2].completed()


METHOD = Method("search", "Search", solve, costly=True)
