"""The candidate moves of `search`: the few cells that are worth trying next.

A *state* is what remains of each marginal: shape (k, n), each row descending and padded with
zeros. A *move* is one position in each row, and places the largest cell that those outcomes allow.
There are nᵏ moves, far too many to try. These heuristics choose among them:

1. Greedy's move: the largest outcome of each marginal, which is position 0 in every row.
2. The closest fit: a cell of the same mass as greedy's, from the smallest outcomes that hold it.
3. Near matches: an outcome that leaves a remainder close to another outcome, so that a later cell
   can almost use up both.
4. Next largest: greedy's move with the second, third, ... largest outcome in one marginal.

Every function works on all the states of a beam at once, as an array of shape (states, k, n).
"""

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats, Ints

_ROW_SPACING = 4  # between rows of values from 0 to 1, so that no row is nearest to another's value


def candidate_moves(states: Floats, per_kind: int, most: int) -> tuple[Ints, Ints]:
    """Greedy's move from each state, then up to `most` others, the most promising first.

    `per_kind` limits the near matches, and the next largest outcomes of each marginal. For each
    move the result has the index of its state, and its k positions.
    """
    count, k, n = states.shape
    greedy = np.zeros((count, 1, k), np.intp)
    next_largest = _next_largest(count, k, min(k * min(per_kind, n - 1), most))
    others = _alternating(_near_matches(states, per_kind), next_largest)
    moves = np.concatenate((greedy, _closest_fit(states), others), axis=1)

    lengths = np.count_nonzero(states, axis=2)
    possible = (moves < lengths[:, None]).all(axis=2)
    useful = possible & ~_repeats_an_earlier_move(moves)
    parents, which = np.nonzero(useful & (useful.cumsum(axis=1) <= 1 + most))
    return parents, moves[parents, which]


def _closest_fit(states: Floats) -> Ints:
    """The last outcome in each row that can hold greedy's cell. Shape (states, 1, k)."""
    greedy_masses = states[:, :, 0].min(axis=1)
    large_enough: Ints = np.count_nonzero(states >= greedy_masses[:, None, None], axis=2)
    return large_enough[:, None] - 1


def _next_largest(count: int, k: int, how_many: int) -> Ints:
    """Position 1 in each marginal in turn, then position 2, and so on. Shape (count, moves, k)."""
    moves = np.zeros((count, how_many, k), np.intp)
    each = np.arange(how_many)
    moves[:, each, each % k] = 1 + each // k
    return moves


def _near_matches(states: Floats, how_many: int) -> Ints:
    """Moves whose outcome, with one more of its marginal, nearly adds up to the largest of all.

    The outcome is from the marginal whose largest outcome is least. Shape (states, moves, k).
    """
    count, k, n = states.shape
    each = np.arange(count)
    axes = states[:, :, 0].argmin(axis=1)
    largest_of_all = states[:, :, 0].max(axis=1, keepdims=True)
    shares = states[each, axes] / largest_of_all

    # For each share, find the share of the same row (or 0) that is nearest to 1 − share. Adding
    # an offset to each row puts them all in one sorted array, so one binary search is enough.
    offsets = _ROW_SPACING * each[:, None]
    ascending = np.append(np.zeros((count, 1)), shares[:, ::-1], axis=1)
    all_shares = (ascending + offsets).ravel()
    wanted = 1 - shares + offsets
    above = np.searchsorted(all_shares, wanted, side="right")
    distance_below = wanted - all_shares[above - 1]
    distance_above = np.abs(all_shares.take(above, mode="clip") - wanted)
    distances = np.minimum(distance_below, distance_above)
    distances[shares < 0.5] = np.inf  # of two outcomes that match, the larger one goes first

    closest = np.argsort(distances, axis=1, kind="stable")[:, :how_many]
    is_match = distances[each[:, None], closest] < np.inf
    moves = np.zeros((count, min(how_many, n), k), np.intp)
    moves[each, :, axes] = np.where(is_match, closest, 0)  # 0 repeats greedy's move, and is dropped
    return moves


def _alternating(first: Ints, second: Ints) -> Ints:
    """The moves of two lists, taken from one and the other in turn, for each state."""
    turns = np.append(np.arange(first.shape[1]), np.arange(second.shape[1]))
    return np.concatenate((first, second), axis=1)[:, np.argsort(turns, kind="stable")]


def _repeats_an_earlier_move(moves: Ints) -> NDArray[np.bool_]:
    """For each move, whether the same state has an equal move before it."""
    # A sum with irrational weights is a hash of a move: one number to compare, in place of k.
    hashes = moves @ np.sqrt(np.arange(moves.shape[2]) + np.pi)
    equal = np.abs(hashes[:, :, None] - hashes[:, None]) < 1e-9
    return np.asarray(np.tril(equal, -1).any(axis=2))
