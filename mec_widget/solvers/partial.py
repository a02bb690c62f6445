"""A coupling under construction, one cell at a time."""

from bisect import bisect_left
from dataclasses import dataclass, replace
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

    def completed(self) -> Solution:
        """Finish greedily."""
        masses = np.array([mass for mass, _ in self.cells])
        ranks = np.array([cell for _, cell in self.cells], np.intp).reshape(-1, len(self.ranks))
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
