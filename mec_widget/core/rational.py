"""The exact fractions that a coupling's floats stand for.

A marginal keeps its counts, which give its exact probabilities. A cell that is the
last unknown one of some outcome has what that outcome still lacks. That gives every cell of most
couplings. Where no such cell is left, one is read as the simple fraction nearest to its float.
If that fails, the marginals' equations are solved by Gaussian elimination: with three or more
marginals they can determine every cell, although no outcome has only one.

The result is returned only if it has exactly the marginals, and differs from the floats only by
rounding.
"""

import math
from collections.abc import Sequence
from fractions import Fraction

from ..errors import InputError
from .arrays import Floats, Ints
from .marginal import Marginal, given_counts
from .scale import TOLERANCE

Cell = tuple[int, ...]

_ROUNDING = 2.0**-49  # how far a float that was meant as a fraction may be from it: 8 ulps
_MOST_GUESSED = 10**6  # a denominator. Beyond it, too many floats are near a fraction by chance.
_FINEST = 10**10  # likewise, cells are guessed among fractions that are 1 / this apart
_MOST_ELIMINATED = 200  # cells, since the work grows with their cube


def exact_probabilities(marginal: Marginal) -> list[Fraction]:
    if counts := given_counts(marginal):
        total = sum(counts)
        return [Fraction(count, total) for count in counts]
    fractions = []
    for p in marginal.probabilities.tolist():
        fractions.append(Fraction(p).limit_denominator(_MOST_GUESSED))
        if abs(fractions[-1] - p) > _ROUNDING * p:
            break
    else:
        if sum(fractions) == 1:
            return fractions
    raise InputError(
        f"There are no exact fractions: marginal {marginal.name!r} is known only as rounded "
        "numbers. Give it as counts or fractions. The rounded cells are in masses."
    )


def exact_cells(
    marginals: Sequence[Marginal], indices: Ints, masses: Floats
) -> dict[Cell, Fraction]:
    """The cells in row-major order, with fractions that sum exactly to the marginals."""
    wanted = list(map(exact_probabilities, marginals))
    floats = dict(sorted(zip(map(tuple, indices.tolist()), masses.tolist(), strict=True)))
    if len(floats) == math.prod(sum(map(bool, each)) for each in wanted):
        independent = {
            cell: math.prod((wanted[axis][i] for axis, i in enumerate(cell)), start=Fraction(1))
            for cell in floats
        }
        if _are_near(independent, floats):
            return independent
    denominator = math.lcm(*(p.denominator for each in wanted for p in each))
    # The total of a table of counts is a multiple of that, which its cells may need.
    totals = math.lcm(denominator, *(sum(given_counts(each) or [1]) for each in marginals))
    exact = _solved(wanted, floats, totals if totals < 1 / _ROUNDING else denominator)
    if exact is None and len(floats) <= _MOST_ELIMINATED:
        exact = _eliminated(wanted, list(floats))
    if exact is None or not _are_near(exact, floats):
        raise InputError(
            "There are no exact fractions: the marginals are exact, but this coupling's cells are "
            "known only as rounded numbers. They are in masses."
        )
    return {cell: exact[cell] for cell in floats}


def _are_near(exact: dict[Cell, Fraction], floats: dict[Cell, float]) -> bool:
    return all(each > 0 and abs(each - floats[cell]) <= TOLERANCE for cell, each in exact.items())


def _solved(
    wanted: list[list[Fraction]], floats: dict[Cell, float], denominator: int
) -> dict[Cell, Fraction] | None:
    """Fractions for the cells, or None if they miss a marginal. An outcome is (axis, index)."""
    lacking = {(axis, i): p for axis, each in enumerate(wanted) for i, p in enumerate(each)}
    unknown: dict[tuple[int, int], set[Cell]] = {outcome: set() for outcome in lacking}
    for cell in floats:
        for outcome in enumerate(cell):
            unknown[outcome].add(cell)
    ready = [outcome for outcome, cells in unknown.items() if len(cells) == 1]
    exact: dict[Cell, Fraction] = {}
    to_guess = (cell for cell in floats if cell not in exact)
    while len(exact) < len(floats):
        if not ready:
            cell = next(to_guess)
            exact[cell] = _nearest(floats[cell], denominator)
        elif unknown[outcome := ready.pop()]:
            [cell] = unknown[outcome]
            exact[cell] = lacking[outcome]
        else:  # its last cell was found through another outcome
            continue
        for outcome in enumerate(cell):
            lacking[outcome] -= exact[cell]
            unknown[outcome].remove(cell)
            if len(unknown[outcome]) == 1:
                ready.append(outcome)
    return None if any(lacking.values()) else exact


def _eliminated(wanted: list[list[Fraction]], cells: list[Cell]) -> dict[Cell, Fraction] | None:
    """The masses of these cells that give the marginals, if there is exactly one solution."""
    # A row for each outcome: a coefficient for each cell, and then the probability.
    rows = [
        [*(Fraction(cell[axis] == i) for cell in cells), p]
        for axis, each in enumerate(wanted)
        for i, p in enumerate(each)
        if p
    ]
    for j in range(len(cells)):
        found = next((i for i in range(j, len(rows)) if rows[i][j]), None)
        if found is None:
            return None
        pivot = [x / rows[found][j] for x in rows[found]]
        rows[found], rows[j] = rows[j], pivot
        for row in rows:
            if row is not pivot and (factor := row[j]):
                row[:] = [x - factor * y for x, y in zip(row, pivot, strict=True)]
    if any(row[-1] for row in rows[len(cells) :]):
        return None
    return {cell: row[-1] for cell, row in zip(cells, rows, strict=False)}


def _nearest(mass: float, denominator: int) -> Fraction:
    """A cell is a multiple of 1 / denominator, or of a part of that, as in a mix of two tables."""
    most_parts = math.isqrt(_FINEST // denominator) or 1
    return (Fraction(mass) * denominator).limit_denominator(most_parts) / denominator
