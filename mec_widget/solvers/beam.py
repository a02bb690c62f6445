"""Beam search over partial couplings, a whole level at a time.

A *state* is what remains of each marginal: shape (k, n), descending and padded with zeros. A
*move* is a position in each of its rows, and gives their cell all that those outcomes allow.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Ints, padded
from .cost import cell_costs, largest_cell
from .partial import Partial
from .problem import Problem, Solution

_ROOM = 1_000_000  # masses in one level of a beam: 8 MB, and about a tenth of a second
_WIDEST = 16_384  # wider beams no longer find anything


class Moves(NamedTuple):
    """For each move: its state, its positions, and a guess at the cost of it and all after it."""

    parents: Ints
    positions: Ints
    outlooks: Floats


Guide = Callable[[Floats, Floats], Moves]
"""Proposes moves, or none to end the search, from states and its last guess at what each will cost.

For the first state there is no guess yet, and it is given NaN.
"""

NO_MOVES = Moves(np.empty(0, np.intp), np.empty((0, 0), np.intp), np.empty(0))


def widest(problem: Problem) -> int:
    return max(1, min(_WIDEST, _ROOM // (len(problem.sizes) * max(problem.sizes))))


def follow(problem: Problem, guide: Guide, width: int) -> Iterator[Solution | None]:
    """Keep the `width` most promising states at each level, and finish the best one greedily.

    It yields None after each level, so that other work can take turns with it, and then its result.
    """
    states = np.array([[padded(weights, max(problem.sizes)) for weights in problem.weights]])
    spent, expected = np.zeros(1), np.full(1, np.nan)
    levels: list[tuple[Ints, Ints]] = []
    finished = leading = (math.inf, 0, 0)  # a score, a number of moves and a place in that level
    places = np.zeros(1, np.intp)
    while len(states) and len((moves := guide(states, expected)).parents):
        scores = spent[moves.parents] + moves.outlooks
        kept = _best_distinct(scores, width)
        parents, positions, scores = moves.parents[kept], moves.positions[kept], scores[kept]
        levels.append((places[parents], positions))
        masses, states = _after(states[parents], positions, problem.tolerance)
        spent = spent[parents] + cell_costs(masses / largest_cell(problem), problem.alpha)
        going = states[:, :, 0].all(axis=1)
        leading = (scores[0], len(levels), 0)
        if not going.all():
            first = int(going.argmin())
            finished = min(finished, (scores[first], len(levels), first))
        states, spent, places = states[going], spent[going], np.flatnonzero(going)
        expected = scores[going] - spent
        yield None
    _, depth, place = min(finished, leading)
    yield _replayed(problem, levels[:depth], place)


def _best_distinct(scores: Floats, count: int) -> Ints:
    """One set of cells can be reached in many orders, and its score gives it away."""
    order = np.argsort(scores, kind="stable")
    ranked = scores[order]
    distinct: Ints = order[np.append(True, np.diff(ranked) > 1e-12 * np.abs(ranked[1:]))]
    return distinct[:count]


def _after(states: Floats, positions: Ints, tolerance: float) -> tuple[Floats, Floats]:
    """The mass of each state's move, and the states that the moves leave."""
    at = np.arange(len(states))[:, None], np.arange(states.shape[1]), positions
    before = states[at]
    masses = before.min(axis=1)
    rest = before - masses[:, None]
    states[at] = np.where(rest > tolerance * before, rest, 0.0)
    states.sort(axis=2)
    length = max(1, np.count_nonzero(states.any(axis=(0, 1))))
    return masses, states[:, :, ::-1][:, :, :length]


def _replayed(problem: Problem, levels: list[tuple[Ints, Ints]], place: int) -> Solution:
    """States do not know their outcomes, so make the winning moves again on a `Partial`."""
    path = []
    for parents, positions in reversed(levels):
        path.append(positions[place].tolist())
        place = parents[place]
    partial = Partial.empty(problem)
    for depths in reversed(path):
        move = tuple(len(row) - 1 - at for row, at in zip(partial.remaining, depths, strict=True))
        if min(move) < 0:  # a speck that `Partial` has dismissed as rounding
            break
        partial = partial.after(move)
    return partial.completed()
