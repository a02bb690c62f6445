"""The course as a small site that needs no kernel and no network."""

import tempfile
from base64 import b64encode
from collections.abc import Mapping, Sequence
from contextlib import chdir
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from typing import Any
from urllib.parse import quote

from ..charts.landscape import landscape_chart
from ..charts.lazy import alt
from ..solvers.couple import couple
from ..wasm.packing import licences, python_script
from ..widget import export
from . import live
from .editions import Lesson
from .lesson_page import LessonPage
from .outputs import chart_html

_TITLE = "Minimum-entropy couplings"
_ASSETS = ("site.css", "site.js")
_FRONT_END, _PYTHON, _LICENCES = "widget.js", "python.js", "licences.txt"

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
{introduction}<ol class="lessons">{lessons}</ol>
<p>{how} {source}</p>
</main>"""
_INTRODUCTION = """\
<p class="lead">You know how often it rains, and how often Ada takes the bus. How closely could the
two be tied together? That small question leads to a hard problem, a short proof, and a way to hide
a message in ordinary text.</p>
<figure>{picture}
<figcaption>Every point of this hill is one way to tie two things together. Its height is the
entropy: how much is left to guess. We look for the lowest corner.</figcaption></figure>
<p>You need to know what a probability is. Everything else is explained on the way.</p>
"""
_SOURCE = """The course follows <cite>Minimum-Entropy Couplings and their Applications</cite> by
Cicalese, Gargano and Vaccaro (arXiv:1901.07530)."""
_HERE = "These pages work offline, and this browser remembers your {}"
_WITHOUT_PYTHON = _HERE.format(
    "answers. Each lesson is also a Jupyter notebook, in which you can drag the bars too, and "
    "have every exercise checked."
)
_WITH_PYTHON = _HERE.format(
    "work. Python runs in the page, so there is nothing to install. To hand in a lesson, "
    f'download it as a notebook with your work in it. <a href="{_LICENCES}">Licences</a>.'
)


@dataclass(frozen=True)
class Options:
    """The command's switches. A course with another `title` than ours gets no introduction."""

    solutions: bool = False
    live: bool = False
    install: str | None = None
    title: str = _TITLE


def file_names(lessons: Sequence[Lesson], is_live: bool) -> list[str]:
    for_python = [_PYTHON, _LICENCES] if is_live else []
    return ["index.html", *map(_address, lessons), *_ASSETS, _FRONT_END, *for_python]


def build(lessons: Sequence[Lesson], options: Options, beside: Mapping[str, str]) -> dict[str, str]:
    """The text of each file. `beside` has that of the notebooks that go in the same folder."""
    site = {name: (files(__package__) / name).read_text(encoding="utf-8") for name in _ASSETS}
    if options.live:  # first, as fetching may fail
        site |= {_PYTHON: python_script(for_a_course=True), _LICENCES: licences(for_a_course=True)}
    site |= {_FRONT_END: export.front_end(), "index.html": _index(lessons, options)}
    for lesson, following in zip(lessons, [*lessons[1:], None], strict=True):
        print(f"Running {lesson.path.name}", flush=True)
        # In an empty folder, or the boards would start from whatever work is kept in this one.
        with tempfile.TemporaryDirectory() as empty, chdir(empty):
            site[_address(lesson)] = _page(lesson, following, options, beside[lesson.path.name])
    return site


def _address(lesson: Lesson) -> str:
    return f"{lesson.path.stem}.html"


def _index(lessons: Sequence[Lesson], options: Options) -> str:
    entries = []
    for lesson in lessons:
        link = f'<a href="{quote(_address(lesson))}">{escape(lesson.title)}</a>'
        about = escape(lesson.about.get("teaches", ""))
        if "minutes" in lesson.about:
            about += f" <small>{escape(str(lesson.about['minutes']))} minutes</small>"
        entries.append(f'<li value="{lesson.number}">{link}<p>{about}</p>')
    is_ours = options.title == _TITLE
    body = _INDEX.format(
        title=escape(options.title),
        introduction=_INTRODUCTION.format(picture=chart_html(_hill(), _hill)) if is_ours else "",
        lessons="".join(entries),
        how=_WITH_PYTHON if options.live else _WITHOUT_PYTHON,
        source=_SOURCE if is_ours else "",
    )
    return _PAGE.format(title=escape(options.title), body=body)


def _hill() -> Any:
    """The landscape of lessons 1 and 10, without its own caption, which uses their terms."""
    chart = landscape_chart(couple([55, 45], [40, 35, 25]))
    chart.title = alt.Undefined
    return chart


def _page(lesson: Lesson, following: Lesson | None, options: Options, notebook: str) -> str:
    page = LessonPage(lesson, options.solutions, options.live)
    onward = '<a href="index.html">All lessons</a>'
    if following:
        onward = f'Next: <a href="{quote(_address(following))}">{escape(following.title)}</a>'
    scripts = (
        f'<script type="text/plain" id="notebook">{b64encode(notebook.encode()).decode()}</script>'
    )
    if options.live:
        scripts += live.scripts(lesson, page.described, options.install)
    scripts += f'<script src="site.js"></script><script src="{_FRONT_END}"></script>'
    if options.live:  # last, so that the first picture does not wait for it
        scripts += f'<script src="{_PYTHON}" async></script>'
    download = "Notebook with your work" if options.live else "Notebook"
    body = (
        f'<header><a href="index.html">{escape(options.title)}</a>'
        f'<a href="{quote(lesson.path.name)}" download>{download}</a></header>\n'
        f'<p class="python-status" role="status"></p>'
        f"<main>{page.html()}</main>\n<footer>{onward}</footer>\n{scripts}"
    )
    return _PAGE.format(title=escape(f"{lesson.number}. {lesson.title}"), body=body)
