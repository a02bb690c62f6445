"""The inner loop of `exact`: dynamic programming over subsets, pruned by a lower bound.

Think of the rows and columns as nodes, and of each positive cell as an edge between its two. For
some optimal coupling this graph is a forest (see `recurrence.py`). A set of outcomes *hangs* from a
parent outside it, which takes the mass that the set's own cells leave over. A cell's *cost* is its
term in the entropy. For each set, the table holds the cheapest way to hang it from a parent. Sets
are bit masks. They are visited in increasing order, so the parts of a set come before the set.

    for each set that has been reached:
        for each outcome that could be its parent:
            rule the parent out if the set's cost, plus a lower bound on the cost of all that is
                left, does not beat the best coupling known
            otherwise put the parent on top of the set, which makes a larger *tree*
        if the set is a tree, and has a parent left:
            put it beside each earlier set that can have the same parent, which makes a *union*

The tuning adds two things. The lower bound, which is the major profile, rules out most sets; a set
that keeps a parent is a *survivor*. And the survivors are recorded in a bitset, so that one `&`
tests 32 partners for a union at once.

`proofs/forests.py` computes the same recurrence for more outcomes than this table can hold, but
needs prices and may not finish. `tests/proofs/test_forests.py` tests the two against each other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats
from ..core.profile import largest_cells_first
from ..loops import Loop, instead_of, step
from .cost import cell_cost
from .recurrence import ROUNDING_FACTOR

Masks = NDArray[np.int32]
Words = NDArray[np.int64]  # a word uses 32 bits, which do not fit in a signed 32-bit integer

_LOW_BITS = 5
"""Sets that differ only in these lowest bits form a *group* of 32, with one bit each in a word."""

_LOW_MASK = (1 << _LOW_BITS) - 1


def _lowest_bit(word: int) -> int:
    """The position of the lowest bit that is set, in a positive word."""
    return (word & -word).bit_length() - 1


@instead_of(_lowest_bit)
def _lowest_bit_by_shifts(word: int) -> int:
    """numba lacks `bit_length`, but compiles this loop to one instruction of the processor."""
    position = 64
    while word:  # the bit is shifted out of a 64-bit integer
        word <<= 1
        position -= 1
    return position


def _disjoint_members(low: int) -> int:
    """The word that marks the members of a group that have none of these low bits."""
    return sum(1 << member for member in range(32) if member & low == 0)


_DISJOINT = tuple(_disjoint_members(low) for low in range(32))


class Constants(NamedTuple):
    """What stays the same during a run. `to_beat` is the cost that a coupling must be below."""

    alpha: float
    largest_cell: float
    total: float
    tolerance: float
    to_beat: float


class Table(NamedTuple):
    """The outcomes, and what is known of each set of them.

    Attributes:
        signed: The outcomes' masses in ascending size, rows positive and columns negative. The
            last and largest is the root, which is in no set.
        rows, columns: The masks of the outcomes that are rows, and that are columns.
        cost: For each set, the least cost found of its cells, those to its parent included.
        imbalance: For each set, the mass of its rows less that of its columns.
        parents: For each set, a mask of the outcomes that it may hang from; 0 if it is not reached.
        origin: For a union, the set beside its tree. For a tree, ~top, which is negative.
        survivors: Two words for each group: its survivors that hang from a column, and from a row.
    """

    signed: Floats
    rows: int
    columns: int
    cost: Floats
    imbalance: Floats
    parents: Masks
    origin: Masks
    survivors: Words


class Scratch(NamedTuple):
    """Working space for the lower bound."""

    thresholds: Floats
    totals: Floats
    cells: Floats


def new_table(signed: Floats) -> Table:
    """A table in which only the empty set is reached."""
    set_count = 1 << (len(signed) - 1)
    rows = sum(1 << node for node, mass in enumerate(signed) if mass > 0)
    columns = (2 * set_count - 1) ^ rows
    cost, imbalance = np.zeros(set_count), np.zeros(set_count)
    parents, origin = np.zeros((2, set_count), np.int32)
    parents[0] = set_count - 1  # the empty set hangs from any outcome, making it a leaf
    survivors = np.zeros(2 * ((set_count >> _LOW_BITS) + 1), np.int64)
    return Table(signed, rows, columns, cost, imbalance, parents, origin, survivors)


@Loop
def fill_table(
    table: Table, scratch: Scratch, constants: Constants, start: int, budget: int
) -> int:
    """Visit sets from `start` until about `budget` steps are spent. Return the next to visit."""
    signed, parents = table.signed, table.parents
    root = len(signed) - 1
    all_but_root = (1 << root) - 1
    for hanging in range(start, all_but_root):
        if budget <= 0:
            return hanging
        budget -= 1
        if parents[hanging] == 0:
            continue

        own_cost, own_imbalance = table.cost[hanging], table.imbalance[hanging]
        sent = abs(own_imbalance)
        possible_parents = parents[hanging] & ~hanging
        kept_parents = 0
        while possible_parents:
            node = _lowest_bit(possible_parents)
            possible_parents &= possible_parents - 1  # removes that bit
            weight = abs(signed[node])
            if node == root:  # it takes the rounding errors of all the others
                rounding = constants.tolerance * (ROUNDING_FACTOR * constants.total)
            else:
                rounding = constants.tolerance * weight
            if sent > weight + rounding:
                continue
            if hanging != 0:
                budget -= 4 * root  # the bound takes about four steps for each outcome
                rest = _bound_on_rest(signed, scratch, constants, hanging, node, sent)
                if own_cost + rest >= constants.to_beat:
                    continue
            kept_parents |= 1 << node
            if node == root:
                continue

            # Put the parent on top of the set. What is left of it goes in a cell to its own parent.
            surplus = own_imbalance + signed[node]
            if abs(surplus) <= rounding:
                surplus = 0.0
            top_cost = cell_cost(abs(surplus) / constants.largest_cell, constants.alpha)
            _offer_tree(table, hanging, node, surplus, own_cost + top_cost)

        parents[hanging] = kept_parents
        if kept_parents == 0 or hanging == 0:
            continue
        side = 1 if kept_parents & table.rows else 0
        table.survivors[2 * (hanging >> _LOW_BITS) + side] |= 1 << (hanging & _LOW_MASK)
        if table.origin[hanging] < 0:
            budget -= _add_unions(table, hanging, side, constants.to_beat)
    return all_but_root


@step
def _offer_tree(table: Table, hanging: int, top: int, surplus: float, cost: float) -> None:
    """Record the tree with `top` above the set `hanging`, if it is the cheapest form so far."""
    tree = hanging | (1 << top)
    if table.parents[tree] == 0 or cost < table.cost[tree]:
        table.cost[tree], table.imbalance[tree], table.origin[tree] = cost, surplus, ~top
        if surplus == 0.0:
            table.parents[tree] = 1 << (len(table.signed) - 1)  # the root
        else:
            table.parents[tree] = table.rows if surplus < 0.0 else table.columns


@step
def _add_unions(table: Table, tree: int, side: int, to_beat: float) -> int:
    """Put a tree beside each earlier survivor that shares a parent with it, and no outcome.

    The tree has the highest bit of each such union. Returns the steps taken.
    """
    _, _, _, cost, imbalance, parents, origin, survivors = table
    tree_cost, tree_imbalance, tree_parents = cost[tree], imbalance[tree], parents[tree]
    group = tree >> _LOW_BITS
    disjoint = _DISJOINT[tree & _LOW_MASK]
    # A partner may use the bits that are below the tree's highest, and that the tree does not use.
    below_highest_bit = 0
    while below_highest_bit < group >> 1:
        below_highest_bit = (below_highest_bit << 1) | 1
    free_bits = below_highest_bit & ~group

    steps = 0
    other_group = free_bits  # it goes through every subset of the free bits, down to 0
    while True:
        steps += 2
        word = survivors[2 * other_group + side] & disjoint
        while word:
            steps += 2
            other = (other_group << _LOW_BITS) | _lowest_bit(word)
            word &= word - 1  # removes that bit
            shared_parents = parents[other] & tree_parents
            if not shared_parents:
                continue
            union, union_cost = other | tree, cost[other] + tree_cost
            if union_cost < (cost[union] if parents[union] else to_beat):
                cost[union], imbalance[union] = union_cost, imbalance[other] + tree_imbalance
                parents[union], origin[union] = shared_parents, other
        if other_group == 0:
            return steps
        other_group = (other_group - 1) & free_bits


@step
def _bound_on_rest(
    signed: Floats, scratch: Scratch, constants: Constants, hanging: int, parent: int, sent: float
) -> float:
    """A lower bound on the cost of the outcomes outside `hanging`, once `parent` has lost `sent`.

    It is the cost of their major profile (`core/profile.py`). That needs their masses in ascending
    order, in `thresholds`. `totals[i]` is the larger of the rows' and the columns' total, counting
    only the masses up to `thresholds[i]`.
    """
    thresholds, totals, cells = scratch
    parent_rest = abs(signed[parent]) - sent
    must_insert_parent = parent_rest > ROUNDING_FACTOR * constants.tolerance * abs(signed[parent])
    left_out = hanging | (1 << parent)
    row_mass = column_mass = 0.0
    length = 1  # entry 0 is always 0
    for node in range(len(signed)):
        weight = signed[node]
        if must_insert_parent and parent_rest <= abs(weight):  # its new place by size
            must_insert_parent = False
            if signed[parent] > 0:
                row_mass += parent_rest
            else:
                column_mass += parent_rest
            thresholds[length], totals[length] = parent_rest, max(row_mass, column_mass)
            length += 1
        if not (left_out >> node) & 1:
            if weight > 0.0:
                row_mass += weight
            else:
                column_mass -= weight
            thresholds[length], totals[length] = abs(weight), max(row_mass, column_mass)
            length += 1
    if min(row_mass, column_mass) == 0:
        return 0.0
    count = largest_cells_first(
        thresholds, totals, length, totals[length - 1], constants.total, cells
    )
    bound = 0.0
    for i in range(count):
        bound += cell_cost(cells[i] / constants.largest_cell, constants.alpha)
    return bound
