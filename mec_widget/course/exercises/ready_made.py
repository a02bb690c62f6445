"""Exercises that work out their answer and their hints from the marginals.

Each judge first asks whether the answer is right. With some numbers a usual mistake gives the right
answer, so mistakes are looked for only after that.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.entropy import entropy, renyi
from ...core.majorization import meet
from ...core.marginal import Marginal, MarginalLike
from ...errors import InputError
from ...solvers.couple import couple, exactly_two
from ...solvers.maximal import label_refusal, matching_cells
from .answers import NOT_A_PERCENTAGE, NotYet, reals, require, table
from .exercise import Exercise, number

_ROUNDING = 1e-9
_THREE_DECIMALS = 0.00051
_MOST_OUTCOMES = 16  # of both marginals together, so that a board can judge at each click


def entropy_of(p: MarginalLike) -> Exercise:
    """An exercise that asks for the Shannon entropy of `p`, in bits, to two decimals."""
    masses = Marginal(p).probabilities
    masses = masses[masses > 0]
    bits, surprises = renyi(masses), -np.log2(masses)
    weigh = "Weigh each by how often it happens."
    return number(
        bits,
        why=f"The entropy is {bits:.3f} bits.",
        hint="Multiply each probability by its surprise, log₂(1 / probability), and add up.",
        mistakes={
            bits * math.log(2): "That is in nats, with natural logarithms. Bits need base 2.",
            bits * math.log10(2): "That is with logarithms to base 10. Bits need base 2.",
            -bits: "Check the sign: an entropy is never negative.",
            math.log2(len(masses)): "That would be right if all outcomes were equally likely.",
            surprises.mean(): f"That is the plain average of the surprises. {weigh}",
            surprises.sum(): f"That is the sum of the surprises. {weigh}",
        },
    )


def meet_of(p: MarginalLike, q: MarginalLike) -> Exercise:
    """An exercise that asks for the meet of `p` and `q`: a list, largest first, to three decimals.

    Zeros at its end may be left out.
    """
    marginals = exactly_two(p, q)
    z, size = meet(*marginals), max(map(len, marginals))
    as_given = np.array([_padded(each.probabilities, size) for each in marginals])
    in_order = -np.sort(-as_given)
    lower = "The meet follows the lower running total."
    mistakes = [
        (100 * z, NOT_A_PERCENTAGE),
        (z.cumsum(), "Those are the right running totals. The meet is the steps between them."),
        (_steps(in_order.cumsum(axis=1).max(axis=0)), f"You followed the higher one. {lower}"),
        (_steps(as_given.cumsum(axis=1).min(axis=0)), "Sort each from largest to smallest first."),
        (in_order.min(axis=0), f"You took the smaller entry at each place. {lower}"),
    ]

    def judge(answer: Any) -> None:
        given = reals(answer)
        if not (wrong := _differences(given, z)):
            return
        for mistake, hint in mistakes:
            require(_differences(given, mistake), hint)
        require(_differences(-np.sort(-given), z), "Write those from largest to smallest.")
        raise NotYet(f"Look again at entry {wrong[0] + 1}. Which running total is the lower there?")

    why = f"No coupling has less entropy than the meet, which has {entropy(z):.3f} bits."
    return Exercise(judge, why, marginals=marginals)


def any_coupling(p: MarginalLike, q: MarginalLike) -> Exercise:
    """An exercise that asks for any table whose rows add up to `p` and whose columns add up to `q`.

    The answer to this and to the other table exercises is a list of rows, in probabilities or in
    counts, or else the board `exercise_board(name)`.
    """
    return _table_exercise(_by_hand(p, q), "Every row and column has its total.", lambda _: "")


def greedy_coupling(p: MarginalLike, q: MarginalLike) -> Exercise:
    """An exercise that asks for the greedy coupling, with ties broken in any way.

    Each step takes a row and a column that have the most left, and gives their cell all it can.
    """
    why = "Each step joined the row and the column that had the most left."
    return _table_exercise(_by_hand(p, q), why, _first_step_not_greedy)


def maximal_coupling(p: MarginalLike, q: MarginalLike) -> Exercise:
    """An exercise that asks for any coupling in which the two agree as often as they can.

    Outcomes are matched by their labels, or by position if they have none.
    """
    rows, columns = marginals = _by_hand(p, q)
    if refusal := label_refusal(marginals):
        raise InputError(refusal)
    matching = matching_cells(marginals).tolist()
    most = {(i, j): min(rows.probabilities[i], columns.probabilities[j]) for i, j in matching}

    def hint(cells: Floats) -> str:
        for (row, column), mass in most.items():
            if cells[row, column] < mass - _ROUNDING:
                return (
                    f"They could agree on “{rows.label(row)}” more often. Fill the cells where "
                    "they agree first, each with all that its row and its column allow."
                )
        return ""

    why = f"They agree with probability {sum(most.values()):.3g}, and no coupling gives more."
    return _table_exercise(marginals, why, hint)


def best_coupling(p: MarginalLike, q: MarginalLike) -> Exercise:
    """An exercise that asks for a coupling of least Shannon entropy. Every such table is right."""
    marginals = _by_hand(p, q)
    least = couple(*marginals, method="exact").entropy()

    def hint(cells: Floats) -> str:
        bits = renyi(cells.ravel())
        if bits < least + _ROUNDING:
            return ""
        advice = "Look for outcomes that fit each other exactly or nearly, and for large cells."
        if not _first_step_not_greedy(cells):
            advice = "It is the greedy coupling, which is not the best here. Try another start."
        return f"Yours has {bits:.3f} bits, and another table has less. {advice}"

    return _table_exercise(marginals, f"No coupling has less than its {least:.3f} bits.", hint)


def _by_hand(p: MarginalLike, q: MarginalLike) -> tuple[Marginal, ...]:
    marginals = exactly_two(p, q)
    if (size := sum(map(len, marginals))) > _MOST_OUTCOMES:
        raise InputError(
            f"A table exercise takes up to {_MOST_OUTCOMES} outcomes in both marginals together, "
            f"not {size:,}."
        )
    return marginals


def _table_exercise(
    marginals: tuple[Marginal, ...], why: str, hint_for: Callable[[Floats], str]
) -> Exercise:
    """`hint_for` is given a coupling of the marginals, and returns "" if it is right."""
    rows, columns = marginals
    independent = np.outer(rows.probabilities, columns.probabilities)

    def judge(answer: Any) -> None:
        try:
            cells = table(answer, rows, columns)
        except NotYet as hint:
            try:
                table(answer, columns, rows)
            except NotYet:
                raise hint from None
            raise NotYet(f"That table is transposed. Its rows must be {rows.name}'s.") from None
        if words := hint_for(cells):
            is_independent = np.allclose(cells, independent, rtol=0, atol=_ROUNDING)
            raise NotYet(f"That is the independent coupling. {words}" if is_independent else words)

    return Exercise(judge, why, reads="moves", marginals=marginals)


def _first_step_not_greedy(cells: Floats) -> str:
    """Takes greedy's cells out of the table, by every way of breaking ties, until none is left."""
    tables, step = [cells], 1
    while tables[0].max() > _ROUNDING:
        following = {}
        for left in tables:
            rows, columns = left.sum(axis=1), left.sum(axis=0)
            is_largest = np.outer(
                rows > rows.max() - _ROUNDING, columns > columns.max() - _ROUNDING
            )
            is_filled = left > min(rows.max(), columns.max()) - _ROUNDING
            for row, column in np.argwhere(is_largest & is_filled & (left > 0)):
                after = left.copy()
                after[row, column] = 0
                following[after.tobytes()] = after
        if not following:
            return (
                f"Look again at step {step}. Take the row and the column that have the most left "
                "by then, and give their cell the smaller of the two."
            )
        tables, step = [*following.values()], step + 1
    return ""


def _padded(values: Floats, size: int) -> Floats:
    return np.pad(values, (0, size - len(values)))


def _steps(totals: Floats) -> Floats:
    return np.diff(totals, prepend=0)


def _differences(first: Floats, second: Floats) -> list[int]:
    """The places at which two lists differ, if the shorter goes on with zeros."""
    size = max(len(first), len(second))
    gaps = np.abs(_padded(first, size) - _padded(second, size))
    return [int(place) for place in np.flatnonzero(gaps > _THREE_DECIMALS)]
