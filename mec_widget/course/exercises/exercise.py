"""What an exercise is: a judge of answers, with a hint for each way of being wrong."""

import math
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, overload

from ...core.checks import check_choice, check_real
from ...core.marginal import Marginal
from ...errors import InputError, InputTypeError
from .answers import NOT_A_PERCENTAGE, NotYet, as_real, real

_ROUNDING = 1e-12  # a smaller value is 0, computed with an error
_READABLE = ("", "moves", "marginals", "alpha", "mix", "method", "choices", "prices")


class ExerciseWarning(UserWarning):
    """Tells a lecturer that an exercise may give marks that were not earned."""


@dataclass(frozen=True)
class Exercise:
    """One question of a lesson.

    Attributes:
        judge: Returns if an answer is right, and raises `NotYet` with a hint if it is not.
        why: What the reader has just found. It follows "Right."
        wrong: Likely wrong answers, each with words from the hint that it should get.
        reads: For an exercise done by hand, the widget's trait that holds the work. The judge
            gets its value, but for "moves" it gets the table that they build.
        start: That trait's value before the widget is touched, which counts as no answer.
        marginals: Those that a ready-made exercise is about.
        student: The ID whose numbers it has. It is "" until one is typed, and None if everybody
            has the same numbers.
        drawn: The marginals that `random_marginals` gave for that ID.
    """

    judge: Callable[[Any], object]
    why: str = ""
    wrong: Sequence[tuple[Any, str]] = ()
    reads: str = ""
    start: Any = ()
    marginals: tuple[Marginal, ...] = ()
    student: str | None = None
    drawn: tuple[Marginal, ...] = ()


@overload
def exercise(judge: Callable[[Any], object], /, **options: Any) -> Exercise: ...
@overload
def exercise(**options: Any) -> Callable[[Callable[[Any], object]], Exercise]: ...
def exercise(  # type: ignore[misc]  # the overloads do not repeat the options
    judge: Callable[[Any], object] | None = None,
    /,
    *,
    why: str = "",
    wrong: Sequence[tuple[Any, str]] = (),
    reads: str = "",
    start: Any = (),
) -> Any:
    """Make an exercise of a function that calls `require` for each condition on the answer.

    Write `@exercise` or `@exercise(why=...)` above the function, which must return nothing.

    Args:
        why: What follows "Right."
        wrong: Pairs of a wrong answer and its hint. `--from` makes sure that none is accepted.
        reads: For work on a board, the trait that holds it: "moves", "marginals", "alpha", "mix",
            "method" or "choices". The function gets its value, but for "moves" it gets the table
            that they build, as an array.
        start: That trait's value on a new board, which counts as no answer. "moves" needs none.
    """
    check_choice("reads", reads, _READABLE)
    if reads not in ("", "moves") and isinstance(start, tuple) and not start:
        raise InputError(f"Give start=, the value of {reads} before the board is touched.")
    if judge is None:
        return lambda judge: exercise(judge, why=why, wrong=wrong, reads=reads, start=start)
    if not callable(judge):
        raise InputTypeError(f"exercise takes a function of the answer, not {judge!r}.")
    return Exercise(judge, why, wrong, reads, start)


@dataclass(frozen=True)
class Number:
    """The judge of a numeric answer. It is plain data, so that the site can apply it too.

    Attributes:
        value, tolerance: What is right.
        misses: (value, tolerance, hint) for known ways to be wrong. The first that fits is used.
        hint: For any other number.
    """

    value: float
    tolerance: float
    misses: tuple[tuple[float, float, str], ...]
    hint: str

    def __call__(self, answer: Any) -> None:
        given = real(answer)
        if abs(given - self.value) > self.tolerance:
            fitting = (hint for value, within, hint in self.misses if abs(given - value) <= within)
            raise NotYet(next(fitting, self.hint))


def number(
    value: float,
    *,
    why: str = "",
    hint: str = "Check your working, and try again.",
    mistakes: Mapping[float, str] | None = None,
    tolerance: float = 0.0051,
) -> Exercise:
    """An exercise whose answer is one number.

    Args:
        value: The right answer.
        why: What follows "Right."
        hint: For a wrong number that is not among the mistakes.
        mistakes: Likely wrong numbers, each with its hint. One that is right here is left out.
        tolerance: How far an answer may be from `value`. The default asks for two decimals. You
            are warned if it is so wide that 0 would be accepted.
    """
    value, tolerance = check_real("The value", as_real(value)), check_real("tolerance", tolerance)
    if math.isnan(value) or not 0 <= tolerance < math.inf:
        raise InputError(f"No answer can be judged by {value} with a tolerance of {tolerance}.")
    if _ROUNDING < abs(value) <= tolerance:
        advice = f"A tolerance of {tolerance:g} is too wide for this value. Give a smaller one."
        warnings.warn(advice, ExerciseWarning, stacklevel=2)
    if not isinstance(mistakes, Mapping | None):
        raise InputTypeError('mistakes must be a dictionary, such as {0.5: "A hint."}.')
    wrong = [
        (mistake, words)
        for mistake, words in (mistakes or {}).items()
        if abs(check_real("A mistake", mistake) - value) > tolerance
    ]
    misses = [(float(mistake), 2 * tolerance, words) for mistake, words in wrong]
    if 0 < value <= 1:
        misses.append((100 * value, 100 * tolerance, NOT_A_PERCENTAGE))
    close = (value, 3 * tolerance, "Very close. Keep more digits as you work.")
    return Exercise(Number(value, tolerance, (*misses, close), hint), why, wrong)
