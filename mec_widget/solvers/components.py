"""Order 0 for `exact`: the fewest cells come from the most blocks of outcomes that balance.

A forest on N outcomes with c trees has N − c cells, and the rows and columns of each tree have
equal totals. Bounds by entropy prune almost nothing at order 0, so this counts blocks instead.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats
from . import greedy
from .deadline import NEVER, Deadline
from .problem import Problem, Solution, with_leftovers


def fewest_cells(problem: Problem, deadline: Deadline = NEVER) -> Solution | None:
    """A coupling with as few cells as any can have, or None if none was proven to.

    That happens when time runs out, or when outcomes are so small that they balance by rounding.
    """
    p, q = problem.weights
    signed = np.concatenate((p, -q))
    # Sets are bit masks that leave out the last outcome, which joins the last block.
    balanced = _balanced_sets(signed[:-1], 4 * problem.tolerance * problem.total)
    chains = []  # chains[c]: the balanced sets that fall into more than c blocks
    sets = balanced
    while sets.any():
        if deadline.passed():
            return None
        chains.append(np.flatnonzero(sets).astype(np.int32))
        sets = balanced & _strict_supersets(sets)

    masses, ranks = [], []
    outer = (1 << len(signed)) - 1
    for candidates in reversed([np.zeros(1, np.int32), *chains]):
        inner = int(candidates[(candidates & ~outer == 0) & (candidates != outer)][0])
        members = np.flatnonzero((outer ^ inner) >> np.arange(len(signed)) & 1)
        rows, columns = members[members < len(p)], members[members >= len(p)] - len(p)
        if len(rows) == 0 or len(columns) == 0:
            return None
        block = replace(problem, weights=(p[rows], q[columns]), outcomes=(rows, columns))
        block_masses, block_ranks = greedy.cells(block)
        masses.append(block_masses)
        ranks.append(block.indices(block_ranks))
        outer = inner
    found = with_leftovers(problem, np.concatenate(masses), np.concatenate(ranks))
    return found if len(found.masses) <= len(signed) - len(masses) else None


def _balanced_sets(signed: Floats, rounding: float) -> NDArray[np.bool_]:
    sums = np.zeros(1 << len(signed))
    for bit, weight in enumerate(signed):
        np.add(sums[: 1 << bit], weight, out=sums[1 << bit : 2 << bit])
    balanced: NDArray[np.bool_] = np.abs(sums, out=sums) <= rounding
    balanced[0] = False
    return balanced


def _strict_supersets(sets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    above = np.zeros_like(sets)
    for bit in range(len(sets).bit_length() - 1):
        grown, given = above.reshape(-1, 2, 1 << bit), sets.reshape(-1, 2, 1 << bit)
        grown[:, 1] |= grown[:, 0] | given[:, 0]
    return above
