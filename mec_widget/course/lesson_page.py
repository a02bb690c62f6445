"""Runs a lesson, and turns each of its cells into HTML: for the site, or for the live site."""

import ast
import dataclasses
import io
import json
import re
from base64 import b64encode
from contextlib import suppress
from functools import partial
from html import escape
from typing import Any
from urllib.parse import quote

import ipywidgets

from ..widget.widget import MECWidget
from . import cells, live, puzzle
from .editions import SOLUTION, Cell, Lesson, blanked, exercise_in, has_tag
from .exercise import Number, find
from .outputs import Output, output
from .prose import as_html
from .seeds import EXAMPLE_ID
from .setup_cell import FIRST_LINE

_FIELD = """<label>Your answer <input name="answer" inputmode="decimal" autocomplete="off"></label>
<button>Check</button>"""
_UNDO = """<button type="button" name="back">Take back</button>
<button type="button" name="again">Start again</button>"""
_ID = """<form class="answer" id="reader"><label>Your ID <input name="reader" required
autocomplete="off" autocapitalize="off"></label> <button>Use it</button>
<output></output></form>\n"""
_NO_ID = '<p class="answer">The numbers on this page are an example. {} gives you your own.</p>\n'
_EXERCISE = re.compile(r"\A\*\*(Exercise[^.*]*)")
_WORKING = "# Work it out here.\n# mec is imported."


class LessonPage:
    """
    Attributes:
        described: For a live page, its cells of code.
    """

    def __init__(self, lesson: Lesson, solutions: bool, is_live: bool) -> None:
        self._lesson, self._solutions, self._is_live = lesson, solutions, is_live
        self._scope: dict[str, Any] = {"__name__": "__main__"}
        self._hidden = "notebook-only", "without-python" if is_live else "needs-python"
        self._link = f'<a href="{quote(lesson.path.name)}" download>the notebook</a>'
        self._puzzles: dict[str, MECWidget] = {}  # boards that become tables of buttons
        self._question: int | None = None  # where the last exercise's words are in `_parts`
        self._parts: list[str] = []
        self._has_id = False
        self.described: list[live.LiveCell] = []

        notebook = lesson.read()
        self._id_variables = cells.id_variables(
            cell["source"] for cell in notebook["cells"] if cell["cell_type"] == "code"
        )
        for number, cell in enumerate(notebook["cells"], 1):
            if name := exercise_in(cell):
                self._add_exercise(name, cell, number)
            elif any(has_tag(cell, tag) for tag in self._hidden):
                continue
            elif cell["cell_type"] == "markdown":
                self._add_words(cell["source"].replace(FIRST_LINE, ""))
            elif cell["cell_type"] == "code":
                self._add_code(cell, number)

    def html(self) -> str:
        return "".join(self._parts)

    def _add_words(self, source: str) -> None:
        for kind in self._hidden:
            source = re.sub(f'<span class="{kind}">.*?</span>', "", source, flags=re.DOTALL)
        source, kind = SOLUTION.sub("", source), "prose"
        if _EXERCISE.match(source):
            self._question, kind = len(self._parts), "exercise"
        self._parts.append(f'<div class="{kind}">{as_html(source)}</div>\n')

    def _describe(self, cell: Cell, number: int, source: str) -> live.LiveCell:
        key = f"{self._lesson.path.stem} {cell['id']}"
        self.described.append(live.LiveCell(f"cell-{number}", cell["id"], key, source))
        return self.described[-1]

    def _value_of(self, source: str, printed: io.StringIO | None = None) -> Any:
        return cells.run(source, self._scope, printed or io.StringIO())

    def _add_code(self, cell: Cell, number: int) -> None:
        source, printed = blanked(cell["source"]), io.StringIO()
        if with_id := self._around_the_id(cell["source"]):
            # A live page judges nothing until it has the reader's ID. The other judges the example.
            source = repr("" if self._is_live else EXAMPLE_ID).join(with_id)
        value = self._value_of(source, printed)
        described = self._describe(cell, number, source)
        if with_id:
            described.role, described.withId, self._has_id = "id", with_id, True
            self._parts.append(
                _ID if self._is_live else _NO_ID.format(self._link.replace(">t", ">T"))
            )
        if isinstance(value, MECWidget):
            exercise = getattr(value, "exercise", "")
            described.exercise = exercise or None
            is_a_variable = isinstance(cells.last_expression(cells.parsed(source)), ast.Name)
            if exercise or value.methods or is_a_variable:
                described.role = "widget"
            if (
                exercise
                and find(exercise).reads == "moves"
                and not self._is_live
                and puzzle.can_replace(value)
            ):
                self._puzzles[exercise] = value
                return
        name = described.name if self._is_live else None
        shown = output(printed.getvalue(), value, partial(self._value_of, source), name)
        self._parts.append(self._with_its_code(cell, described, shown))

    def _around_the_id(self, source: str) -> tuple[str, ...]:
        """The code before and after the ID, if the cell or its solution gives one."""
        for version in (blanked(source), SOLUTION.sub(r"\1", source)):
            if found := cells.id_in(version, self._id_variables):
                return cells.around(version, found[1])
        return ()

    def _with_its_code(self, cell: Cell, described: live.LiveCell, shown: Output) -> str:
        source = described.source
        is_hidden = cell["metadata"].get("jupyter", {}).get("source_hidden")
        if is_hidden or described.role == "id":
            return shown.html
        sets_an_exercise = {"define", "random_marginals"} & cells.names_in(source)[0]
        if sets_an_exercise or described.exercise or shown.is_picture:
            return shown.html + _folded("Code", _code(source))
        if self._is_live:
            return live.box(described) + shown.html
        if isinstance(shown.value, MECWidget):
            return shown.html + _folded("Code", _code(source))
        return _code(source) + shown.html

    def _add_exercise(self, name: str, cell: Cell, number: int) -> None:
        source = blanked(cell["source"])
        call = cells.check_in(source, name)
        before, after = cells.around(source, call)
        described = self._describe(cell, number, (before + after).strip())
        described.key = described.exercise = name
        described.check = ast.unparse(call)
        answer = None
        with suppress(Exception):  # the blanks may be used as if they were filled
            self._value_of(described.source)
            answer = self._value_of(ast.unparse(call.args[1]))

        is_number = isinstance(find(name).judge, Number) and isinstance(call.args[1], ast.Name)
        described.role = "board" if isinstance(answer, ipywidgets.Widget) else "answer"
        if is_number:
            described.role, described.source, described.check = "number", "", ""
        form = self._live_form(described, cell) if self._is_live else self._form(described, cell)
        self._parts.append(form)
        if self._solutions:
            self._parts.append(
                _folded("Solution", _code("".join(SOLUTION.findall(cell["source"]))))
            )
        self._question = None

    def _live_form(self, described: live.LiveCell, cell: Cell) -> str:
        mark = f'data-cell="{described.name}"'
        shown = f'<div class="output" {mark}></div>'
        if described.role == "board":
            return ""  # the board draws its own verdict
        if described.role == "answer":
            box = live.box(described, "Run and check")
            return f'<div class="answer">{box}{shown}<output {mark}></output></div>\n'
        working = live.box(described, placeholder=_WORKING) + shown
        if not has_tag(cell, "needs-python"):
            working = _folded("Use Python", working)
        return f'<div class="answer working">{working}</div>{self._number_form(described)}'

    def _form(self, described: live.LiveCell, cell: Cell) -> str:
        """The answer form. It checks a number or a small hand-built table; others need Python."""
        name = str(described.exercise)
        exercise = find(name)
        if board := self._puzzles.get(name):
            marginals = board.coupling.marginals
            controls = puzzle.grid(*marginals) + _UNDO
            return _form(described, puzzle.rules(exercise, *marginals), controls)
        if exercise.reads == "prices":
            return ""  # that board works on any page, with its verdict
        if described.role == "number" and not has_tag(cell, "needs-python"):
            return self._number_form(described)
        can_be_done_on_paper = described.role == "answer" and "def " not in described.source
        if self._question is not None and not can_be_done_on_paper:
            words = self._parts[self._question]
            self._parts[self._question] = re.sub(
                r"(<strong>Exercise[^.<]*)", r"\1, for the notebook", words, count=1
            )
        if described.role == "number":
            note = f"This needs Python, so work it out in {self._link}. You can check it here."
            return f'<p class="answer working">{note}</p>{self._number_form(described)}'
        if described.role == "board":
            note = f"This page cannot make those changes. Do it in {self._link}."
            return f'<p class="answer">{note}</p>\n'
        return f'<p class="answer">To have your answer checked, use {self._link}.</p>\n'

    def _number_form(self, described: live.LiveCell) -> str:
        """A number's form, with its rules unless Python must judge each reader's own numbers."""
        exercise = find(str(described.exercise))
        assert isinstance(exercise.judge, Number)
        rules = {**dataclasses.asdict(exercise.judge), "why": exercise.why}
        return _form(described, None if self._is_live and self._has_id else rules, _FIELD)


def _form(cell: live.LiveCell, rules: dict[str, object] | None, controls: str) -> str:
    # Encoded only so that a glance at the page's source does not spoil it.
    encoded = b64encode(json.dumps(rules).encode()).decode()
    return (
        f'<form class="answer" name="{escape(str(cell.exercise))}" data-cell="{cell.name}" '
        f'data-rules="{encoded}">{controls}<output name="verdict"></output></form>\n'
    )


def _folded(summary: str, html: str) -> str:
    return f"<details><summary>{summary}</summary>{html}</details>\n"


def _code(source: str) -> str:
    return f'<pre class="code" tabindex="0">{escape(source.rstrip())}</pre>'
