"""The method `exact`: a proven optimum, by dynamic programming or by listing every vertex.

Entropy is least at a vertex of the set of couplings. For two marginals a vertex is a forest: its
nodes are the outcomes, and its edges the positive cells. For more it need not be.

    run `search`, and stop if its coupling meets the lower bound
    leave out marginals of one outcome, which change nothing
    for three or more marginals, try every vertex (`vertices.py`)
    for two at order 0, find the fewest cells by counting blocks of outcomes (`components.py`)
    otherwise fill a table with an entry for each set of outcomes (`subtrees.py`), leaving out the
        sets that cannot be part of a coupling better than the search's
    if that gave a better coupling, it is optimal; if not, the search's coupling is

The work is done in short parts, so that a run can show progress, be interrupted, and keep a time
limit or a budget of steps. A run that ends early returns the best coupling so far, not proven.
"""

import math
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import replace

import numpy as np

from ..display.progress import progress_bar
from ..loops import is_compiled
from . import search
from .components import fewest_cells
from .cost import best, cell_costs, largest_cell, total_cost
from .deadline import NEVER, Deadline
from .first_steps import Start, first_steps
from .problem import Method, Problem, Solution, last, with_leftovers
from .recurrence import MARGIN, read_coupling
from .subtrees import Constants, Scratch, Table, fill_table, new_table
from .vertices import most_bases, vertices

MAX_OUTCOMES = 26
"""Positive outcomes in both marginals together. The tables then take at most 1 GB."""

QUICK_OUTCOMES = 16
"""Up to 8×8, Python is done before numba would have loaded, so nothing is compiled."""

# For three or more marginals, by `most_bases`. A basis takes about 4 µs.
_MAX_BASES = 20_000_000  # 3×4×4, 2×2×10 and six marginals of two outcomes are just below this
_QUICK_BASES = 60_000  # and 3×3×3, 2×2×7 and five marginals of two outcomes below this
_MAX_CELLS = 64  # no larger table is within the limit, so its bases are not counted

# The steps in one part of the work, which then takes about a hundredth of a second.
_PYTHON_STEPS = 20_000
_COMPILED_STEPS = 5_000_000

# So few bases or sets take a moment, and a progress bar would only make the call slower.
_PROGRESS_FROM = 2**15

_LOADING_SECONDS = 2.0  # enough to import numba and read its cache, though not to compile


def refusal(sizes: Sequence[int]) -> str | None:
    sizes = [sizes[axis] for axis in _needed_axes(sizes)]
    if len(sizes) == 2 and sum(sizes) > MAX_OUTCOMES:
        return (
            f"Method 'exact' takes up to {MAX_OUTCOMES} outcomes in both marginals together, "
            f"not {sizes[0]:,} + {sizes[1]:,}. Use method 'search', or certify() for a proof."
        )
    if len(sizes) > 2 and not can_try_vertices(sizes):
        return (
            f"These {len(sizes):,} marginals are too large for method 'exact', which takes tables "
            "up to about 3×4×4, 2×2×10 or 2×2×2×2×2×2. Use method 'search', or certify() for a "
            "tighter bound."
        )
    return None


def is_quick(sizes: Sequence[int], most_in_a_pair: int = QUICK_OUTCOMES) -> bool:
    """Whether it can run unasked on marginals with these numbers of positive outcomes."""
    sizes = [sizes[axis] for axis in _needed_axes(sizes)]
    if len(sizes) == 2:
        return sum(sizes) <= most_in_a_pair
    return can_try_vertices(sizes, _QUICK_BASES)


def can_try_vertices(sizes: Sequence[int], limit: int = _MAX_BASES) -> bool:
    return math.prod(sizes) <= _MAX_CELLS and most_bases(sizes) <= limit


def _needed_axes(sizes: Sequence[int]) -> list[int]:
    """The marginals with more than one outcome, and others if that makes fewer than two."""
    single = [axis for axis, size in enumerate(sizes) if size == 1]
    return sorted(set(range(len(sizes))) - set(single[: len(sizes) - 2]))


def solve(
    problem: Problem,
    budget: float = math.inf,
    deadline: Deadline = NEVER,
    start: Start | None = None,
) -> Solution:
    """Prove the search's coupling optimal or improve on it, within the limits.

    `budget` is the steps for filling a table, and `start` is the result of `first_steps`, if the
    caller has it already.
    """
    return last(in_steps(problem, budget, deadline, start))


def in_steps(
    problem: Problem,
    budget: float = math.inf,
    deadline: Deadline = NEVER,
    start: Start | None = None,
) -> Iterator[Solution]:
    with_time_limit = deadline.within(problem.time_limit)
    start = start or first_steps(problem)
    # The result may never be worse than the search's, so the time limit does not apply to that.
    for found in search.in_steps(replace(problem, time_limit=None), deadline, start):
        yield found
    if start.bound.is_met_by(found):
        yield replace(found, proven=True)
        return

    axes = _needed_axes(problem.sizes)
    needed = replace(
        problem,
        weights=tuple(problem.weights[axis] for axis in axes),
        outcomes=tuple(problem.outcomes[axis] for axis in axes),
    )
    proving = _proving(needed, replace(found, ranks=found.ranks[:, axes]), budget, with_time_limit)
    for found in proving:
        ranks = np.zeros((len(found.masses), len(problem.sizes)), np.intp)
        ranks[:, axes] = found.ranks
        yield replace(found, ranks=ranks)


def _proving(
    problem: Problem, found: Solution, budget: float, deadline: Deadline
) -> Iterator[Solution]:
    if len(problem.sizes) > 2:
        with closing(try_vertices(problem, found)) as steps:  # which ends its progress bar
            while not (found.proven or deadline.passed()):
                yield (found := next(steps))
    elif problem.alpha == 0 and (sparsest := fewest_cells(problem, deadline)):
        yield replace(best(problem, found, sparsest), proven=True)
    else:
        yield from _filling(problem, found, budget, deadline)


def try_vertices(problem: Problem, found: Solution) -> Generator[Solution, None, None]:
    """The best coupling so far, after each batch of vertices. The last is proven."""
    to_beat = total_cost(problem, found) * (1 - MARGIN)
    tried, most = 0, round(most_bases(problem.sizes))
    with progress_bar("exact", most, problem.progress and most >= _PROGRESS_FROM) as report:
        for masses, ranks in vertices(problem.weights):
            # A cell that is only rounding for each of its outcomes does not count.
            outcomes = [each[ranks[:, :, axis]] for axis, each in enumerate(problem.weights)]
            masses[masses <= problem.tolerance * np.min(outcomes, axis=0)] = 0
            costs = cell_costs(masses / largest_cell(problem), problem.alpha).sum(axis=1)
            if np.any(costs < to_beat):
                i = np.argmin(costs)
                found = with_leftovers(problem, masses[i, masses[i] > 0], ranks[i, masses[i] > 0])
                to_beat = costs[i] * (1 - MARGIN)
            tried += len(masses)
            report(min(tried, most))
            yield found
    yield replace(found, proven=True)


def improve(
    problem: Problem, found: Solution, budget: float = math.inf, deadline: Deadline = NEVER
) -> Solution:
    """Fill the table, for two marginals. The better `found` is, the more sets it rules out."""
    return last(_filling(problem, found, budget, deadline))


def _filling(
    problem: Problem, found: Solution, budget: float, deadline: Deadline
) -> Iterator[Solution]:
    p, q = problem.weights
    by_size = np.argsort(np.concatenate((p, q)), kind="stable")
    table = new_table(np.concatenate((p, -q))[by_size])
    to_beat = total_cost(problem, found) * (1 - MARGIN)
    constants = Constants(
        problem.alpha, largest_cell(problem), problem.total, problem.tolerance, to_beat
    )
    arguments = table, Scratch(*np.zeros((3, 2 * len(by_size)))), constants
    next_set, last_set = 0, len(table.cost) - 1  # the last has all the outcomes but the root
    shown = problem.progress and last_set >= _PROGRESS_FROM
    with progress_bar("exact", last_set, shown) as report:
        while next_set < last_set:
            yield found
            if budget <= 0 or deadline.passed():
                return
            loop = _loop(arguments, next_set, deadline)
            steps = _COMPILED_STEPS if is_compiled(loop) else _PYTHON_STEPS
            next_set = loop(*arguments, next_set, steps)
            budget -= steps
            report(next_set)

    def look_up(hanging: int, parent: int, is_origin: bool) -> tuple[int, float]:
        return int(table.origin[hanging]), abs(table.imbalance[hanging])

    if table.parents[last_set] != 0 and table.cost[last_set] < to_beat:
        better = read_coupling(problem, by_size.tolist(), len(by_size) - 1, look_up)
        found = best(problem, found, better)
    yield replace(found, proven=True)


def _loop(
    arguments: tuple[Table, Scratch, Constants], next_set: int, deadline: Deadline
) -> Callable[..., int]:
    """The loop in Python or compiled. Under a time limit it does not wait long to compile."""
    if len(arguments[0].signed) <= QUICK_OUTCOMES:
        return fill_table.sized(0)  # for so few steps, that is the Python form
    if deadline.left() == math.inf:
        return fill_table.sized(math.inf)  # the compiled form, if numba is installed
    if next_set == 0:
        fill_table.start_compiling(*arguments, 0, 0)
        fill_table.wait_for_compiler(min(_LOADING_SECONDS, deadline.left() / 2))
    return fill_table.without_waiting()


METHOD = Method("exact", "Exact", solve, refusal=refusal, costly=True, in_steps=in_steps)
