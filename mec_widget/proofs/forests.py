"""Proves an optimum for two marginals: dynamic programming over subsets, pruned by reduced costs.

Think of the rows and columns as nodes, and of each positive cell as an edge between its two. For
some optimal coupling this graph is a forest (see `solvers/recurrence.py`). A set of outcomes
*hangs* from a parent outside it: it *sends* that parent the mass that its own cells leave over. It
is a *tree* if one outcome is on top of the rest, and otherwise a *union* of trees. A *forest* is
either.

A cell's *cost* is its term in the entropy. Each marginal also has a function from mass to *price*.
Cutting a mass never lowers its price, and no cell costs less than its two prices. So the total
price of the outcomes is a lower bound on every coupling's cost. The *gap* is how far the best known
coupling is above that bound.

A set's *reduced cost* is the cost of its cells, less the prices of its outcomes and the parent's
price for the mass that it sends. By the two rules it never falls as a set grows, and for a whole
coupling it is the cost above the bound. So a better coupling uses only sets that are below the gap.

    for each size, from 1 to all the outcomes but the root:
        make trees: put each possible outcome on top of each forest of the size before
        make unions: put each smaller tree beside each forest that brings it to this size
        keep each set once, in its cheapest form, and only if its reduced cost is below the gap
    if the last size has a set, it is an optimal coupling; if not, the known coupling is optimal

Sets are bit masks, held in numpy arrays and processed in batches. The search gives up if they
become too many for the memory or for the time that is left.

`solvers/subtrees.py` computes the same recurrence in a table of all sets. That needs no prices and
always finishes, but holds only 26 outcomes. `tests/proofs/test_forests.py` tests the two against
each other.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats, Ints
from ..solvers.cost import best, cell_costs, largest_cell
from ..solvers.deadline import NEVER, Deadline
from ..solvers.problem import Problem, Solution
from ..solvers.recurrence import MARGIN, ROUNDING_FACTOR, read_coupling
from .price_grid import PriceGrid

MAX_OUTCOMES = 62
"""The most outcomes in both marginals together, since a set is the bits of a 64-bit integer."""

_MOST_SETS = 12_000_000  # of 32 bytes each
_SORTING_SECONDS = 5e-7  # for each set in a list; a sort cannot be interrupted

# Each of these batches takes a few hundredths of a second.
_FORESTS_PER_BATCH = 20_000  # each is tried under every outcome
_PAIRS_PER_BATCH = 500_000  # of a tree and a forest
_UNIONS_BETWEEN_MERGES = 500_000  # most are repeats, which a merge removes

# A small outcome fits almost anywhere, so making it the root, which is in no set, halves the number
# of sets. But the root takes the rounding errors of all the others, so it has at least this share.
_SMALLEST_ROOT = 1 / 1000

# Costs here are measured from the largest outcome. At high orders, cells far below that cost no
# more than rounding. So (largest possible cell / largest outcome)^α must be at least this.
_SMALLEST_COST_SCALE = 0.01

_ALMOST_ONE_CELL = 0.999  # at order 0 a cell costs 1, and a better coupling has a whole cell fewer

Masks = NDArray[np.int64]


class _Sets(NamedTuple):
    """A list of sets. `origins` has one tree of a union, or for a tree ~top, which is negative."""

    masks: Masks
    sent: Floats
    reduced_costs: Floats
    origins: Masks

    def where(self, chosen: Ints | NDArray[np.bool_] | slice) -> "_Sets":
        return _Sets(
            self.masks[chosen], self.sent[chosen], self.reduced_costs[chosen], self.origins[chosen]
        )


_ONLY_THE_EMPTY_SET = _Sets(np.zeros(1, np.int64), np.zeros(1), np.zeros(1), np.zeros(1, np.int64))


def can_prove(problem: Problem) -> bool:
    """Whether `prove` takes this problem."""
    if len(problem.sizes) != 2 or sum(problem.sizes) > MAX_OUTCOMES:
        return False
    share = largest_cell(problem) / max(float(weights[0]) for weights in problem.weights)
    return bool(share**problem.alpha >= _SMALLEST_COST_SCALE)


def prove(
    problem: Problem, grid: PriceGrid, known: Solution, deadline: Deadline = NEVER
) -> Iterator[Solution | None]:
    """Yields None after each batch of work, and then a proven optimum, unless it gives up."""
    search = _Search(problem, grid, known, deadline)
    finished = yield from search.list_sets()
    if finished:
        found = search.solution()
        yield replace(best(problem, known, found) if found else known, proven=True)


class _Search:
    """The lists of sets. Side 0 is the rows and side 1 the columns, and the rows have the low bits.

    `_trees[side][size]` and `_forests[side][size]` are the sets of that size whose parent is on
    that side, in ascending order of reduced cost.
    """

    def __init__(
        self, problem: Problem, grid: PriceGrid, known: Solution, deadline: Deadline
    ) -> None:
        self._problem, self._grid, self._deadline = problem, grid, deadline
        weights = np.concatenate(problem.weights)
        self._outcome_count = len(weights)
        self._bits = np.split(np.arange(len(weights), dtype=np.int64), problem.sizes[:1])
        self._outcome_prices = [self._price(side, problem.weights[side]) for side in (0, 1)]
        self._rounding = ROUNDING_FACTOR * problem.tolerance * problem.total

        may_be_root = weights > problem.total * _SMALLEST_ROOT
        self._root = int(np.where(may_be_root, weights, np.inf).argmin())
        self._root_side = self._side_of(self._root)

        known_cost = float(self._cost(known.masses).sum())
        margin = _ALMOST_ONE_CELL if problem.alpha == 0 else MARGIN * known_cost
        bound = sum(float(prices.sum()) for prices in self._outcome_prices)
        self._gap = known_cost - margin - bound

        self._trees = [[_ONLY_THE_EMPTY_SET], [_ONLY_THE_EMPTY_SET]]
        self._forests = [[_ONLY_THE_EMPTY_SET], [_ONLY_THE_EMPTY_SET]]
        self._stored = 0  # sets in those lists

    def list_sets(self) -> Generator[None, None, bool]:
        """List the sets of every size, and return whether there was room and time for them."""
        for size in range(1, self._outcome_count):
            new_trees: list[list[_Sets]] = [[], []]  # by the side of their parent
            for top_side in (0, 1):
                for forests in _batches(self._forests[top_side][size - 1]):
                    trees = self._with_top(top_side, forests)
                    parent_side = 1 - top_side
                    sending, balanced = trees.where(trees.sent > 0), trees.where(trees.sent == 0)
                    new_trees[parent_side].append(self._with_a_parent(parent_side, sending))
                    # A tree that sends nothing needs no parent, so it goes with the root.
                    new_trees[self._root_side].append(balanced)
                    yield
                    if not self._can_afford(size, new_trees[0] + new_trees[1]):
                        return False

            for side in (0, 1):
                trees = _cheapest_of_each(new_trees[side])
                self._trees[side].append(trees)
                found, unmerged = [trees], 0
                for unions in self._unions(side, size):
                    yield
                    found.append(unions)
                    unmerged += len(unions.masks)
                    if unmerged > _UNIONS_BETWEEN_MERGES:
                        found, unmerged = [_cheapest_of_each(found)], 0
                    if not self._can_afford(size, found[:1]):  # only these are known to be distinct
                        return False
                forests = _cheapest_of_each(found)
                self._forests[side].append(forests)
                self._stored += len(trees.masks) + len(forests.masks)
        return True

    def _can_afford(self, size: int, new: list[_Sets]) -> bool:
        """Whether there is room for these new sets, and time to sort them."""
        count = sum(len(sets.masks) for sets in new)
        # The lists are longest at about half of all the outcomes. One that takes a twelfth of the
        # room before a third of them shows that the longest will not fit.
        if 3 * size < self._outcome_count and count > _MOST_SETS / 12:
            return False
        has_room = self._stored + count < _MOST_SETS
        return has_room and count * _SORTING_SECONDS < self._deadline.left()

    def _with_top(self, side: int, forests: _Sets) -> _Sets:
        """The trees made by putting each possible outcome of this side on top of each forest."""
        bits, weights = self._bits[side], self._problem.weights[side]
        rounding = self._problem.tolerance * weights
        is_free = _lacks(forests.masks | (1 << self._root), bits)
        is_large_enough = forests.sent[:, None] <= weights + rounding
        below, top = np.nonzero(is_free & is_large_enough)

        # What is left of the top outcome goes in one new cell, to its parent on the other side.
        sent = weights[top] - forests.sent[below]
        sent[sent <= rounding[top]] = 0
        # The price of the whole top outcome replaces that of the mass which the forest sent to it.
        reduced_costs = (forests.reduced_costs + self._price(side, forests.sent))[below]
        reduced_costs += (
            self._cost(sent) - self._price(1 - side, sent) - self._outcome_prices[side][top]
        )
        trees = _Sets(forests.masks[below] | (1 << bits[top]), sent, reduced_costs, ~bits[top])
        return trees.where(reduced_costs < self._gap)

    def _with_a_parent(self, side: int, sets: _Sets) -> _Sets:
        """The sets that can hang from some outcome of this side, and still be within the gap."""
        rests = self._problem.weights[side] - sets.sent[:, None]
        is_possible = _lacks(sets.masks, self._bits[side]) & (rests >= -self._rounding)
        price_changes = self._price(side, rests) - self._outcome_prices[side]
        best_change = np.where(is_possible, price_changes, np.inf).min(axis=1)
        with_best_parent = sets.reduced_costs + self._price(side, sets.sent) + best_change
        return sets.where(with_best_parent < self._gap)

    def _unions(self, side: int, size: int) -> Iterator[_Sets]:
        """The unions of this size, in batches."""
        for tree_size in range(1, size):
            trees, forests = self._trees[side][tree_size], self._forests[side][size - tree_size]
            forest_prices = self._price(side, forests.sent)
            start = 0
            while start < len(trees.masks):
                # Both lists ascend in reduced cost, so only the first forests can be partners.
                allowance = self._gap - trees.reduced_costs[start]
                partners = int(np.searchsorted(forests.reduced_costs, allowance))
                if partners == 0:
                    break
                end = start + 1 + _PAIRS_PER_BATCH // partners
                batch = trees.where(slice(start, end))
                yield self._side_by_side(side, batch, forests.where(slice(partners)), forest_prices)
                start = end

    def _side_by_side(
        self, side: int, trees: _Sets, forests: _Sets, forest_prices: Floats
    ) -> _Sets:
        """The unions of each tree with each forest. `forest_prices` are for the masses sent."""
        # The forest may share no outcome with the tree. So that each union is made only once, it
        # may also have none below the tree's lowest bit. Subtracting 1 sets exactly those bits.
        forbidden = trees.masks | (trees.masks - 1)
        allowed_pairs = np.flatnonzero((forbidden[:, None] & forests.masks) == 0)
        i, j = np.divmod(allowed_pairs, len(forests.masks))

        sent = trees.sent[i] + forests.sent[j]
        reduced_costs = trees.reduced_costs[i] + forests.reduced_costs[j]
        largest_parent = self._problem.weights[side][0] + self._rounding
        fits = (sent <= largest_parent) & (reduced_costs < self._gap)
        i, j, sent, reduced_costs = i[fits], j[fits], sent[fits], reduced_costs[fits]

        # The price of the whole mass that is sent replaces the prices of its two parts.
        reduced_costs += self._price(side, trees.sent)[i] + forest_prices[j]
        reduced_costs -= self._price(side, sent)
        unions = _Sets(trees.masks[i] | forests.masks[j], sent, reduced_costs, trees.masks[i])
        return unions.where(reduced_costs < self._gap)

    def solution(self) -> Solution | None:
        """The coupling in which all the other outcomes hang from the root, if it was listed."""
        if len(self._forests[self._root_side][-1].masks) == 0:
            return None

        def look_up(mask: int, parent: int, is_tree: bool) -> tuple[int, float]:
            lists = self._trees if is_tree else self._forests  # a union's origin is always a tree
            sets = lists[self._side_of(parent)][mask.bit_count()]
            [index] = np.flatnonzero(sets.masks == mask)
            return int(sets.origins[index]), sets.sent[index]

        return read_coupling(self._problem, range(self._outcome_count), self._root, look_up)

    def _side_of(self, bit: int) -> int:
        return 0 if bit < self._problem.sizes[0] else 1

    def _price(self, side: int, masses: Floats) -> Floats:
        return self._grid.at(side, masses / self._grid.largest_outcome)

    def _cost(self, masses: Floats) -> Floats:
        return cell_costs(masses / self._grid.largest_outcome, self._problem.alpha)


def _lacks(masks: Masks, bits: Masks) -> NDArray[np.bool_]:
    """Shape (masks, bits): whether each mask lacks each bit."""
    lacks: NDArray[np.bool_] = ((masks[:, None] >> bits) & 1) == 0
    return lacks


def _batches(sets: _Sets) -> Iterator[_Sets]:
    """The sets in batches. There is always at least one batch, which may be empty."""
    for start in range(0, len(sets.masks) + 1, _FORESTS_PER_BATCH):
        yield sets.where(slice(start, start + _FORESTS_PER_BATCH))


def _cheapest_of_each(lists: list[_Sets]) -> _Sets:
    """The cheapest form of each set, in ascending order of reduced cost."""
    sets = _Sets(*map(np.concatenate, zip(*lists, strict=True)))
    cheapest_first = np.argsort(sets.reduced_costs)
    _, first_of_each = np.unique(sets.masks[cheapest_first], return_index=True)
    return sets.where(cheapest_first[np.sort(first_of_each)])
