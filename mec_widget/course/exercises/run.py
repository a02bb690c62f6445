"""One run of a lesson: its exercises, IDs and boards, and the host that shows them."""

import functools
import importlib
import pkgutil
import re
import weakref
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...core.checks import suggestion
from ...core.marginal import Marginal
from ...errors import InputError, InputTypeError
from .. import lessons
from .exercise import Exercise
from .judging import judge, judge_work
from .own_data import with_own_data
from .time_limit import SECONDS
from .verdicts import Grade, Verdict

FOR_ANOTHER_ID = Verdict(Grade.NOT_YET, "This widget is for another ID. Run all the cells again.")

_NAME = re.compile(r"\w[\w.-]{0,99}", re.ASCII)  # it is also that of a file, and nbgrader's


@dataclass(frozen=True)
class Checked:
    """The answer that `check` last had for an exercise, and whether its work gets the mark."""

    answer: Any
    gets_the_mark: bool


class Run:
    """
    Attributes:
        host: The notebook or the page, as `notebook/host.py` describes it.
        defined: The lecturer's exercises. This, `boards` and `checked` are keyed by their names.
        drawn: The marginals and the ID of each call of `random_marginals`, the newest last.
        begun: The boards that began from a file, or have been checked.
    """

    def __init__(self, host: Any) -> None:
        self.host = host
        self.defined: dict[str, Exercise] = {}
        self.boards: dict[str, Any] = {}
        self.checked: dict[str, Checked] = {}
        self.drawn: list[tuple[tuple[Marginal, ...], str]] = []
        self.begun: weakref.WeakSet[Any] = weakref.WeakSet()

    def define(self, name: str, exercise: Exercise) -> None:
        if not isinstance(name, str) or not _NAME.fullmatch(name):
            raise InputError(
                f"{name!r} cannot name an exercise. Use up to 100 English letters, digits, dots, "
                'hyphens and underscores, as in "hw1.best".'
            )
        if not isinstance(exercise, Exercise):
            raise InputTypeError(
                f"define needs an exercise for {name!r}, not {exercise!r}. Give it number(value), "
                "a function under @exercise, or a ready-made one such as best_coupling(p, q)."
            )
        # It belongs to the draw that gave its marginals, or else to the last one.
        matching = [each for each in self.drawn if _key(each[0]) == _key(exercise.marginals)]
        drawn, student = (matching or self.drawn)[-1] if self.drawn else ((), None)
        own_judge = with_own_data(exercise.judge)
        self.defined[name] = replace(exercise, judge=own_judge, student=student, drawn=drawn)
        self.checked.pop(name, None)

    def find(self, name: str) -> Exercise:
        """The named exercise. Defined names come first, so that no lesson of ours hides one."""
        ours = exercises_of(str(name).partition(".")[0])
        if found := self.defined.get(str(name)) or ours.get(str(name)):
            return found
        advice = f"The notebook must first call define({name!r}, ...). If it does, run all cells."
        if ours:
            advice = (
                "If you have not changed that line, the notebook and the installed mec-widget are "
                "of different versions."
            )
        known = suggestion(str(name), self.defined) if self.defined else ""
        raise InputError(f"There is no exercise {name!r}. {advice} {known}".rstrip())

    def own_answer(self, name: str, answer: Any) -> Any:
        """The answer, or the exercise's own board if it is given the board of another one."""
        return self.boards.get(name, answer) if exercise_of(answer) else answer

    def is_for_another_id(self, board: Any, name: str) -> bool:
        """Whether the exercise was defined for a new ID after this board was made."""
        has_an_id = is_widget(board) and hasattr(board, "student")
        return has_an_id and board.student != self.find(name).student

    def verdict(self, name: str, answer: Any, seconds: float = SECONDS) -> Verdict:
        """The verdict on a value, a function, or what a widget shows now."""
        exercise, answer = self.find(name), self.own_answer(name, answer)
        if not is_widget(answer):
            return judge(exercise, answer, seconds)
        if self.is_for_another_id(answer, name):
            return FOR_ANOTHER_ID
        if not answer.has_trait(exercise.reads):
            return Verdict(Grade.NOT_YET, "This exercise does not take that widget as its answer.")
        return judge_work(exercise, getattr(answer, exercise.reads), marginals_of(answer))


@functools.cache  # a board asks at each step of a drag, and this reads a folder
def exercises_of(lesson: str) -> dict[str, Exercise]:
    """The exercises of one of our lessons, by the names that `check` takes."""
    if lesson not in (module.name for module in pkgutil.iter_modules(lessons.__path__)):
        return {}
    members = vars(importlib.import_module(f"{lessons.__name__}.{lesson}"))
    return {f"{lesson}.{key}": each for key, each in members.items() if isinstance(each, Exercise)}


def is_widget(answer: Any) -> bool:
    return hasattr(type(answer), "has_trait")


def exercise_of(answer: Any) -> str:
    """The name of the exercise whose board this is, or "" if it is no board."""
    return getattr(answer, "exercise", "") if is_widget(answer) else ""


def marginals_of(board: Any) -> tuple[Marginal, ...]:
    return board.coupling.marginals if board.has_trait("coupling") else ()


def _key(marginals: Sequence[Marginal]) -> set[bytes]:
    return {each.probabilities.round(9).tobytes() for each in marginals}
