"""What an exercise is: a judge of answers, with a hint for each way of being wrong."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from .answers import NotYet, real, require

__all__ = ["Exercise", "Number", "exercise", "number", "require"]


@dataclass(frozen=True)
class Exercise:
    """One question of a lesson.

    Attributes:
        judge: Returns if an answer is right, and raises `NotYet` with a hint if it is not.
        why: What the reader has just found. It follows "Right."
        wrong: Likely wrong answers, each with words from the hint that it should get.
        reads: For an exercise done by hand, the widget's trait that is the answer.
        start: That trait's value before the widget is touched, which counts as no answer.
    """

    judge: Callable[[Any], None]
    why: str
    wrong: Sequence[tuple[Any, str]]
    reads: str | None = None
    start: Any = None


def exercise(
    *, why: str, wrong: Sequence[tuple[Any, str]], reads: str | None = None, start: Any = None
) -> Callable[[Callable[[Any], None]], Exercise]:
    """Make an exercise of a function that calls `require` for each condition on the answer."""
    return lambda judge: Exercise(judge, why, wrong, reads, start)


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
    why: str,
    hint: str,
    mistakes: Mapping[float, str],
    tolerance: float = 0.0051,
) -> Exercise:
    """An exercise whose answer is one number, by default to two decimals."""
    misses = [(float(wrong), 2 * tolerance, words) for wrong, words in mistakes.items()]
    close = (float(value), 3 * tolerance, "Very close. Keep more digits as you work.")
    return Exercise(
        Number(float(value), tolerance, (*misses, close), hint), why, [*mistakes.items()]
    )
