"""The course as a small site that needs no kernel and no network."""

import json
from base64 import b64encode
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import jinja2

from ...charts.figure import for_a_phone
from ...charts.landscape import landscape_chart
from ...charts.lazy import alt
from ...solvers.couple import couple
from ...wasm.packing import licences, python_script
from ...widget import export
from ...widget.runtime import static
from ..authoring import markers
from ..authoring.editions import teachers_copy
from ..authoring.kernel import new_kernel
from ..authoring.lesson import Lesson
from .drawing import drawn
from .lesson_page import LessonPage

_TITLE = "Minimum-entropy couplings"
_ASSETS = ("site.css", "site.js")
_FRONT_END, _PYTHON, _LICENCES = "widget.js", "python.js", "licences.txt"

_templates = jinja2.Environment(
    loader=jinja2.PackageLoader(__package__), autoescape=True, trim_blocks=True, lstrip_blocks=True
)
_templates.filters["base64"] = lambda text: b64encode(text.encode()).decode()
_templates.filters["json"] = json.dumps


@dataclass(frozen=True)
class Options:
    """The command's switches. A course with another `title` than ours gets no introduction."""

    solutions: bool = False
    live: bool = False
    install: str | None = None
    title: str = _TITLE


def file_names(lessons: Sequence[Lesson], is_live: bool) -> list[str]:
    pages = [f"{lesson.path.stem}.html" for lesson in lessons]
    return ["index.html", *pages, *_ASSETS, _FRONT_END, *([_PYTHON, _LICENCES] if is_live else [])]


def build(lessons: Sequence[Lesson], options: Options, beside: Mapping[str, str]) -> dict[str, str]:
    """The text of each file. `beside` has that of the notebooks that go in the same folder."""
    site = {name: static(name) for name in _ASSETS} | {_FRONT_END: export.front_end()}
    if options.live:  # before the slow work, as fetching may fail
        site |= {_PYTHON: python_script(for_a_course=True), _LICENCES: licences(for_a_course=True)}
    hill = _hill() if options.title == _TITLE else None
    site["index.html"] = _rendered("index", options, lessons=lessons, hill=hill)
    for lesson, following in zip(lessons, [*lessons[1:], None], strict=True):
        print(f"Running {lesson.path.name}", flush=True)
        with new_kernel() as kernel:
            page = LessonPage(lesson, kernel, options.live)
        handed_out = teachers_copy(lesson, options.install)  # as nbgrader releases it
        for cell in handed_out["cells"]:
            cell["source"] = markers.removed(cell["source"])
        site[f"{lesson.path.stem}.html"] = _rendered(
            "lesson",
            options,
            lesson=lesson,
            following=following,
            parts=page.parts,
            cells=[*map(asdict, page.described)],
            notebook=beside[lesson.path.name],
            assignment=handed_out,
        )
    return site


def _rendered(template: str, options: Options, **values: Any) -> str:
    return _templates.get_template(f"{template}.html.jinja").render(**asdict(options), **values)


def _hill() -> dict[str, str]:
    """The landscape of lessons 1 and 10, without its own caption, which uses their terms."""

    def drawing() -> str:
        chart = landscape_chart(couple([55, 45], [40, 35, 25]))
        chart.title = alt.Undefined
        return drawn(chart)

    with for_a_phone():
        narrow = drawing()
    return {"content": drawing(), "narrow": narrow}
