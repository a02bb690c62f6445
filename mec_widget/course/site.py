"""The course as a small site that needs no kernel and no network."""

import dataclasses
import json
from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape
from importlib.resources import files
from typing import Any

import mistune

from ..widget import export
from ..widget.widget import MECWidget
from .checking import find
from .editions import SOLUTION, Cell, Lesson, exercise_in
from .exercise import Number
from .running import run

_TITLE = "Minimum-entropy couplings"
_ASSETS = ("site.css", "site.js")
_FRONT_END = "widget.js"

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="site.css">
{body}
</html>
"""

_INDEX = """<main>
<h1>{title}</h1>
<p class="lead">You know how often it rains, and how often Ada takes the bus. How closely could the
two be tied together? That small question leads to a hard problem, a short proof, and a way to hide
a message in plain sight.</p>
<p>You need to know what a probability is. Everything else is explained on the way.</p>
<ol class="lessons">{lessons}</ol>
<p>These pages work offline. Each lesson is also a Jupyter notebook, in which you can drag the bars
and have every exercise checked. The course follows <cite>Minimum-Entropy Couplings and their
Applications</cite> by Cicalese, Gargano and Vaccaro (arXiv:1901.07530).</p>
</main>"""

_markdown = mistune.create_markdown(escape=False, plugins=["table"])


def file_names(lessons: Sequence[Lesson]) -> list[str]:
    return ["index.html", *map(_address, lessons), *_ASSETS, _FRONT_END]


def build(lessons: Sequence[Lesson], solutions: bool) -> dict[str, str]:
    """The text of each file."""
    site = {name: (files(__package__) / name).read_text(encoding="utf-8") for name in _ASSETS}
    site |= {_FRONT_END: export.front_end(), "index.html": _index(lessons)}
    for lesson, following in zip(lessons, [*lessons[1:], None], strict=True):
        print(f"Running lesson {lesson.number}", flush=True)
        site[_address(lesson)] = _page(lesson, following, solutions)
    return site


def _address(lesson: Lesson) -> str:
    return f"{lesson.path.stem}.html"


def _index(lessons: Sequence[Lesson]) -> str:
    entries = "".join(
        f'<li value="{each.number}"><a href="{_address(each)}">{escape(each.title)}</a>'
        f"<p>{escape(each.about['teaches'])} <small>{each.about['minutes']} minutes</small></p>"
        for each in lessons
    )
    return _PAGE.format(title=_TITLE, body=_INDEX.format(title=_TITLE, lessons=entries))


def _page(lesson: Lesson, following: Lesson | None, solutions: bool) -> str:
    onward = '<a href="index.html">All lessons</a>'
    if following:
        onward = f'Next: <a href="{_address(following)}">{escape(following.title)}</a>'
    body = (
        f'<header><a href="index.html">{_TITLE}</a>'
        f'<a href="{lesson.path.name}" download>Notebook</a></header>\n'
        f"<main>{''.join(_cells(lesson, solutions))}</main>\n<footer>{onward}</footer>\n"
        f'<script src="{_FRONT_END}"></script><script src="site.js"></script>'
    )
    return _PAGE.format(title=escape(f"{lesson.number}. {lesson.title}"), body=body)


def _cells(lesson: Lesson, solutions: bool) -> Iterator[str]:
    scope: dict[str, Any] = {"__name__": "__main__"}
    for cell in lesson.read()["cells"]:
        source = cell["source"]
        if "notebook-only" in cell["metadata"].get("tags", ()):
            continue
        if name := exercise_in(cell):
            yield _answer_box(name, lesson) + (_solution(cell) if solutions else "")
        elif cell["cell_type"] == "markdown":
            kind = "exercise" if source.startswith("**Exercise") else "prose"
            yield f'<div class="{kind}">{_markdown(source)}</div>\n'
        else:
            output = run(source, scope)
            if cell["metadata"].get("jupyter", {}).get("source_hidden"):
                yield output.html
            elif output.is_figure:
                yield output.html + _folded("Code", source)
            else:
                yield _code(source) + output.html
    for value in scope.values():
        if isinstance(value, MECWidget):
            value.close()


def _answer_box(name: str, lesson: Lesson) -> str:
    """A number can be checked on the page. Any other answer needs Python."""
    exercise = find(name)
    if not isinstance(exercise.judge, Number):
        work = "Work it on paper, or do it by hand" if exercise.reads else "Check your answer"
        link = f'<a href="{lesson.path.name}" download>the notebook</a>'
        return f'<p class="answer">{work} in {link}.</p>\n'
    # Encoded only so that a glance at the page's source does not spoil it.
    judge = json.dumps({**dataclasses.asdict(exercise.judge), "why": exercise.why})
    return (
        f'<form class="answer" name="{name}" data-judge="{b64encode(judge.encode()).decode()}">'
        '<label>Your answer <input name="answer" inputmode="decimal" autocomplete="off"></label> '
        '<button>Check</button><output name="verdict"></output></form>\n'
    )


def _solution(cell: Cell) -> str:
    return _folded("Solution", "".join(SOLUTION.findall(cell["source"])))


def _folded(summary: str, source: str) -> str:
    return f"<details><summary>{summary}</summary>{_code(source)}</details>\n"


def _code(source: str) -> str:
    return f'<pre class="code">{escape(source.rstrip())}</pre>'
