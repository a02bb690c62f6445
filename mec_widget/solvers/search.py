"""The method `search`: a beam search that judges each move by its greedy completion (a rollout).

    start from the better of `greedy` and `cgv`, and stop if that meets the lower bound
    build couplings one cell at a time, keeping the best few partial ones (`beam.py`):
        from each, try greedy's next cell and a few others (`moves.py`)
        judge each by the cost of the whole coupling, if greedy placed the rest (`completion.py`)
    return the best coupling seen

This file decides how large the beam is. The first beam is sized to a fixed budget of work, so its
result is the same on every machine. With a time limit, ever wider beams follow until the time is
up.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats
from .beam import NO_MOVES, Moves, beam_search, widest
from .completion import GreedyCompletion, steps_per_cell
from .cost import best
from .deadline import NEVER, Deadline
from .first_steps import Start, first_steps
from .moves import candidate_moves
from .problem import Method, Problem, Solution, last

BUDGET = 900_000
"""The usual work of the first beam, in steps of a greedy completion. Each is about 0.4 µs."""

# On large input the budget grows to pay for this many completions, but not past the largest.
_COMPLETIONS_WANTED = 32
_LARGEST_BUDGET = 10 * BUDGET
_FEWEST_COMPLETIONS = 4  # if the budget pays for fewer, there is no search without a time limit
_LONGEST_COMPLETION = 30_000_000  # steps: a second when compiled, and it cannot be stopped

_MOST_PER_KIND = 12  # candidate moves of each kind, in the widest beams
_MARGINALS_COUNTED = 4  # in the wider beams, more marginals than this bring no more moves

# At order 0 only the number of cells counts, so nearly all moves tie. This order breaks the ties,
# and still puts the number of cells first.
_LOWEST_ORDER = 1e-3


class _BeamSize(NamedTuple):
    """How much a beam tries.

    Attributes:
        width: The partial couplings that it keeps at each level.
        per_kind: The candidate moves of each kind that it looks at, from each of them.
        moves: The most moves that it judges from each, beside greedy's own.
    """

    width: int
    per_kind: int
    moves: int


def completion_work(problem: Problem) -> float:
    """The steps of one greedy completion of the whole problem."""
    return sum(problem.sizes) * steps_per_cell(problem)


def solve(problem: Problem, deadline: Deadline = NEVER, start: Start | None = None) -> Solution:
    """Solve by beam search. `start` is the result of `first_steps`, if the caller has it."""
    return last(in_steps(problem, deadline, start))


def in_steps(
    problem: Problem, deadline: Deadline = NEVER, start: Start | None = None
) -> Iterator[Solution]:
    deadline = deadline.within(problem.time_limit)
    has_time_limit = problem.time_limit is not None
    work = completion_work(problem)
    budget = min(max(BUDGET, _COMPLETIONS_WANTED * work), _LARGEST_BUDGET)
    affordable = work <= (_LONGEST_COMPLETION if has_time_limit else budget / _FEWEST_COMPLETIONS)

    start = start or first_steps(problem, with_bound=affordable)
    found = start.solution
    deadline = deadline.earlier_by(start.finishing_seconds)
    yield found
    if not affordable or start.meets_bound or deadline.passed():
        return

    size = _size_for_budget(problem, budget)
    for solution in _run_beam(problem, size, deadline, budget, may_compile=budget > BUDGET):
        if solution is not None:
            found = best(problem, found, solution)
        yield found
    if not has_time_limit or deadline.passed() or start.bound.is_met_by(found):
        return

    for solution in wider_beams(problem, deadline, size.width):
        if solution is not None:
            found = best(problem, found, solution)
            yield found
            if start.bound.is_met_by(found):
                return


def wider_beams(problem: Problem, deadline: Deadline, width: int = 1) -> Iterator[Solution | None]:
    """Run beams of twice the width each time, until the time is up or they would be too wide.

    It yields None after each level of a beam, and the beam's coupling at its end.
    """
    if completion_work(problem) > _LONGEST_COMPLETION:
        return
    kinds = min(len(problem.sizes), _MARGINALS_COUNTED) + 1
    per_kind = 2
    while width <= widest(problem) and not deadline.passed():
        yield from _run_beam(problem, _BeamSize(width, per_kind, 1 + per_kind * kinds), deadline)
        width *= 2
        per_kind = min(per_kind + 1, _MOST_PER_KIND)


def _size_for_budget(problem: Problem, budget: float) -> _BeamSize:
    """The largest beam that the budget pays for. More moves come first, and then more width."""
    levels = sum(problem.sizes)  # at most, since each cell uses up an outcome
    # Completions get shorter from level to level. On average they have half the full length.
    moves_per_level = budget / (completion_work(problem) * levels / 2)
    # The kinds are the near matches, and the next largest outcomes of each marginal. Three of each
    # kind, and the closest fit, are ten moves for two marginals. If the budget pays for far
    # fewer, it takes one of each kind.
    kinds = len(problem.sizes) + 1
    per_kind = 3 if moves_per_level >= 8 else 1
    moves = int(min(max(moves_per_level, 2), 1 + per_kind * kinds))
    # Small input does not need the whole budget. Limiting its width keeps it to milliseconds.
    width = int(min(max(moves_per_level / moves, 1), levels * 3 / 4))
    return _BeamSize(width, per_kind, moves)


def _run_beam(
    problem: Problem,
    size: _BeamSize,
    deadline: Deadline,
    budget: float = math.inf,
    may_compile: bool = True,
) -> Iterator[Solution | None]:
    problem = replace(problem, alpha=max(problem.alpha, _LOWEST_ORDER))
    completion = GreedyCompletion(problem, deadline, budget, may_compile)

    def propose(states: Floats, estimates: Floats) -> Moves:
        if deadline.passed():
            return NO_MOVES
        parents, positions = candidate_moves(states, size.per_kind, size.moves)
        # A state's estimate is the cost of its greedy completion, so greedy's own move (position
        # 0 in every marginal) needs no new one. The first state has no estimate yet.
        costs = estimates[parents]
        unknown = np.flatnonzero(positions.any(axis=1) | np.isnan(costs))
        computed = completion.costs(states, parents[unknown], positions[unknown])
        if len(unknown) > 0 and len(computed) == 0:  # the budget or the time has run out
            return NO_MOVES
        costs[unknown] = np.inf
        costs[unknown[: len(computed)]] = computed
        judged = costs < np.inf
        return Moves(parents[judged], positions[judged], costs[judged])

    return beam_search(problem, propose, size.width)


METHOD = Method("search", "Search", solve, costly=True, in_steps=in_steps)
