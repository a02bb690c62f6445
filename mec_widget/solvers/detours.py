"""The moves that are worth trying beside greedy's."""

import numpy as np

from ..core.arrays import Floats, Ints


def detours(states: Floats, reach: int, most: int) -> tuple[Ints, Ints]:
    """Greedy's move from each state, then up to `most` others: their states and positions.

    The likeliest come first, and there are up to `reach` of each kind.
    """
    count, k, n = states.shape
    tops = states[:, :, 0]
    # The same cell as greedy's, cut from the outcomes that it fits most closely.
    snug = np.count_nonzero(states >= tops.min(axis=1)[:, None, None], axis=2) - 1
    matches = _matches(states, reach)
    turns = np.arange(min(k * min(reach, n - 1), most))  # of the runners-up in each marginal
    runners_up = np.zeros((count, len(turns), k), np.intp)
    runners_up[:, turns, turns % k] = 1 + turns // k
    alternating = np.argsort(np.append(np.arange(matches.shape[1]), turns), kind="stable")
    swaps = np.concatenate((matches, runners_up), axis=1)[:, alternating]
    moves = np.concatenate((np.zeros((count, 1, k), np.intp), snug[:, None], swaps), axis=1)

    possible = (moves < np.count_nonzero(states, axis=2)[:, None]).all(axis=2)
    marks = moves @ np.sqrt(np.arange(k) + np.pi)  # one number that tells moves apart
    repeated = np.tril(np.abs(marks[:, :, None] - marks[:, None]) < 1e-9, -1).any(axis=2)
    fresh = possible & ~repeated
    parents, which = np.nonzero(fresh & (fresh.cumsum(axis=1) <= 1 + most))
    return parents, moves[parents, which]


def _matches(states: Floats, reach: int) -> Ints:
    """Outcomes that, with one other of their marginal, nearly add up to the largest of all."""
    count, k, n = states.shape
    each = np.arange(count)
    axes, targets = states[:, :, 0].argmin(axis=1), states[:, :, 0].max(axis=1, keepdims=True)
    shares = states[each, axes] / targets
    # Rows are moved apart along one line, so that a single search serves them all.
    line = (np.append(np.zeros((count, 1)), shares[:, ::-1], axis=1) + 4 * each[:, None]).ravel()
    wanted = 1 - shares + 4 * each[:, None]
    above = np.searchsorted(line, wanted, side="right")
    misses = np.minimum(wanted - line[above - 1], np.abs(line.take(above, mode="clip") - wanted))
    misses[shares < 0.5] = np.inf
    closest = np.argsort(misses, axis=1, kind="stable")[:, :reach]
    moves = np.zeros((count, min(reach, n), k), np.intp)
    moves[each, :, axes] = np.where(misses[each[:, None], closest] < np.inf, closest, 0)
    return moves
