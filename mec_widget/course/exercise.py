"""What an exercise is: a judge of answers, with a hint for each way of being wrong."""

import importlib
import math
import pkgutil
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, overload

from ..core.checks import check_choice, check_real, suggestion
from ..core.marginal import Marginal
from ..errors import InputError, InputTypeError
from . import lessons
from .answers import NOT_A_PERCENTAGE, NotYet, real, require
from .seeds import id_for

__all__ = ["Exercise", "Number", "define", "exercise", "exercises_of", "find", "number", "require"]

_NAME = re.compile(r"\w[\w.-]{0,99}", re.ASCII)  # it is also that of a file, and nbgrader's
_READABLE = ("", "moves", "marginals", "alpha", "mix", "method", "choices", "prices")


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
    """

    judge: Callable[[Any], object]
    why: str = ""
    wrong: Sequence[tuple[Any, str]] = ()
    reads: str = ""
    start: Any = ()
    marginals: tuple[Marginal, ...] = ()
    student: str | None = None


defined: dict[str, Exercise] = {}


def define(name: str, exercise: Exercise) -> None:
    """Make a name known to `check`, `assert_right` and `exercise_board`, or give it a new meaning.

    After `random_marginals`, the exercise and the work on it belong to the ID of the last call.
    A ready-made exercise on the two marginals of an earlier call belongs to that call's ID.

    Args:
        name: Up to 100 English letters, digits, dots, hyphens and underscores, such as "hw1.best".
        exercise: From `number` or `exercise`, or a ready-made one such as `best_coupling(p, q)`.
    """
    if not isinstance(name, str) or not _NAME.fullmatch(name):
        raise InputError(
            f"{name!r} cannot name an exercise. Use up to 100 English letters, digits, dots, "
            'hyphens and underscores, as in "hw1.best".'
        )
    if not isinstance(exercise, Exercise):
        raise InputTypeError(
            f"define needs an exercise for {name!r}, not {exercise!r}. Give it number(value), a "
            "function under @exercise, or a ready-made one such as best_coupling(p, q)."
        )
    defined[name] = replace(exercise, student=id_for(exercise.marginals))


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
        tolerance: How far an answer may be from `value`. The default asks for two decimals.
    """
    value, tolerance = check_real("The value", value), check_real("tolerance", tolerance)
    if math.isnan(value) or not 0 <= tolerance < math.inf:
        raise InputError(f"No answer can be judged by {value} with a tolerance of {tolerance}.")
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


def exercises_of(lesson: str) -> dict[str, Exercise]:
    """A lesson's exercises, by the names that `check` takes."""
    if lesson not in (module.name for module in pkgutil.iter_modules(lessons.__path__)):
        return {}
    members = vars(importlib.import_module(f"{lessons.__name__}.{lesson}"))
    return {f"{lesson}.{key}": each for key, each in members.items() if isinstance(each, Exercise)}


def find(name: str) -> Exercise:
    """The named exercise. Defined names come first, so no new lesson of ours hides a lecturer's."""
    ours = exercises_of(str(name).partition(".")[0])
    if found := defined.get(str(name)) or ours.get(str(name)):
        return found
    advice = f"The notebook must first call define({name!r}, ...). If it does, run all the cells."
    if ours:
        advice = (
            "If you have not changed that line, the notebook and the installed mec-widget are of "
            "different versions."
        )
    known = suggestion(str(name), defined) if defined else ""
    raise InputError(f"There is no exercise {name!r}. {advice} {known}".rstrip())
