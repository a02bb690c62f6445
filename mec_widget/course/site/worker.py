"""Runs a lesson in a page's worker. js/course/lesson.ts asks for each cell in turn."""

import ast
import builtins
import io
import json
import linecache
import traceback
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from itertools import takewhile
from typing import Any

from ...widget.fingerprint import fingerprint
from ...widget.model import Model, store_of
from ...widget.pages.saved import start_of_page
from ...widget.pages.session import Post, Session
from ...widget.views.view import Edit
from ..exercises.answers import NotYet, real
from ..exercises.board_model import BoardModel
from ..exercises.judging import plain
from ..exercises.run import Run
from ..exercises.time_limit import FirstLines
from ..notebook import cells
from ..notebook.checking import saved_code
from ..notebook.current import start_run
from ..notebook.host import Host
from ..notebook.showing import Report
from ..notebook.variables import Variables
from . import stand_ins
from .outputs import FORMATS, Piece, piece_of
from .rules import number_rules

_MOST_LINES = 50  # that the reader's code prints, so that a verdict under them stays in sight
_MOST_LINES_OF_A_LESSON = 5000
_ONLY_SHOW = "mec.", "mec_widget.", "print("  # how calls begin that change no variable
_NOT_HERE = "This needs {}, which a web page does not have. It works in the notebook."


def serve(post: Post) -> Callable[[str], None]:
    session = LessonSession(post)
    stand_ins.install(session.display)
    return session.handle


class _Page(Host):
    verdict = ""

    def board(self, run: Run, name: str, *marginals: Any, **traits: Any) -> Any:
        run.boards[name] = BoardModel(run, name, *marginals, **traits)
        return run.boards[name]

    def price_board(self, run: Run) -> Any:
        return stand_ins.Box()  # the sliders work on a page by themselves

    def show(self, report: Report) -> None:
        self.verdict = str(report.verdict)


class LessonSession(Session):
    def __init__(self, post: Post) -> None:
        super().__init__(post)
        self._page = _Page()
        self._run = start_run(self._page)
        self._scope: dict[str, Any] = {}
        # By cell and in their order, the variables that each has assigned.
        self._assigned: dict[str, dict[str, Any]] = {
            "": {"__name__": "__main__", "display": self.display}
        }
        self._variables = Variables(self._scope, self._run.boards)
        self._printed, self._pieces, self._widgets = io.StringIO(), list[Piece](), list[Model]()
        self._saved: dict[str, str] = {}
        self._lacked: ImportError | None = None  # the last import of what no page has
        self._unset: set[str] = set()  # the variables that the lesson's imports could not give

    def handle(self, text: str) -> None:
        """After a board has changed, the page gets its `saved=`, for the download."""
        super().handle(text)
        for name, checked in self._run.checked.items():
            exercise, board = self._run.find(name), checked.answer
            if isinstance(board, Model) and board.has_trait(exercise.reads):
                work = plain(getattr(board, exercise.reads))
                code = "" if work == plain(exercise.start) else saved_code(self._run, name, work)
                if self._saved.get(name) != code:
                    self._saved[name] = code
                    is_right = self._run.verdict(name, board).is_right
                    self.post("saved", json.dumps([name, {"code": code, "isRight": is_right}]))

    def ping(self) -> None:
        """Do nothing. The page gets the answer only when nothing else is running."""

    def display(self, *values: Any) -> None:
        for value in values:
            if isinstance(value, stand_ins.Box):
                self.display(*value.children)
            elif isinstance(value, Model):
                self._widgets.append(value)
            else:
                self._end_printing()
                methods = {form: getattr(value, name, None) for form, name in FORMATS.items()}
                is_a_class = isinstance(value, type)
                forms = {form: each() for form, each in methods.items() if each and not is_a_class}
                self._pieces.append(piece_of({**forms, "text/plain": repr(value)[:20_000]}))

    def run(self, cell: dict[str, Any], source: str, shows: bool) -> dict[str, Any]:
        """Run a `LiveCell` with the reader's `source`. Returns js/course/lesson.ts's `Result`.

        It sees only the variables of the cells above it, as it will when it is marked.
        """
        name, variable, is_a_number = cell["name"], cell["variable"], cell["role"] == "number"
        ending = "" if is_a_number else cell["ending"]  # the form beside it judges a number
        most = _MOST_LINES if source != cell["source"] else _MOST_LINES_OF_A_LESSON
        self._printed, self._pieces, self._widgets = FirstLines(most), [], []
        self._page.verdict, cannot_run, failure = "", False, ""
        self._use_variables_above(name)
        self._scope.pop(variable, None)
        before, exercises = dict(self._scope), dict(self._run.defined)
        self._variables.before(whole := f"{source}\n{ending}")
        try:
            with redirect_stdout(self._printed), redirect_stderr(io.StringIO()):
                self._execute(source, name, shows, is_the_lessons=source == cell["source"])
                self._check(ending)
        except (Exception, SystemExit) as error:
            if isinstance(error, ImportError):
                self._lacked = error
            is_lacking = isinstance(error, ImportError) or getattr(error, "name", "") in self._unset
            cannot_run = is_lacking or (isinstance(error, NameError) and self._lacked is not None)
            failure = _explanation(self._lacked if is_lacking and self._lacked else error)
        self._variables.after(whole)
        self._end_printing()
        written = cells.variables_in(cells.parsed(whole))[1] if not failure else set()
        assigned = {
            key: now
            for key, now in self._scope.items()
            if key in written or before.get(key) is not now
        }
        changed = _differences(before | self._assigned.get(name, {}), before | assigned)
        changed |= _differences(exercises, self._run.defined)
        self._assigned[name], answer = assigned, None
        self._use_variables_above(None)  # for the functions that widgets call
        with suppress(NotYet):
            answer = f"{real(assigned.get(variable, assigned.get('answer'))):.10g}"
        exercise = self._run.defined.get(cell["exercise"])
        return {
            "pieces": self._pieces + ([{"kind": "error", "content": failure}] if failure else []),
            "widgets": [self._adopt(f"{name} {at}", each) for at, each in enumerate(self._widgets)],
            "cannotRun": cannot_run,
            "verdict": self._page.verdict,
            "answer": answer,
            "rules": exercise and number_rules(exercise),
            "changed": sorted(changed - {"answer"}),
        }

    def open(
        self,
        name: str,
        edits: Sequence[Edit],
        state: str | None = None,
        later: str | None = None,
        clicks: Sequence[Any] = (),
    ) -> dict[str, str]:
        """Open a widget. `clicks` are cells, numbered by rows, kept by the site without Python."""
        opened, store = super().open(name, edits, state, later), self.stores[name]
        if state is None and clicks and store.editor.state.view == "build":
            columns = len(store.editor.state.marginals[1])
            for cell in (each for each in clicks if isinstance(each, int)):
                store.receive({"type": "place", "value": divmod(cell, columns)})
            opened["scene"] = store.message
        return opened

    def _use_variables_above(self, cell: str | None) -> None:
        self._scope.clear()
        for name in takewhile(lambda name: name != cell, self._assigned):
            self._scope.update(self._assigned[name])

    def _check(self, call: str) -> None:
        unset = cells.variables_in(cells.parsed(call))[0] - {*self._scope, *dir(builtins)}
        if unset:
            self._page.verdict = f"No answer yet. Begin a line with “{min(unset)} =”."
        else:
            exec(call, self._scope)

    def _execute(self, source: str, name: str, shows: bool, is_the_lessons: bool) -> None:
        """Run code as a notebook does. Unless it `shows`, a last call of ours is left out."""
        file, module = f"<{name}>", cells.parsed(source)
        linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
        last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
        for statement in module.body:
            try:
                exec(compile(ast.Module([statement], []), file, "exec"), self._scope)
            except ImportError as error:  # matplotlib, say, must not cost the imports after it
                if not (is_the_lessons and isinstance(statement, ast.Import | ast.ImportFrom)):
                    raise
                self._lacked = error
                self._unset |= cells.variables_in(statement)[1]
        if isinstance(last, ast.Expr) and (shows or not ast.unparse(last).startswith(_ONLY_SHOW)):
            value = eval(compile(ast.Expression(last.value), file, "eval"), self._scope)
            is_suppressed = cells.around(source, last)[1].lstrip().startswith(";")
            if shows and value is not None and not is_suppressed:
                self.display(value)

    def _end_printing(self) -> None:
        """Make a piece of what was printed since the last one."""
        shown = sum(len(each["content"]) for each in self._pieces if each.get("is_printed"))
        if text := self._printed.getvalue()[shown:]:
            self._pieces.append({"kind": "text", "content": text, "is_printed": True})

    def _adopt(self, name: str, widget: Model) -> str:
        store = store_of(widget)
        store.replace(start_of_page(store.editor))
        self.adopt(name, store)
        return fingerprint(store.editor.state)[:16]


def _differences(before: dict[str, Any], after: dict[str, Any]) -> set[str]:
    return {name for name in before | after if before.get(name) is not after.get(name)}


def _explanation(error: BaseException) -> str:
    """The error, and the last line of the lesson's or the reader's code that was running."""
    if isinstance(error, ImportError):
        missing = error.__cause__ if isinstance(error.__cause__, ImportError) else error
        return _NOT_HERE.format(f"the package {missing.name}" if missing.name else "a package")
    if isinstance(error, SyntaxError):
        return f"SyntaxError: {error.msg}\nLine {error.lineno}: {(error.text or '').strip()}"
    said = f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if frame.filename.startswith("<cell")]
    return f"{said}\nLine {own[-1].lineno}: {own[-1].line}" if own else said
