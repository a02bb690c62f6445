import sys

import pytest
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from mec_widget.course.notebook.current import start_run
from mec_widget.course.notebook.host import Jupyter
from tests.course.running import close_boards


class Student:
    """Runs cells in this process, and lets `check` rewrite them as a browser would."""

    def __init__(self, shell, capsys):
        self.shell, self._capsys = shell, capsys

    def run(self, source):
        """Returns the cell's source afterwards, and what it printed as one line."""
        self.shell.rl_next_input = None
        self._capsys.readouterr()
        self.shell.run_cell(source, store_history=True).raise_error()
        return self.shell.rl_next_input or source, " ".join(self._capsys.readouterr().out.split())

    def __getitem__(self, name):
        return self.shell.user_ns[name]

    def restart(self):
        close_boards()
        self.shell.reset()
        for callbacks in self.shell.events.callbacks.values():
            callbacks.clear()
        start_run(Jupyter())


@pytest.fixture(autouse=True)
def _no_exercises_or_ids_of_other_tests():
    start_run(Jupyter())


@pytest.fixture
def student(tmp_path, monkeypatch, capsys):
    """In an empty folder."""
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    (tmp_path / "course").mkdir()
    monkeypatch.chdir(tmp_path / "course")
    # IPython makes its namespace the module `__main__`, which other tests need as it was.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    shell = InteractiveShell(config=Config({"HistoryManager": {"enabled": False}}))
    shell.display_formatter.active_types = ["text/plain"]
    monkeypatch.setattr(Jupyter, "shell", shell)
    start_run(Jupyter())
    student = Student(shell, capsys)
    yield student
    student.restart()
