"""Gives the verdict on an answer."""

import importlib
import pkgutil
import re
import textwrap
from typing import Any

from IPython.core.getipython import get_ipython

from . import lessons
from .answers import NotYet, require
from .exercise import Exercise

_LINE = 90  # characters; a notebook would break longer lines in the middle of a word
_FROM_WIDGET = re.compile(r"^answer = \w+[ \t]*(#.*)?$", re.MULTILINE)


def exercises_of(lesson: str) -> dict[str, Exercise]:
    """A lesson's exercises, by the names that `check` takes."""
    if lesson not in (module.name for module in pkgutil.iter_modules(lessons.__path__)):
        return {}
    members = vars(importlib.import_module(f"{lessons.__name__}.{lesson}"))
    return {f"{lesson}.{key}": each for key, each in members.items() if isinstance(each, Exercise)}


def find(name: str) -> Exercise:
    found = exercises_of(str(name).partition(".")[0]).get(name)
    if found is None:
        raise ValueError(
            f"There is no exercise {name!r}. If you have not changed that line, the notebook and "
            "the installed mec-widget are of different versions."
        )
    return found


def verdict(name: str, answer: Any) -> str:
    """The words "Right.", "Not yet." or "No answer yet.", and a sentence or two more."""
    exercise = find(name)
    if answer is ... or answer is None:
        return "No answer yet. Put yours in place of the three dots, and run this cell again."
    if _is_untouched(exercise, answer):
        return "No answer yet. Do it in the widget above, and run this cell again."
    try:
        exercise.judge(_plain(exercise, answer))
    except NotYet as hint:
        return f"Not yet. {hint}"
    return f"Right. {exercise.why}"


def check(name: str, answer: Any) -> None:
    """Print the verdict. A wrong answer never raises, so a lesson runs to its end undone.

    >>> check("tour.questions", 4)
    Not yet. That is the number of outcomes. Entropy counts the questions that find one.
    """
    words = verdict(name, answer)
    print(textwrap.fill(words, _LINE, break_on_hyphens=False))
    if words.startswith("Right.") and _is_widget(answer):
        _keep(f"answer = {_plain(find(name), answer)!r}")


def assert_right(name: str, answer: Any) -> None:
    """Raise `AssertionError` unless the answer is right, which is how nbgrader gives marks."""
    words = verdict(name, answer)
    if not words.startswith("Right."):
        raise AssertionError(words)


def _is_widget(answer: Any) -> bool:
    from ..widget.widget import MECWidget  # slow to import, and the editions need none of it

    return isinstance(answer, MECWidget)


def _is_untouched(exercise: Exercise, answer: Any) -> bool:
    if not (exercise.reads and _is_widget(answer)):
        return False
    if exercise.reads == "built":
        return not answer.moves
    return bool(getattr(answer, exercise.reads) == exercise.start)


def _plain(exercise: Exercise, answer: Any) -> Any:
    """The answer, or what a widget holds of it, in a form that could have been typed."""
    if not _is_widget(answer):
        return answer
    require(exercise.reads, "This exercise asks for an answer of your own, not for a widget.")
    value = getattr(answer, str(exercise.reads))
    if exercise.reads != "built":
        return value
    require(value is not None, "The table is not full. Go on until every row has all its share.")
    return value.to_dense().round(12).tolist()


def _keep(line: str) -> None:
    """Write work done by hand into the running cell.

    Marking runs the notebook afresh, and a fresh widget has forgotten the hand. Not every host
    lets a cell be rewritten, so the line is printed as well.
    """
    print(f"\nA widget forgets when it is rerun. This line, in this cell, keeps your work:\n{line}")
    if shell := get_ipython():
        source = shell.user_ns["In"][-1]
        kept, lines = _FROM_WIDGET.subn(lambda _: line, source)
        if lines == 1 and "BEGIN SOLUTION" not in source:
            shell.set_next_input(kept, replace=True)
