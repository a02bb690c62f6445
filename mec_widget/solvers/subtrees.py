"""The recurrence behind `exact`: the cheapest way to hang each set of outcomes from a parent.

Some optimal coupling of two marginals is a vertex of the transportation polytope, so its cells
are the edges of a forest whose nodes are the outcomes. Root it at the largest outcome. A set S of
outcomes that hangs from one parent sends it the imbalance |p(S) − q(S)|, however S is wired
inside, so only the cheapest wiring of S matters. That is either

- a tree: one outcome of S, with the rest of S hanging from it, and one cell to the parent; or
- a union: a tree that holds S's highest bit, beside the rest of S, on the same parent.

A tree of imbalance 0 needs no cell. It is a component of its own, and counts as hanging from the
root. Sets are bit masks, visited in increasing order, so a set's parts come before it. A set goes
on to build larger ones only if, for some parent, its cost plus the major profile of all that is
left is below the best coupling known. Most sets fail that test.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats
from ..core.loops import Loop, step
from ..core.profile import largest_cells_first
from .cost import cell_cost

Masks = NDArray[np.int32]
Words = NDArray[np.int64]  # 32 bits and a sign, so wider than an index can be

LOW_BITS = 5
"""Sets that differ only in these bits form a group, whose survivors are the bits of one word."""

# The 32 powers of two leave different remainders by 37, which turns a word's bit into its place.
_PLACE = tuple(next((i for i in range(32) if 2**i % 37 == rest), 0) for rest in range(37))
# For a set's low bits, the word of the group's members that share none of them.
_DISJOINT = tuple(sum(1 << other for other in range(32) if not other & low) for low in range(32))


class Terms(NamedTuple):
    """The constants of a run."""

    alpha: float
    largest_cell: float
    total: float
    tolerance: float
    to_beat: float


@step
def _bound_on_rest(
    signed: Floats,
    hanging: int,
    parent: int,
    sent: float,
    terms: Terms,
    thresholds: Floats,
    owed: Floats,
    cells: Floats,
) -> float:
    """A lower bound on the cost of the outcomes outside `hanging`, once `parent` gives `sent`."""
    reduced = abs(signed[parent]) - sent
    pending = reduced > 4 * terms.tolerance * abs(signed[parent])
    rows = columns = 0.0
    length = 1
    for node in range(len(signed)):
        weight = signed[node]
        if pending and reduced <= abs(weight):  # the parent, in its new place by size
            pending = False
            if signed[parent] > 0:
                rows += reduced
            else:
                columns += reduced
            thresholds[length], owed[length] = reduced, max(rows, columns)
            length += 1
        if node != parent and not hanging >> node & 1:
            if weight > 0:
                rows += weight
            else:
                columns -= weight
            thresholds[length], owed[length] = abs(weight), max(rows, columns)
            length += 1
    if min(rows, columns) == 0:
        return 0.0
    bound = 0.0
    for i in range(
        largest_cells_first(thresholds, owed, length, owed[length - 1], terms.total, cells)
    ):
        bound += cell_cost(cells[i] / terms.largest_cell, terms.alpha)
    return bound


@Loop
def advance(
    signed: Floats,
    terms: Terms,
    start: int,
    budget: int,
    cost: Floats,
    imbalance: Floats,
    parents: Masks,
    part: Masks,
    survivors: Words,
    thresholds: Floats,
    owed: Floats,
    cells: Floats,
) -> int:
    """Visit sets from `start` until about `budget` steps are spent. Return the next set.

    `signed` holds the outcomes in ascending size, rows positive and columns negative, with the
    root last. For each set reached, `parents` masks the outcomes that it may hang from, and
    `part` is the rest of a union, or the complement (~) of a tree's top outcome. `survivors` has
    two words for each group: of the sets that can hang from a column, and from a row.
    """
    root = len(signed) - 1
    everything = (1 << root) - 1
    rows = sum([1 << node for node in range(root + 1) if signed[node] > 0])
    columns = (2 * everything + 1) ^ rows
    for hanging in range(start, everything):
        if budget <= 0:
            return hanging
        budget -= 1
        if parents[hanging] == 0:
            continue

        own_cost, own_imbalance, viable = cost[hanging], imbalance[hanging], 0
        sent = abs(own_imbalance)
        for node in range(root + 1):
            if not parents[hanging] >> node & 1 or hanging >> node & 1:
                continue
            weight = abs(signed[node])
            rounding = terms.tolerance * (4 * terms.total if node == root else weight)
            if sent > weight + rounding:
                continue
            if hanging:
                budget -= 4 * root
                rest = _bound_on_rest(signed, hanging, node, sent, terms, thresholds, owed, cells)
                if own_cost + rest >= terms.to_beat:
                    continue
            viable |= 1 << node
            if node == root:
                continue

            # Put the parent on top of the set, which makes a tree.
            tree, surplus = hanging | 1 << node, own_imbalance + signed[node]
            surplus = 0.0 if abs(surplus) <= rounding else surplus
            price = own_cost + cell_cost(abs(surplus) / terms.largest_cell, terms.alpha)
            if parents[tree] == 0 or price < cost[tree]:
                cost[tree], imbalance[tree], part[tree] = price, surplus, ~node
                parents[tree] = 1 << root if surplus == 0 else rows if surplus < 0 else columns

        parents[hanging] = viable
        if viable == 0 or hanging == 0:
            continue
        group, low = hanging >> LOW_BITS, hanging & (1 << LOW_BITS) - 1
        side = 1 if viable & rows else 0
        survivors[2 * group + side] |= 1 << low
        if part[hanging] >= 0:
            continue

        # Put this tree beside each smaller set that shares a parent, and no outcome, with it.
        below = 0
        while below < group >> 1:
            below = below << 1 | 1
        disjoint = _DISJOINT[low]
        free = other_group = below & ~group
        while other_group >= 0:
            budget -= 2
            word = survivors[2 * other_group + side] & disjoint
            while word:
                budget -= 2
                other = other_group << LOW_BITS | _PLACE[(word & -word) % 37]
                word &= word - 1
                if not parents[other] & viable:
                    continue
                union, price = other | hanging, cost[other] + own_cost
                if price < (cost[union] if parents[union] else terms.to_beat):
                    cost[union], imbalance[union] = price, imbalance[other] + own_imbalance
                    parents[union], part[union] = parents[other] & viable, other
            other_group = (other_group - 1) & free if other_group else -1
    return everything
