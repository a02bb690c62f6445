"""`check` and `assert_right`: the verdict under a cell, the work saved in it, and the mark."""

import sys
from typing import Any

from ..exercises.judging import judge_work, plain, work_for
from ..exercises.run import Checked, Run, exercise_of, is_widget, marginals_of
from ..exercises.time_limit import SECONDS
from ..exercises.verdicts import Grade, Verdict
from .cells import as_code
from .current import current_run
from .showing import Report

MARKING_CELL = "# This cell gives the mark."  # how one begins, in every release

_RESTORED = "The work that is saved in this cell has been put back on the widget above."
_MARK_IS_SAFE = "The answer that is saved in this cell is right, and still gets the mark."
_NOT_THE_BOARD = "That is about the answer written in this cell, and not about the widget above."
_NO_BOARD = Verdict(Grade.NO_ANSWER, "First run the cell that shows this exercise's widget.")
_MARKING_SECONDS = 4 * SECONDS  # a marker's machine may be slower; nbgrader gives a cell 30


def check(name: str, answer: Any, *, saved: Any = None) -> None:
    """Show the verdict. A wrong answer never raises, so an unfinished lesson runs to its end.

    A board shows its own verdict. So for a board this saves the work, and says what is saved. If
    the exercise has a board of its own, that is used in place of any other.

    Args:
        name: The exercise.
        answer: A value, a function or a widget, as the exercise asks.
        saved: Work that was done on the widget earlier. `check` writes this argument into its
            own cell, and puts the work back when the widget is new and empty. If each student has
            other numbers, it is a dictionary with the work of each ID.

    >>> check("tour.questions", 4)
    Not yet. That is the number of outcomes. Entropy counts the questions that find one.
    """
    run = current_run()
    run.host.show(_report(run, name, run.own_answer(name, answer), plain(saved)))


def assert_right(name: str, answer: Any) -> None:
    """Raise `AssertionError` unless the answer is right, which is how nbgrader gives marks.

    Right work that `check` has saved gets the mark, even if the widget was changed afterwards.
    If each student has other numbers, it prints the ID for the marker.
    """
    from unittest.mock import patch  # it is slow to import

    run = current_run()
    answer, last = run.own_answer(name, answer), run.checked.get(name)
    cell = run.host.running_cell()
    is_marking_cell = cell.source.startswith(MARKING_CELL)
    if is_marking_cell and cell.has_a_reader:
        return  # an error would still be there after the student had put the answer right
    if (student := run.find(name).student) is not None:
        print(f"Marked with the ID {student or '(none)'}")
    # Since `check` ran, a cell in between may have given the variable another value.
    is_the_checked_board = last and is_widget(answer) and last.answer is answer
    if last and last.gets_the_mark and (is_marking_cell or is_the_checked_board):
        return
    if is_marking_cell and not last and any(each.answer is answer for each in run.checked.values()):
        answer = ...  # the exercise's cell failed, and left the answer of another in the variable
    # nbgrader gives no mark to a cell that writes to stderr, as a warning or a progress bar does.
    # `redirect_stderr` would miss a logger, which keeps the stream that it was made with.
    with patch.object(sys.stderr, "write", len):
        said = run.verdict(name, answer, _MARKING_SECONDS)
    if not said.is_right:
        raise AssertionError(str(said))


def saved_code(run: Run, name: str, work: Any, saved: Any = None) -> str:
    """The code for `saved=`. The work of other IDs stays, and work with no ID goes under None."""
    if (student := run.find(name).student) is None:
        return as_code(work)
    others = saved if isinstance(saved, dict) else {} if saved is None else {None: saved}
    return as_code({**others, student: work})


def _report(run: Run, name: str, answer: Any, saved: Any) -> Report:
    exercise, work = run.find(name), saved
    if exercise.student is not None:
        work = saved.get(exercise.student) if isinstance(saved, dict) else None
    if is_widget(answer) and answer.has_trait(exercise.reads):
        if exercise_of(answer) not in ("", name) and run.host.has_kept_work(run, name):
            return Report(_NO_BOARD)
        if not run.is_for_another_id(answer, name):
            return _on_a_board(run, name, answer, work, saved, may_save=True)

    said, note = run.verdict(name, answer), ""
    board = (run.boards.get(name) or run.host.older_board(name)) if exercise.reads else None
    is_saved = False
    if board is not None and not run.is_for_another_id(board, name):
        marginals = marginals_of(board)
        if not said.is_right:
            is_saved = work is not None and judge_work(exercise, work, marginals).is_right
            note = _MARK_IS_SAFE if is_saved else ""
        elif (work := work_for(exercise, answer, marginals)) is None:
            note = _NOT_THE_BOARD
        else:  # earlier releases saved work as a written answer, so that counts as saved work
            return _on_a_board(run, name, board, plain(work), saved, may_save=False)
    run.checked[name] = Checked(answer, said.is_right or is_saved)
    return Report(said, note)


def _on_a_board(run: Run, name: str, board: Any, kept: Any, saved: Any, may_save: bool) -> Report:
    """`kept` is this ID's work in the argument `saved`."""
    exercise, note, request = run.find(name), "", None
    start, is_new = plain(exercise.start), board not in run.begun
    run.begun.add(board)
    if is_new and kept is not None and plain(getattr(board, exercise.reads)) == start:
        try:
            setattr(board, exercise.reads, kept)
            note = _RESTORED
        except Exception as error:  # the argument can hold anything
            note = f"The work that is saved in this cell does not fit the widget above. {error}"

    work, marginals = plain(getattr(board, exercise.reads)), marginals_of(board)
    on_board = judge_work(exercise, work, marginals)
    in_cell = None if kept is None else judge_work(exercise, kept, marginals)
    is_safe = in_cell is not None and in_cell.is_right
    if is_safe and not on_board.is_right:
        # A right answer is never replaced by a wrong one, so it is safe to go on exploring.
        note = _MARK_IS_SAFE
    elif may_save and work not in (kept, start):
        request = run.host.save(name, saved_code(run, name, work, saved))
        in_cell = on_board if request else in_cell
    last = run.checked.get(name)
    was_right = last is not None and last.answer is board and last.gets_the_mark
    run.checked[name] = Checked(board, on_board.is_right or is_safe or was_right)
    return Report(on_board, note, board, run.boards.get(name) is board, in_cell, request)
