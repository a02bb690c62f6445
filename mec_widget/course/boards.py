"""Boards: the widgets on which exercises are done by hand. Each draws its own verdict.

A student's work is stored in two places. The board writes each change to a file beside the
lesson. And `check` writes the work into its own cell (see `saving.py`), for the notebook that
travels without that file: to a marker, to another computer, or to a new session of Colab.
"""

import hashlib
import os
import uuid
import weakref
from pathlib import Path
from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from ..core.marginal import MarginalLike
from ..widget.snapshot import Snapshot
from ..widget.widget import MECWidget
from .exercise import find
from .judged import Judged, board_traits
from .released import BOARD_VARIABLES
from .verdicts import Grade, Verdict

WORK_FOLDER = "my-work"
HOW_TO_SAVE = "The cell below saves your work when you run it."
FOR_ANOTHER_ID = Verdict(Grade.NOT_YET, "This widget is for another ID. Run all the cells again.")

_boards: dict[str, Any] = {}  # by the name of the exercise

marks_earned: "weakref.WeakKeyDictionary[Any, set[str]]" = weakref.WeakKeyDictionary()
"""The exercises whose cell holds right work, by board. A board has no entry while it is new: it
did not begin from its file, and has not been checked."""


def work_file(name: str) -> Path:
    """The work file of an exercise and an ID. The ID is hashed, as it may have any characters."""
    if (student := find(name).student) is not None:
        name = f"{name}.{hashlib.sha256(student.encode()).hexdigest()[:12]}"
    return Path(WORK_FOLDER, f"{name}.json")


class ForAnExercise(ipywidgets.Widget):  # type: ignore[misc]  # ipywidgets has no types
    """A widget that draws the verdict of the exercise that it names. A copy names none."""

    exercise = ""

    def open(self) -> None:
        """ipywidgets calls this on a new widget. It takes the place of the exercise's last one."""
        if name := self.exercise:
            if name in _boards:
                _boards[name].close()
            _boards[name] = self
            if os.access(work_file(name), os.F_OK):
                marks_earned[self] = set()
            # A saved notebook finds its widgets by their ids. With the same id in every run, a
            # page that is reloaded without saving finds this board. Only the pages of Jupyter
            # Server, which sets this variable, are known to accept an id twice.
            if "JPY_SESSION_NAME" in os.environ:
                self._model_id = uuid.uuid5(uuid.NAMESPACE_OID, name).hex
        super().open()


class Board(ForAnExercise, Judged, MECWidget):
    """Pickles name this class, so it keeps its name and its module."""

    student: str | None = None  # the exercise's, when this board was made
    _how_to_save = HOW_TO_SAVE

    def __init__(self, exercise: str, *marginals: MarginalLike, **traits: Any) -> None:
        self.exercise, self.student = exercise, find(exercise).student
        MECWidget.__init__(self, *marginals, **traits)

    def _verdict(self, snapshot: Snapshot) -> dict[str, str] | None:
        if self.exercise and is_for_another_id(self, self.exercise):
            return FOR_ANOTHER_ID.on_a_board()
        return super()._verdict(snapshot)

    def _ipython_display_(self, update: bool = False) -> None:  # type: ignore[override]
        transient = {"display_id": self.model_id}
        publish_display_data(*self._repr_mimebundle_(), transient=transient, update=update)

    def update_still(self) -> None:
        """Make the still picture, which a saved notebook shows, that of the present state."""
        if hasattr(get_ipython(), "kernel"):
            self._ipython_display_(update=True)


def exercise_board(name: str, *marginals: MarginalLike, **traits: Any) -> MECWidget:
    """The `MECWidget` for the exercise of this name. It keeps its work in `my-work/NAME.json`.

    It has the full-screen button, whatever `controls` says, and stops a function in `methods` that
    never ends. An earlier board for the same exercise is closed, so that only one is in sight.
    For a table exercise from `define`, it is an empty table unless `traits` say otherwise.
    Each ID of `random_marginals` has a file of its own.
    """
    keep = work_file(name) if find(name).reads else None  # or else the work is in a cell
    return Board(name, *marginals, keep=keep, **board_traits(name, marginals, traits))


def is_for_another_id(board: object, name: str) -> bool:
    """Whether the exercise was defined for a new ID after this board was made."""
    return isinstance(board, Board) and board.student != find(name).student


def close_all() -> None:
    """Write the work on every board to its file, and forget the boards."""
    while _boards:
        _boards.popitem()[1].close()


def board_of(name: str) -> Any:
    """The exercise's board in this kernel, or None."""
    if name in _boards:
        return None if is_for_another_id(_boards[name], name) else _boards[name]
    shell = get_ipython()
    found = shell.user_ns.get(BOARD_VARIABLES.get(name)) if shell else None
    return found if isinstance(found, MECWidget) else None
