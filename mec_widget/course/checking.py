"""`check` and `assert_right`: the verdict under a cell, the work saved in it, and the mark."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest.mock import patch

from ipywidgets import Widget
from traitlets import TraitError

from ..core.marginal import Marginal
from ..widget.widget import MECWidget
from . import boards, showing
from .exercise import find
from .judging import judge, judge_work, plain, work_for
from .saving import Request, save_in_cell
from .time_limit import SECONDS
from .verdicts import Grade, Verdict

_RESTORED = "The work that is saved in this cell has been put back on the widget above."
_MARK_IS_SAFE = "The answer that is saved in this cell is right, and still gets the mark."
_NOT_THE_BOARD = "That is about the answer written in this cell, and not about the widget above."
_MARKING_SECONDS = 4 * SECONDS  # a marker's machine may be slower; nbgrader gives a cell 30


def verdict(name: str, answer: Any, seconds: float = SECONDS) -> Verdict:
    """The verdict on a value, a function, or what a widget shows now."""
    exercise = find(name)
    if not isinstance(answer, Widget):
        return judge(exercise, answer, seconds)
    if boards.is_for_another_id(answer, name):
        return boards.FOR_ANOTHER_ID
    if not answer.has_trait(exercise.reads):
        return Verdict(Grade.NOT_YET, "This exercise does not take that widget as its answer.")
    return judge_work(exercise, getattr(answer, exercise.reads), _marginals_of(answer))


def check(name: str, answer: Any, *, saved: Any = None) -> None:
    """Show the verdict. A wrong answer never raises, so an unfinished lesson runs to its end.

    A board shows its own verdict. So for a board this saves the work, and says what is saved.

    Args:
        name: The exercise.
        answer: A value, a function or a widget, as the exercise asks.
        saved: Work that was done on the widget earlier. `check` writes this argument into its
            own cell, and puts the work back when the widget is new and empty. If each student has
            other numbers, it is a dictionary with the work of each ID.

    >>> check("tour.questions", 4)
    Not yet. That is the number of outcomes. Entropy counts the questions that find one.
    """
    exercise = find(name)
    is_board = isinstance(answer, Widget) and answer.has_trait(exercise.reads)
    if is_board and not boards.is_for_another_id(answer, name):
        work = saved = plain(saved)
        if exercise.student is not None:
            work = saved.get(exercise.student) if isinstance(saved, dict) else None
        _check_board(name, answer, work, partial(save_in_cell, name, saved))
        return

    said = verdict(name, answer)
    board = boards.board_of(name) if exercise.reads else None
    if board is None or not said.is_right:
        showing.show_verdict(said)
    elif (work := work_for(exercise, answer, _marginals_of(board))) is None:
        showing.show_verdict(said, _NOT_THE_BOARD)
    else:  # earlier releases saved work as a written answer, so that counts as saved work
        _check_board(name, board, plain(work), save=None)


def assert_right(name: str, answer: Any) -> None:
    """Raise `AssertionError` unless the answer is right, which is how nbgrader gives marks.

    Right work that `check` has saved gets the mark, even if the widget was changed afterwards.
    If each student has other numbers, it prints the ID for the marker.
    """
    if (student := find(name).student) is not None:
        print(f"Marked with the ID {student or '(none)'}")
    # nbgrader gives no mark to a cell that writes to stderr, as a warning or a progress bar does.
    # `redirect_stderr` would miss a logger, which keeps the stream that it was made with.
    with patch.object(sys.stderr, "write", len):
        said = verdict(name, answer, _MARKING_SECONDS)
    is_saved = isinstance(answer, Widget) and name in boards.marks_earned.get(answer, ())
    if not (said.is_right or is_saved) or boards.is_for_another_id(answer, name):
        raise AssertionError(str(said))


def _check_board(name: str, board: Any, saved: Any, save: Callable[[Any], Request] | None) -> None:
    exercise, note, request = find(name), "", None
    start, is_new = plain(exercise.start), board not in boards.marks_earned
    marks_earned = boards.marks_earned.setdefault(board, set())
    if is_new and saved is not None and plain(getattr(board, exercise.reads)) == start:
        try:
            setattr(board, exercise.reads, saved)
            note = _RESTORED
        except (TypeError, ValueError, TraitError) as error:
            note = f"The work that is saved in this cell does not fit the widget above. {error}"

    work, marginals = plain(getattr(board, exercise.reads)), _marginals_of(board)
    on_board = judge_work(exercise, work, marginals)
    in_cell = None if saved is None else judge_work(exercise, saved, marginals)
    if in_cell and in_cell.is_right and not on_board.is_right:
        # A right answer is never replaced by a wrong one, so it is safe to go on exploring.
        note = _MARK_IS_SAFE
    elif save and work not in (saved, start):
        request, in_cell = save(work), on_board
    if on_board.is_right or (in_cell and in_cell.is_right):
        marks_earned.add(name)

    if isinstance(board, boards.Board):
        board.update_still()
    if isinstance(board, boards.ForAnExercise) and board.exercise == name:
        showing.show_saved_work(on_board, note, request, in_cell)
    else:
        showing.show_verdict(on_board, note, request, about_a_widget=True)


def _marginals_of(board: Any) -> tuple[Marginal, ...]:
    return board.coupling.marginals if isinstance(board, MECWidget) else ()
