"""Boards: the widgets on which exercises are done by hand. Each draws its own verdict.

A student's work is stored in two places. The board writes each change to a file beside the
lesson. And `check` writes the work into its own cell (see `notebook/saving.py`), for the notebook
that travels without that file: to a marker, to another computer, or to a new session of Colab.
"""

import hashlib
import os
import uuid
from pathlib import Path

import ipywidgets
from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from ..widget.widget import MECWidget
from .exercises.board_model import BoardModel
from .exercises.run import Run

WORK_FOLDER = "my-work"
HOW_TO_SAVE = "The cell below saves your work when you run it."


def work_file(run: Run, name: str) -> Path:
    """The work file of an exercise and an ID. The ID is hashed, as it may have any characters."""
    if (student := run.find(name).student) is not None:
        name = f"{name}.{hashlib.sha256(student.encode()).hexdigest()[:12]}"
    return Path(WORK_FOLDER, f"{name}.json")


class ForAnExercise(ipywidgets.Widget):  # type: ignore[misc]  # ipywidgets has no types
    """A widget that draws the verdict of the exercise that it names. A copy names none."""

    exercise = ""
    _run: Run

    def open(self) -> None:
        """ipywidgets calls this on a new widget. It takes the place of the exercise's last one."""
        if name := self.exercise:
            if name in self._run.boards:
                self._run.boards[name].close()
            self._run.boards[name] = self
            if self._run.host.has_kept_work(self._run, name):
                self._run.begun.add(self)
            # A saved notebook finds its widgets by their ids. With the same id in every run, a
            # page that is reloaded without saving finds this board. Only the pages of Jupyter
            # Server, which sets this variable, are known to accept an id twice.
            if "JPY_SESSION_NAME" in os.environ:
                self._model_id = uuid.uuid5(uuid.NAMESPACE_OID, name).hex
        super().open()


class Board(ForAnExercise, BoardModel, MECWidget):
    """Pickles name this class, so it keeps its name and its module."""

    _how_to_save = HOW_TO_SAVE
    _is_shown = False

    def _ipython_display_(self, update: bool = False) -> None:  # type: ignore[override]
        self._is_shown, transient = True, {"display_id": self.model_id}
        publish_display_data(*self._repr_mimebundle_(), transient=transient, update=update)

    def update_still(self) -> None:
        """Make the still picture, which a saved notebook shows, that of the present state."""
        if self._is_shown and hasattr(get_ipython(), "kernel"):
            self._ipython_display_(update=True)
