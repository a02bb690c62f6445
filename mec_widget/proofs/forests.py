"""The recurrence of `exact`, with prices to prune it.

As in `solvers/subtrees.py`, a set of outcomes hangs from a parent as a tree or as a union of trees.
Its *regret* is what its cells cost above the prices of its outcomes and of the mass that it sends
up. Regret never falls as a set grows, and a whole coupling's is its cost above the price bound.
So only sets whose regret is under the present gap can be part of a better coupling. They are few
enough to list, size by size, where a table of all sets would not fit in any memory.
"""

from collections.abc import Generator, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats, Ints
from ..solvers.cost import best, cell_costs, largest_cell
from ..solvers.deadline import NEVER, Deadline
from ..solvers.problem import Problem, Solution, with_leftovers
from .tariff import Tariff

MAX_OUTCOMES = 62
"""In both marginals together: a set is the bits of one word."""

_MOST_SETS = 12_000_000  # of 32 bytes
_SORTING = 5e-7  # seconds for each set in a list, which nothing can interrupt
_PAIRS = 500_000  # tried at once
_ROWS = 20_000  # sets that meet every outcome at once
_MARGIN = 1e-13  # as in `exact`

Masks = NDArray[np.int64]


class _Sets(NamedTuple):
    """Sets that hang from one side. `parts` is one tree of a union, or ~ the top of a tree."""

    masks: Masks
    sent: Floats
    regrets: Floats
    parts: Masks

    def at(self, chosen: Ints | NDArray[np.bool_] | slice) -> "_Sets":
        return _Sets(
            self.masks[chosen], self.sent[chosen], self.regrets[chosen], self.parts[chosen]
        )


_EMPTY_SET = _Sets(np.zeros(1, np.int64), np.zeros(1), np.zeros(1), np.zeros(1, np.int64))


def takes(problem: Problem) -> bool:
    """At high orders, cells far below the largest outcome would cost nothing but rounding."""
    unit = largest_cell(problem) / max(float(weights[0]) for weights in problem.weights)
    small = len(problem.sizes) == 2 and sum(problem.sizes) <= MAX_OUTCOMES
    return small and unit**problem.alpha >= 0.01


def proving(
    problem: Problem, tariff: Tariff, known: Solution, deadline: Deadline = NEVER
) -> Iterator[Solution | None]:
    """Yields None while it works, then a proven optimum, unless the sets are too many."""
    search = _Search(problem, tariff, known)
    if (yield from search.grow(deadline)):
        found = search.solution()
        yield replace(best(problem, known, found) if found else known, proven=True)


class _Search:
    """Side 0 is the rows and side 1 the columns. `trees[side][size]` hang from that side."""

    def __init__(self, problem: Problem, tariff: Tariff, known: Solution) -> None:
        self._problem, self._tariff = problem, tariff
        self._weights = np.concatenate(problem.weights)
        self._nodes = np.split(np.arange(len(self._weights), dtype=np.int64), problem.sizes[:1])
        self._prices = [self._price(side, problem.weights[side]) for side in (0, 1)]
        # A small outcome fits in anywhere, so as the root it halves the number of sets. But the
        # root bears the rounding of all the others.
        self._root = int(
            np.where(self._weights > problem.total / 1000, self._weights, np.inf).argmin()
        )
        self._root_side = int(self._root >= problem.sizes[0])
        cost = float(self._cost(known.masses).sum())
        margin = 0.999 if problem.alpha == 0 else _MARGIN * cost  # at order 0, a whole cell
        self._gap = cost - margin - sum(float(prices.sum()) for prices in self._prices)
        self._trees: list[list[_Sets]] = [[_EMPTY_SET], [_EMPTY_SET]]
        self._forests: list[list[_Sets]] = [[_EMPTY_SET], [_EMPTY_SET]]

    def grow(self, deadline: Deadline) -> Generator[None, None, bool]:
        """List the sets of every size, and return whether there was room and time for them."""
        room, outcomes = _MOST_SETS, len(self._weights)

        def fits(*lists: list[_Sets]) -> bool:
            count = sum(len(sets.masks) for found in lists for sets in found)
            hopeless = 3 * size < outcomes and count > _MOST_SETS / 12  # far from the peak yet
            return not hopeless and count < min(room, deadline.left() / _SORTING)

        for size in range(1, outcomes):
            topped: list[list[_Sets]] = [[], []]
            for side in (0, 1):
                for forests in _slices(self._forests[side][size - 1], _ROWS):
                    trees = self._topped(side, forests)
                    topped[1 - side].append(self._viable(1 - side, trees.at(trees.sent > 0)))
                    topped[self._root_side].append(trees.at(trees.sent == 0))
                    yield
                    if not fits(*topped):
                        return False
            for side in (0, 1):
                self._trees[side].append(_cheapest(topped[side]))
                found, held = [self._trees[side][size]], 0
                for unions in self._unions(side, size):
                    yield
                    found.append(unions)
                    if (held := held + len(unions.masks)) > 25 * _ROWS:  # most are repeats
                        found, held = [_cheapest(found)], 0
                    if not fits(found[:1]):
                        return False
                self._forests[side].append(_cheapest(found))
                room -= len(self._trees[side][size].masks) + len(self._forests[side][size].masks)
        return True

    def _topped(self, side: int, forests: _Sets) -> _Sets:
        """Each forest under each outcome that could be its parent."""
        nodes, weights = self._nodes[side], self._problem.weights[side]
        rounding = self._problem.tolerance * weights
        free = (forests.masks[:, None] | 1 << self._root) >> nodes & 1 == 0
        below, top = np.nonzero(free & (forests.sent[:, None] <= weights + rounding))
        surplus = weights[top] - forests.sent[below]
        surplus[surplus <= rounding[top]] = 0
        regrets = (forests.regrets + self._price(side, forests.sent))[below]
        regrets += self._cost(surplus) - self._price(1 - side, surplus) - self._prices[side][top]
        trees = _Sets(forests.masks[below] | 1 << nodes[top], surplus, regrets, ~nodes[top])
        return trees.at(regrets < self._gap)

    def _unions(self, side: int, size: int) -> Iterator[_Sets]:
        """Each tree beside each forest that has only later outcomes, and none of the tree's."""
        capacity = self._problem.weights[side][0] + self._rounding()
        for own in range(1, size):
            trees, forests = self._trees[side][own], self._forests[side][size - own]
            start, prices = 0, self._price(side, forests.sent)
            while start < len(trees.masks):
                # Both lists are in order of regret, so the partners are a prefix.
                reach = int(np.searchsorted(forests.regrets, self._gap - trees.regrets[start]))
                if reach == 0:
                    break
                some = trees.at(slice(start, start := start + 1 + _PAIRS // reach))
                barred = some.masks | some.masks - 1
                apart = np.flatnonzero(barred[:, None] & forests.masks[:reach] == 0)
                i, j = np.divmod(apart, reach)
                sent, regrets = some.sent[i] + forests.sent[j], some.regrets[i] + forests.regrets[j]
                fit = (sent <= capacity) & (regrets < self._gap)
                i, j, sent, regrets = i[fit], j[fit], sent[fit], regrets[fit]
                regrets += self._price(side, some.sent)[i] + prices[j]
                regrets -= self._price(side, sent)
                unions = _Sets(some.masks[i] | forests.masks[j], sent, regrets, some.masks[i])
                yield unions.at(regrets < self._gap)

    def _viable(self, side: int, sets: _Sets) -> _Sets:
        """The sets that some outcome could be a parent to, within the gap."""
        rests = self._problem.weights[side] - sets.sent[:, None]
        free = (sets.masks[:, None] >> self._nodes[side] & 1 == 0) & (rests >= -self._rounding())
        changes = np.where(free, self._price(side, rests) - self._prices[side], np.inf).min(axis=1)
        return sets.at(sets.regrets + self._price(side, sets.sent) + changes < self._gap)

    def solution(self) -> Solution | None:
        """The best coupling among the sets, if there is one."""
        if len(self._forests[self._root_side][-1].masks) == 0:
            return None
        rows, masses, cells = self._problem.sizes[0], [], []
        pending = [(self._forests, (1 << len(self._weights)) - 1 ^ 1 << self._root, self._root)]
        while pending:
            table, mask, parent = pending.pop()
            sets = table[parent >= rows][mask.bit_count()]
            [at] = np.flatnonzero(sets.masks == mask)
            if (part := int(sets.parts[at])) > 0:
                pending += [(self._trees, part, parent), (self._forests, mask ^ part, parent)]
            elif mask:
                pending.append((self._forests, mask ^ 1 << ~part, ~part))
                if sets.sent[at] > 0:
                    masses.append(sets.sent[at])
                    cells.append((min(parent, ~part), max(parent, ~part) - rows))
        return with_leftovers(self._problem, np.array(masses), np.array(cells, np.intp))

    def _rounding(self) -> float:
        return 4 * self._problem.tolerance * self._problem.total

    def _price(self, side: int, masses: Floats) -> Floats:
        return self._tariff.at(side, masses / self._tariff.top)

    def _cost(self, masses: Floats) -> Floats:
        return cell_costs(masses / self._tariff.top, self._problem.alpha)


def _slices(sets: _Sets, size: int) -> Iterator[_Sets]:
    return (sets.at(slice(start, start + size)) for start in range(0, len(sets.masks) + 1, size))


def _cheapest(found: list[_Sets]) -> _Sets:
    """Each set once, in its best wiring, in order of regret."""
    sets = _Sets(*map(np.concatenate, zip(*found, strict=True)))
    by_regret = np.argsort(sets.regrets)
    _, firsts = np.unique(sets.masks[by_regret], return_index=True)
    return sets.at(by_regret[np.sort(firsts)])
