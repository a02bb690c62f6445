"""Reads what a student wrote. An answer of the wrong form gets a hint about its form."""

import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.marginal import Marginal

NOT_A_PERCENTAGE = "Give a decimal, not a percentage: 25% is 0.25."

_MOST_OUTCOMES = 12  # so that a check can afford to prove the optimum


class NotYet(Exception):
    """The answer is wrong. The message is the hint."""


class NoAnswer(NotYet):
    """The student has not begun. The message says how to begin."""


def require(condition: object, hint: str = "Try again.") -> None:
    """Say "Not yet." and the hint unless `condition` holds. Call it in an `exercise` function."""
    if not condition:
        raise NotYet(hint)


def as_real(given: Any) -> Any:
    """A `Decimal`, or an array with no axes, as Python's own number. All else stays as it is."""
    if getattr(given, "ndim", None) == 0 and hasattr(given, "item"):
        given = given.item()
    return float(given) if isinstance(given, Decimal) and not given.is_snan() else given


def real(answer: Any) -> float:
    """One number. It may be infinite, as an order can be."""
    answer = as_real(answer)
    require(
        isinstance(answer, numbers.Real) and not isinstance(answer, bool),
        "Give one number, with a decimal point and no quotes, such as 0.25.",
    )
    try:
        value = float(answer)
    except OverflowError:
        raise NotYet("That number is far too large.") from None
    require(not math.isnan(value), "That came out as nan, which is not a number.")
    return value


def reals(answer: Any) -> Floats:
    """A list of numbers, whatever their sum."""
    form = "Give a list of numbers, such as [0.9, 0.1]."
    values = _array(answer, form)
    require(values.ndim == 1 and values.size, form)
    return values


def distribution(answer: Any) -> Floats:
    """Probabilities or counts, as probabilities. Outcomes that cannot happen are left out."""
    require(
        not isinstance(answer, numbers.Number | str | set),
        "Give a list of probabilities, such as [0.9, 0.1], or of counts, such as [9, 1].",
    )
    try:
        probabilities = Marginal(answer).probabilities
    except (TypeError, ValueError) as error:
        raise NotYet(f"That is not a distribution. {error}") from None
    possible: Floats = probabilities[probabilities > 0]
    require(len(possible) <= _MOST_OUTCOMES, f"Use at most {_MOST_OUTCOMES} outcomes.")
    return possible


def pair(answer: Any) -> tuple[Floats, Floats]:
    """Two distributions."""
    require(
        isinstance(answer, list | tuple | np.ndarray)
        and np.iterable(answer)
        and len(answer) == 2
        and not any(isinstance(each, numbers.Number) for each in answer),
        "Give two distributions, such as [9, 1], [1, 1, 1].",
    )
    return distribution(answer[0]), distribution(answer[1])


def partner(answer: Any, fixed: Any) -> Floats:
    """The second of two marginals, of which the first was not the student's to change."""
    first, second = pair(answer)
    wanted = distribution(fixed)
    require(
        len(first) == len(wanted) and np.allclose(first, wanted, rtol=0, atol=1e-9),
        f"The first marginal must stay {wanted.tolist()}.",
    )
    return second


def table(answer: Any, rows: Any, columns: Any) -> Floats:
    """A coupling of two marginals, in probabilities or counts, as probabilities."""
    margins = [Marginal(rows), Marginal(columns)]
    height, width = map(len, margins)
    form = f"Give a list of {height} rows, each a list of {width} numbers."
    cells = _array(answer, form)
    require(cells.shape == (height, width), form)
    require((cells >= 0).all(), "A cell is a share of the whole, so it cannot be negative.")
    require(cells.any(), "The table is empty.")
    if (cells == cells.round()).all():
        cells /= cells.sum()
    for line, margin, sums in zip(
        ("row", "column"), margins, (cells.sum(axis=1), cells.sum(axis=0)), strict=True
    ):
        for label, got, wanted in zip(margin.labels, sums, margin.probabilities, strict=True):
            if abs(got - wanted) >= 1e-9:
                raise NotYet(f"The {line} “{label}” {_difference(got, wanted)}")
    cells /= cells.sum()
    return cells


def _difference(got: float, wanted: float) -> str:
    digits = next(count for count in range(6, 18) if f"{got:.{count}g}" != f"{wanted:.{count}g}")
    words = f"holds {got:.{digits}g} of the whole, and should hold {wanted:.{digits}g}."
    if abs(got - wanted) < 0.005:
        return f"{words} Do not round: write a fraction such as 1 / 3, or give counts."
    return words


def _array(answer: Any, form: str) -> Floats:
    try:
        values = np.array(answer, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise NotYet(form) from None
    require(np.isfinite(values).all(), form)
    return values
