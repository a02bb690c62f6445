"""What a lesson's page needs in order to be live: its boxes, and a description of its cells."""

from dataclasses import asdict, dataclass, field
from html import escape

from ..widget.scene import as_json
from . import cells
from .editions import SOLUTION, Lesson, as_text, teachers_copy

_BOX = """<form class="box" data-cell="{name}">
<textarea aria-label="Python" wrap="off" spellcheck="false" autocapitalize="off" autocorrect="off"
 autocomplete="off" placeholder="{placeholder}">\n{source}</textarea>
<button>{run}</button> <button type="button" hidden>Start again</button>
<small>Shift+Enter runs it too.</small></form>"""


@dataclass
class LiveCell:
    """`Cell` in js/page/lesson.ts.

    Attributes:
        name: Its name in the page.
        id: Its id in the notebook.
        key: Where the browser keeps the work on it.
        source: Its code, without `check`.
        role: "id" if it gives the reader's ID, and "widget" if its widget must be made in the
            page. An exercise is "board", "number" or "answer". All else is "plain".
        check: The call that follows its code, in an exercise.
        withId: The code before the ID, and the code after it.
        exercise: The one that it checks, or whose board it shows.
    """

    name: str
    id: str
    key: str
    source: str
    role: str = "plain"
    check: str = ""
    withId: tuple[str, ...] = ()
    exercise: str | None = None
    reads: list[str] = field(default_factory=list)
    assigns: list[str] = field(default_factory=list)

    def described(self) -> dict[str, object]:
        reads, assigns = cells.names_in(f"{self.source}\n{self.check}")
        if self.exercise:
            reads.add(self.exercise)
        return {**asdict(self), "reads": sorted(reads), "assigns": sorted(assigns)}


def box(cell: LiveCell, run: str = "Run", placeholder: str = "") -> str:
    source = escape(cell.source.rstrip())
    return _BOX.format(name=cell.name, source=source, run=run, placeholder=escape(placeholder))


def scripts(lesson: Lesson, described: list[LiveCell], install: str | None) -> str:
    """The cells, and the notebook that the reader's work is put into: nbgrader's hand-out."""
    handed_out = teachers_copy(lesson, install)
    for cell in handed_out["cells"]:
        cell["source"] = SOLUTION.sub("", cell["source"])
    data = {
        "cells": as_json([each.described() for each in described]),
        "assignment": as_text(handed_out),
    }
    escaped = {name: text.replace("<", "\\u003c") for name, text in data.items()}
    return "".join(
        f'<script type="application/json" id="{name}">{text}</script>'
        for name, text in escaped.items()
    )
