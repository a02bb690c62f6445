"""A coupling under construction, and the cells that are worth trying next."""

from bisect import bisect_left, insort
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import chain, zip_longest
from typing import Self

import numpy as np

from . import greedy
from .problem import Problem, Solution, with_leftovers

Move = tuple[int, ...]
"""A cell, as a position in each marginal's list of remaining masses."""


@dataclass(frozen=True)
class Partial:
    """The cells placed so far, and what remains of each marginal, in ascending order."""

    problem: Problem
    remaining: list[list[float]]
    ranks: list[list[int]]
    cells: tuple[tuple[float, tuple[int, ...]], ...] = ()

    @classmethod
    def empty(cls, problem: Problem) -> Self:
        remaining = [weights[::-1].tolist() for weights in problem.weights]
        return cls(problem, remaining, [list(reversed(range(n))) for n in problem.sizes])

    def greedy_move(self) -> Move:
        return tuple(len(masses) - 1 for masses in self.remaining)

    def mass_of(self, move: Move) -> float:
        return min(masses[at] for masses, at in zip(self.remaining, move, strict=True))

    def after(self, move: Move) -> "Partial":
        """Give the cell all that its outcomes still allow."""
        mass, cell = self.mass_of(move), []
        remaining, ranks = [each[:] for each in self.remaining], [each[:] for each in self.ranks]
        for axis, at in enumerate(move):
            rest, rank = remaining[axis].pop(at) - mass, ranks[axis].pop(at)
            cell.append(rank)
            if rest > self.problem.tolerance * self.problem.weights[axis][rank]:
                at = bisect_left(remaining[axis], rest)
                remaining[axis].insert(at, rest)
                ranks[axis].insert(at, rank)
        return Partial(self.problem, remaining, ranks, (*self.cells, (mass, tuple(cell))))

    def outlook(self, move: Move) -> list[float]:
        """The masses of this move's cell and of the greedy cells after it.

        This is where a search spends its time, so unlike `greedy` it tracks no outcomes.
        """
        remaining = [each[:] for each in self.remaining]
        ceiling = 1 + self.problem.tolerance
        largest = [masses.pop(at) for masses, at in zip(remaining, move, strict=True)]
        cells = []
        if len(remaining) == 2:  # five times faster than the general loop
            (p, q), (a, b) = remaining, largest
            while True:
                if a > b * ceiling:
                    insort(p, a - b)
                elif b > a * ceiling:
                    insort(q, b - a)
                cells.append(a if a < b else b)
                if not (p and q):
                    return cells
                a, b = p.pop(), q.pop()
        while True:
            mass = min(largest)
            cells.append(mass)
            for masses, taken in zip(remaining, largest, strict=True):
                if taken > mass * ceiling:
                    insort(masses, taken - mass)
            if not all(remaining):
                return cells
            largest = [masses.pop() for masses in remaining]

    def detours(self, reach: int) -> Iterator[Move]:
        """Alternatives to the greedy move, the likeliest first, up to `reach` of each kind."""
        greedy_move = self.greedy_move()
        mass = self.mass_of(greedy_move)
        # The same cell as greedy's, cut from the outcomes that it fits most closely.
        snug = tuple(bisect_left(masses, mass) for masses in self.remaining)
        changes = chain.from_iterable(zip_longest(self._matches(reach), self._runners_up(reach)))
        swapped = (_changed(greedy_move, *change) for change in changes if change)
        seen = {greedy_move}
        for move in chain([snug], swapped):
            if move not in seen:
                seen.add(move)
                yield move

    def _runners_up(self, reach: int) -> Iterator[tuple[int, int]]:
        for depth in range(2, reach + 2):
            for axis, masses in enumerate(self.remaining):
                if depth <= len(masses):
                    yield axis, len(masses) - depth

    def _matches(self, reach: int) -> list[tuple[int, int]]:
        """Outcomes that, with one other of their marginal, nearly add up to the largest of all."""
        tops = [masses[-1] for masses in self.remaining]
        target, axis = max(tops), tops.index(min(tops))
        masses = self.remaining[axis]
        misses = []
        for at in range(bisect_left(masses, target / 2), len(masses)):
            rest = target - masses[at]
            near = bisect_left(masses, rest, 0, at)
            above = masses[near] - rest if near < at else rest
            misses.append((min(above, rest - masses[near - 1] if near else rest), at))
        return [(axis, at) for _, at in sorted(misses)[:reach]]

    def completed(self) -> Solution:
        """Finish greedily."""
        masses = np.array([mass for mass, _ in self.cells])
        ranks = np.array([cell for _, cell in self.cells], np.int64).reshape(-1, len(self.ranks))
        if all(self.remaining):
            rest = replace(
                self.problem,
                weights=tuple(np.array(each[::-1]) for each in self.remaining),
                outcomes=tuple(np.array(each[::-1]) for each in self.ranks),
            )
            more_masses, more_ranks = greedy.cells(rest)
            masses = np.concatenate((masses, more_masses))
            ranks = np.concatenate((ranks, rest.indices(more_ranks)))
        return with_leftovers(self.problem, masses, ranks)


def _changed(move: Move, axis: int, at: int) -> Move:
    return (*move[:axis], at, *move[axis + 1 :])
