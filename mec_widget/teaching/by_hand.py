"""A coupling built one chosen cell at a time."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.checks import check_count, check_pairs
from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..errors import InputError
from ..solvers.partial import Partial
from ..solvers.problem import Problem


@dataclass(frozen=True)
class Table:
    """The cells placed so far, what each outcome still lacks, and the coupling once none does."""

    masses: Floats
    indices: Ints
    lacking: tuple[Floats, ...]
    coupling: Coupling | None


def check_moves(moves: object) -> tuple[tuple[int, int], ...]:
    pairs = check_pairs("moves", moves)
    return tuple(
        (check_count("A row", row), check_count("A column", column)) for row, column in pairs
    )


def build(marginals: tuple[Marginal, ...], moves: Sequence[Sequence[int]], alpha: float) -> Table:
    """Give each cell in turn all that its row and its column still allow."""
    problem = Problem.of([marginal.probabilities for marginal in marginals])
    partial = Partial.empty(problem)
    for move in moves:
        positions = []
        for marginal, outcomes, ranks, index in zip(
            marginals, problem.outcomes, partial.ranks, move, strict=True
        ):
            if index >= len(marginal):
                raise InputError(f"Marginal {marginal.name!r} has no outcome with index {index}.")
            still_open = outcomes[ranks].tolist()
            if index not in still_open:
                raise InputError(
                    f"{marginal.name}: {marginal.label(index)} has nothing left to give. "
                    "Choose a cell whose row and column both have some."
                )
            positions.append(still_open.index(index))
        partial = partial.after(tuple(positions))

    lacking = tuple(np.zeros(len(marginal)) for marginal in marginals)
    if not all(partial.remaining):
        done = partial.completed()
        masses, indices = done.masses / problem.total, problem.indices(done.ranks)
        return Table(masses, indices, lacking, Coupling(masses, indices, marginals, "hand", alpha))
    for axis, outcomes in enumerate(problem.outcomes):
        lacking[axis][outcomes[partial.ranks[axis]]] = np.divide(
            partial.remaining[axis], problem.total
        )
    masses = np.array([mass for mass, _ in partial.cells]) / problem.total
    return Table(masses, np.array(moves, np.intp).reshape(-1, len(marginals)), lacking, None)
