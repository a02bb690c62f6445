"""Runs a lesson in a page's worker. js/page/lesson.ts asks for each cell in turn."""

import ast
import io
import json
import numbers
import traceback
from collections.abc import Callable, Mapping, Sequence
from html import escape
from types import SimpleNamespace
from typing import Any

import mec_widget

from ..core.marginal import MarginalLike
from ..widget.fingerprint import fingerprint
from ..widget.model import store_of
from ..widget.pages.saved import start_of_page
from ..widget.pages.session import RESET, Post, Session
from ..widget.views.view import Edit
from . import cells
from .exercise import find
from .judged import Judged, board_traits
from .judging import judge, judge_work, plain
from .verdicts import Verdict

_LONGEST_OUTPUT = 20_000  # characters
_NOT_HERE = "This needs {}, which a web page does not have. It works in the notebook."


class PageWidget(Judged):
    """`mec.MECWidget` on a page."""

    _reset_text = RESET


class PageBoard(Judged):
    def __init__(self, exercise: str, *marginals: MarginalLike, **traits: Any) -> None:
        self.exercise = exercise
        super().__init__(*marginals, **board_traits(exercise, marginals, traits))


def serve(post: Post) -> Callable[[str], None]:
    return LessonSession(post).handle


class LessonSession(Session):
    """While it lasts, the package's names that need a notebook stand for a page's own."""

    def __init__(self, post: Post) -> None:
        super().__init__(post)
        self._scope: dict[str, Any] = {"__name__": "__main__"}
        self._verdict: Verdict | None = None
        self._boards: dict[str, Any] = {}  # by the exercise that was checked with each
        self._has_lacked = False  # whether a cell has needed what no page has
        vars(mec_widget)["MECWidget"] = PageWidget
        vars(mec_widget.course).update(
            exercise_board=PageBoard,
            check=self._check,
            assert_right=lambda name, answer: None,
            price_board=SimpleNamespace,  # its sliders work on a page by themselves
        )

    def ping(self) -> None:
        """Do nothing. The page gets the answer only when nothing else is running."""

    def run(self, name: str, source: str, check: str, shows: bool) -> dict[str, Any]:
        """Run a cell, then an exercise's `check` call. Returns js/page/lesson.ts's `Result`."""
        printed, value, failure, cannot_run = io.StringIO(), None, "", False
        self._verdict = None
        self._scope.pop("answer", None)
        try:
            value = cells.run(source, self._scope, printed, shows, name)
            if check:
                cells.run(check, self._scope, printed, name="check")
            html = _html_of(value) if shows else ""
        except (Exception, SystemExit) as error:
            self._has_lacked |= isinstance(error, ImportError)
            cannot_run = self._has_lacked and isinstance(error, ImportError | NameError)
            value, html, failure = None, "", _explanation(error)
        shown = None
        if isinstance(value, Judged):
            store = store_of(value)
            store.replace(start_of_page(store.editor))
            self.adopt(name, store)
            shown = fingerprint(store.editor.state)[:16]
        answer = self._scope.get("answer")
        return {
            "html": _text(printed.getvalue()) + html + _text(failure, ' role="alert"'),
            "fingerprint": shown,
            "failed": bool(failure),
            "cannotRun": cannot_run,
            "verdict": self._verdict and str(self._verdict),
            "answer": f"{float(answer):.10g}" if isinstance(answer, numbers.Real) else None,
            "assigns": [] if failure else sorted(cells.names_in(source)[1]),
        }

    def open(
        self, name: str, edits: Sequence[Edit], state: str | None = None, clicks: Sequence[Any] = ()
    ) -> dict[str, str]:
        """Open a widget. `clicks` are cells, numbered by rows, kept by the site without Python."""
        opened, store = super().open(name, edits, state), self.stores[name]
        if state is None and clicks and store.editor.state.view == "build":
            columns = len(store.editor.state.marginals[1])
            for cell in (each for each in clicks if isinstance(each, int)):
                store.receive({"type": "place", "value": divmod(cell, columns)})
            opened["scene"] = store.message
        return opened

    def judge(self, exercise: str, value: float) -> str:
        return str(judge(find(exercise), value))

    def notebook(
        self, notebook: str, answers: Sequence[Mapping[str, Any]], prices: Any = None
    ) -> str:
        """The assignment, with the reader's work in its cells. `answers` is as lesson.ts has it."""
        contents, by_id = json.loads(notebook), {each["id"]: each for each in answers}
        filled = []
        for cell in contents["cells"]:
            if given := by_id.get(cell["id"]):
                if given["working"]:  # a cell of its own, so that an error there costs no mark
                    extra = {"id": f"{cell['id'][:56]}-working", "metadata": {}}
                    filled.append({**cell, **extra, "source": given["working"]})
                cell["source"] = self._source(given, "".join(cell["source"]), prices)
            filled.append(cell)
        return json.dumps({**contents, "cells": filled}, indent=1, ensure_ascii=False) + "\n"

    def _source(self, given: Mapping[str, Any], source: str, prices: Any) -> str:
        name = given["exercise"]
        if given["check"] and (board := self._boards.get(name)) is not None:
            reads = find(name).reads
            work = prices if reads == "prices" else plain(getattr(board, reads))
            is_begun = work is not None and work != plain(find(name).start)
            return cells.with_saved(source, name, work) if is_begun else source
        if given.get("number") is not None:
            call = cells.check_in(source, name)
            return f"{ast.unparse(call.args[1])} = {given['number']!r}\n{ast.unparse(call)}"
        if given["code"] is None:
            return source
        return f"{given['code'].rstrip()}\n{given['check']}".rstrip()

    def _check(self, name: str, answer: Any, *, saved: Any = None) -> None:
        exercise = find(name)
        if isinstance(answer, Judged | SimpleNamespace):
            self._boards[name] = answer
        if isinstance(answer, Judged) and answer.has_trait(exercise.reads):
            work = getattr(answer, exercise.reads)
            self._verdict = judge_work(exercise, work, answer.coupling.marginals)
        elif not isinstance(answer, SimpleNamespace):
            self._verdict = judge(exercise, answer)


def _html_of(value: Any) -> str:
    if value is None or isinstance(value, Judged | SimpleNamespace):
        return ""
    if hasattr(value, "_repr_html_"):
        return f'<div class="result" tabindex="0">{value._repr_html_()}</div>'
    return _text(repr(value))


def _text(text: str, attributes: str = "") -> str:
    shown = text.rstrip()[:_LONGEST_OUTPUT] + " …" * (len(text) > _LONGEST_OUTPUT)
    return f'<pre class="printed"{attributes}>{escape(shown)}</pre>' if shown else ""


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
