"""Gives the verdict on an answer, or on the work on a board. It needs no notebook and no widget."""

import linecache
import traceback
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout
from typing import Any

import numpy as np

from ...core.marginal import Marginal
from ...teaching.by_hand import build, check_moves
from .answers import NoAnswer, NotYet, table
from .exercise import Exercise
from .seeds import NO_ID
from .time_limit import SECONDS, FirstLines, with_time_limit
from .verdicts import Grade, Verdict

FAULT = (
    "This answer could not be checked. If it has the form that is asked for, tell your lecturer:"
)

_NOT_FULL = "The table is not full. Go on until every row has all its share."
_MOST_PRINTED = 20  # lines of a student's function, so that the hint under them stays in sight
_SAME_MASS = 1e-9  # as in `answers.table`, which has already checked the sums


def judge(exercise: Exercise, answer: Any, seconds: float = SECONDS) -> Verdict:
    """The verdict on an answer. If that is a function, each call of it may take `seconds`."""
    if exercise.student == "":
        return Verdict(Grade.NOT_YET, NO_ID)
    if not callable(answer):
        return _verdict_on(exercise, answer, seconds)
    printed = FirstLines(_MOST_PRINTED)
    with redirect_stdout(printed), redirect_stderr(printed):
        said = _verdict_on(exercise, answer, seconds)
    print(printed.getvalue(), end="")
    return said


def _verdict_on(exercise: Exercise, answer: Any, seconds: float) -> Verdict:
    try:
        parts = answer if isinstance(answer, tuple | list) else [answer]
        if answer is None or any(each is ... for each in parts):
            raise NoAnswer("Put yours in place of the three dots, and run this cell again.")
        result = exercise.judge(with_time_limit(answer, seconds) if callable(answer) else answer)
    except NoAnswer as hint:
        return Verdict(Grade.NO_ANSWER, str(hint))
    except (NotYet, TimeoutError) as hint:
        return Verdict(Grade.NOT_YET, str(hint))
    except Exception as error:
        return Verdict(Grade.NOT_YET, _explanation(error, exercise, answer))
    if result is not None:  # `return answer == 3` would otherwise accept every answer
        advice = "It must return nothing, and call require(condition, hint)."
        return Verdict(Grade.NOT_YET, f"{FAULT} the exercise's function returns a value. {advice}")
    return Verdict(Grade.RIGHT, exercise.why)


def _explanation(error: Exception, exercise: Exercise, answer: Any) -> str:
    """The error as a message. It blames the student's function if that ran, and else the judge."""
    said = f"{type(error).__name__}: {error}"
    frames = [*traceback.walk_tb(error.__traceback__)]
    lines = {frame.f_code: line for frame, line in frames}
    if getattr(answer, "__code__", None) in lines:
        *_, (last, line) = (each for each in frames if each[0].f_globals is answer.__globals__)
        text = linecache.getline(last.f_code.co_filename, line).strip()
        return f"Your function raised {said}\nIn {last.f_code.co_name}, line {line}: {text}"
    code = getattr(exercise.judge, "__code__", None)
    where = f" {code.co_name}, in line {lines[code]}," if code and code in lines else ""
    return f"{FAULT} the exercise's function{where} raised {said}"


def judge_work(exercise: Exercise, work: Any, marginals: Sequence[Marginal]) -> Verdict:
    """The verdict on `work`, a value of `exercise.reads`, on a board with these marginals."""
    work = plain(work)
    if exercise.student == "":
        return Verdict(Grade.NOT_YET, NO_ID)
    if work == plain(exercise.start):
        return Verdict(Grade.NO_ANSWER, "Do it in the widget above, and run this cell again.")
    if exercise.reads != "moves":
        return judge(exercise, work)
    try:
        built = build(tuple(marginals), check_moves(work), alpha=1).coupling
    except (TypeError, ValueError):
        return Verdict(Grade.NOT_YET, "Those clicks do not fit this table.")
    if built is None:
        return Verdict(Grade.NOT_YET, _NOT_FULL)
    return judge(exercise, built.to_dense())


def work_for(exercise: Exercise, answer: Any, marginals: Sequence[Marginal]) -> Any:
    """The work that gives a right answer that was typed, or None if a board cannot show it."""
    if exercise.reads != "moves":
        return answer
    try:
        cells = table(answer, *marginals)
    except NotYet:  # a lecturer's judge may accept what is no coupling of these marginals
        return None
    moves = []
    while cells.any():
        # A click takes all that is left of its row or of its column.
        offers = np.minimum.outer(cells.sum(axis=1), cells.sum(axis=0))
        clickable = np.argwhere((cells > 0) & (offers - cells < _SAME_MASS)).tolist()
        if not clickable:
            return None
        row, column = clickable[0]
        moves.append([row, column])
        cells[row, column] = 0
    return moves


def plain(value: Any) -> Any:
    """The value as Python's own numbers, lists and dictionaries."""
    if isinstance(value, Marginal):
        value = value.probabilities
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, dict):
        return {key: plain(each) for key, each in value.items()}
    return value
