"""What a run needs from the place where it is shown, and how a notebook gives that."""

import os
import signal
import sys
import threading
from dataclasses import dataclass
from typing import Any, Protocol

from ..exercises.run import Run
from ..exercises.time_limit import interrupt_for_good
from ..lessons.released import BOARD_VARIABLES
from . import saving, showing
from .showing import Report
from .variables import Variables


@dataclass(frozen=True)
class RunningCell:
    """
    Attributes:
        has_a_reader: Whether a person ran it, and not a program such as nbgrader.
        is_opening: Whether `--open` ran it by itself, so that it must not be rewritten.
    """

    source: str = ""
    has_a_reader: bool = False
    is_opening: bool = False


class Host(Protocol):
    def board(self, run: Run, name: str, *marginals: Any, **traits: Any) -> Any:
        """Make an exercise's board, and put it in `run.boards`."""

    def price_board(self, run: Run) -> Any:
        """Make the sliders of lesson 8."""

    def show(self, report: Report) -> None:
        """Show what `check` has found."""

    def running_cell(self) -> RunningCell:
        return RunningCell()

    def save(self, name: str, code: str) -> saving.Request | None:
        """Ask for `saved=code` in the running cell, if that can be done here."""
        return None

    def has_kept_work(self, run: Run, name: str) -> bool:
        """Whether a board of this exercise has left work from an earlier run."""
        return False

    def older_board(self, name: str) -> Any:
        """The widget on which a notebook of version 0.1.0 has this exercise, or None."""
        return None


class Jupyter(Host):
    """A kernel, or plain Python. Widgets are imported late, as they are slow to import."""

    def __init__(self) -> None:
        self._followed: Any = None
        self._is_marking = "NBGRADER_EXECUTION" in os.environ

    @property
    def shell(self) -> Any:
        ipython = sys.modules.get("IPython")
        return ipython.get_ipython() if ipython else None

    def follow(self, run: Run) -> None:
        """From now on, protect the lesson's variables in each cell that IPython runs."""
        if (shell := self.shell) in (None, self._followed):
            return
        self._followed, variables = shell, Variables(shell.user_ns, run.boards)
        for source in shell.history_manager.input_hist_raw[:-1]:
            variables.after(source)

        def before(cell: Any) -> None:
            variables.before(cell.raw_cell)
            # nbgrader interrupts a cell once. One that ignored it would cost every later mark.
            if self._is_marking and threading.current_thread() is threading.main_thread():
                signal.signal(signal.SIGINT, interrupt_for_good)

        def after(result: Any) -> None:
            if self._is_marking:
                sys.settrace(None)
            if result is not None:  # else the cell was cancelled
                variables.after(result.info.raw_cell)

        shell.events.register("pre_run_cell", before)
        shell.events.register("post_run_cell", after)

    def board(self, run: Run, name: str, *marginals: Any, **traits: Any) -> Any:
        from ..boards import Board, work_file

        keep = work_file(run, name) if run.find(name).reads else None  # else the work is in a cell
        return Board(run, name, *marginals, keep=keep, **traits)

    def price_board(self, run: Run) -> Any:
        from .prices import PriceBoard

        return PriceBoard(run)

    def show(self, report: Report) -> None:
        if hasattr(report.board, "update_still"):
            report.board.update_still()
        if hasattr(self.shell, "kernel"):
            self.shell.display_pub.publish(showing.forms_of(report))
        else:
            print(showing.text_of(report))

    def running_cell(self) -> RunningCell:
        if not (shell := self.shell):
            return RunningCell()
        request = getattr(shell, "parent_header", None) or {}
        return RunningCell(
            shell.history_manager.input_hist_raw[-1],
            request.get("content", {}).get("allow_stdin", False) and not self._is_marking,
            request.get("metadata", {}).get("mecOpening", False),
        )

    def save(self, name: str, code: str) -> saving.Request | None:
        cell = self.running_cell()
        return None if cell.is_opening else saving.save_in_cell(self.shell, cell.source, name, code)

    def has_kept_work(self, run: Run, name: str) -> bool:
        from ..boards import work_file

        return os.access(work_file(run, name), os.F_OK)

    def older_board(self, name: str) -> Any:
        found = self.shell and self.shell.user_ns.get(BOARD_VARIABLES.get(name))
        return found if hasattr(found, "coupling") else None
