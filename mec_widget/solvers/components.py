"""Dynamic programming over subsets, for the coupling of two marginals with the fewest cells.

That is the optimum of Rényi entropy at order 0.

Think of the N outcomes as nodes, and of each positive cell as an edge between its row and column.
For such a coupling this graph is a forest. A forest with c trees has N − c cells, and in each tree
the rows and the columns have the same total: the tree is *balanced*. So the task is to divide the
outcomes into as many balanced blocks as possible. Bounds on entropy rule out almost nothing at
order 0, so this is solved by its own dynamic programme over subsets:

    mark every balanced set; these are level 0
    level c + 1 is the balanced sets that strictly contain a set of level c
    pick one set from each level, from the last to the first, each inside the one before
    the differences between those sets are the blocks; couple each block greedily

For speed, a set is a bit mask, and a collection of sets is an array of booleans indexed by mask.
The masks leave out the last outcome, which halves the arrays. It belongs to the outermost block.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats, Ints
from . import greedy
from .deadline import NEVER, Deadline
from .problem import Problem, Solution, with_leftovers
from .recurrence import ROUNDING_FACTOR

_Sets = NDArray[np.bool_]

_CHUNK_BITS = 20  # the sums of 2**20 sets are held at once: 8 MB, and a few milliseconds


class _OutOfTimeError(Exception):
    pass


def fewest_cells(problem: Problem, deadline: Deadline = NEVER) -> Solution | None:
    """A coupling with as few cells as any can have, or None if none was proven to.

    That happens when time runs out, or when outcomes are so small that they balance by rounding.
    """
    p, q = problem.weights
    signed = np.concatenate((p, -q))
    rounding = ROUNDING_FACTOR * problem.tolerance * problem.total
    try:
        levels = _levels(_balanced_sets(signed[:-1], rounding, deadline), deadline)
    except _OutOfTimeError:
        return None

    blocks = _blocks(levels, len(signed))
    masses, ranks = [], []
    for members in blocks:
        rows = members[members < len(p)]
        columns = members[members >= len(p)] - len(p)
        if len(rows) == 0 or len(columns) == 0:
            return None
        block = replace(problem, weights=(p[rows], q[columns]), outcomes=(rows, columns))
        block_masses, block_ranks = greedy.cells(block, greedy.work(problem))
        masses.append(block_masses)
        ranks.append(block.indices(block_ranks))
    found = with_leftovers(problem, np.concatenate(masses), np.concatenate(ranks))
    return found if len(found.masses) <= len(signed) - len(blocks) else None


def _balanced_sets(signed: Floats, rounding: float, deadline: Deadline) -> _Sets:
    """The sets, other than the empty one, whose signed masses sum to 0."""
    low_weights, high_weights = signed[:_CHUNK_BITS], signed[_CHUNK_BITS:]
    low_sums = np.zeros(1 << len(low_weights))
    for bit, weight in enumerate(low_weights):
        # The sets whose highest bit is this one are the earlier sets, with this outcome added.
        np.add(low_sums[: 1 << bit], weight, out=low_sums[1 << bit : 2 << bit])

    balanced = np.empty((1 << len(high_weights), len(low_sums)), np.bool_)
    for high_bits, chunk in enumerate(balanced):
        _check(deadline)
        sums = low_sums.copy()
        for bit, weight in enumerate(high_weights):
            if (high_bits >> bit) & 1:
                sums += weight
        np.less_equal(np.abs(sums, out=sums), rounding, out=chunk)
    balanced[0, 0] = False
    return balanced.ravel()


def _levels(balanced: _Sets, deadline: Deadline) -> list[NDArray[np.int32]]:
    """The masks of each level. A set of level c can be divided into c + 1 balanced blocks."""
    levels = []
    sets = balanced
    while sets.any():
        levels.append(np.flatnonzero(sets).astype(np.int32))
        sets = balanced & _strict_supersets(sets, deadline)
    return levels


def _strict_supersets(sets: _Sets, deadline: Deadline) -> _Sets:
    """The sets that hold one of these sets and at least one more outcome."""
    supersets = np.zeros_like(sets)
    for bit in range(len(sets).bit_length() - 1):
        _check(deadline)
        # In this shape, [:, 0] is the sets without the bit, and [:, 1] is the same sets with it.
        found, given = supersets.reshape(-1, 2, 1 << bit), sets.reshape(-1, 2, 1 << bit)
        found[:, 1] |= found[:, 0] | given[:, 0]
    return supersets


def _blocks(levels: list[NDArray[np.int32]], outcome_count: int) -> list[Ints]:
    """The outcomes of each block, from a chain of sets that lie one inside another."""
    only_the_empty_set = np.zeros(1, np.int32)
    blocks = []
    outer = (1 << outcome_count) - 1
    for candidates in [*reversed(levels), only_the_empty_set]:
        is_inside = ((candidates & ~outer) == 0) & (candidates != outer)
        inner = int(candidates[is_inside][0])
        block = outer ^ inner
        blocks.append(np.flatnonzero((block >> np.arange(outcome_count)) & 1))
        outer = inner
    return blocks


def _check(deadline: Deadline) -> None:
    if deadline.passed():
        raise _OutOfTimeError
