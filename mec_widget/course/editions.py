"""The lessons, and the students' and the teacher's copy of each.

A source notebook is an ordinary one in which each exercise's cell calls `check`, and holds its
solution between nbgrader's markers. `faults.py` says what is wrong with one.
"""

import ast
import hashlib
import json
import re
import textwrap
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ..errors import InputError
from . import cells
from .seeds import EXAMPLE_ID, read_id
from .setup_cell import setup_source

Cell = dict[str, Any]
Notebook = dict[str, Any]

SOLUTION = re.compile(
    r"^[ \t]*### BEGIN SOLUTION\n(.*?)^[ \t]*### END SOLUTION\n", re.MULTILINE | re.DOTALL
)
_LOOSE_MARKER = re.compile(r"^([ \t]*)#+ *(BEGIN|END) +SOLUTION[ #\t]*$\n?", re.MULTILINE | re.I)
MAY_RAISE = "raises-exception"  # a tag that Jupyter knows
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


@dataclass(frozen=True)
class Lesson:
    """A source notebook, such as notebooks/1-tour.ipynb, with its place in its course."""

    path: Path
    number: int = 1
    following: "Lesson | None" = None

    @property
    def name(self) -> str:
        """The name of the module with this lesson's exercises, if it is a lesson of ours."""
        return self.path.stem.partition("-")[2].replace("-", "_")

    @property
    def title(self) -> str:
        """The heading that its words begin with, without a number; or else the file's name."""
        words = (cell["source"] for cell in self.read()["cells"] if cell["cell_type"] == "markdown")
        heading = re.search(r"^#+ +(?:\d+\. )?(.+)", SOLUTION.sub("", next(words, "")), re.M)
        return heading[1].strip() if heading else self.path.stem

    @property
    def about(self) -> dict[str, Any]:
        """How many `minutes` it takes, and what it `teaches`, if its metadata says."""
        about = self.read()["metadata"].get("course")
        return about if isinstance(about, dict) else {}

    def read(self) -> Notebook:
        """A fresh copy without outputs. Each cell has an id, metadata, and one string of source."""
        try:
            notebook: Notebook = json.loads(self.path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError) as error:
            raise InputError(
                f"{self.path.name}: It cannot be read as a notebook. {error}"
            ) from None
        if not (isinstance(notebook, dict) and isinstance(notebook.get("cells"), list)):
            raise InputError(
                f"{self.path.name}: It is not a notebook of format 4: it has no cells."
            )
        metadata = notebook["metadata"] = notebook.get("metadata") or {}
        metadata.pop("widgets", None)
        metadata.setdefault("kernelspec", dict(_KERNEL))
        notebook.update(nbformat=4, nbformat_minor=5)  # the first with ids
        ids: set[str] = set()
        for number, cell in enumerate(notebook["cells"], 1):
            try:
                _tidy(cell, ids)
            except (TypeError, KeyError):
                place = f"{self.path.name}, cell {number}"
                raise InputError(f"{place}: It lacks a cell's type or its source.") from None
        for cell, _, text in _cells_with_the_id(notebook):
            if not read_id(text.value):  # solutions can be checked only for some ID
                cell["source"] = f'"{EXAMPLE_ID}"'.join(cells.around(cell["source"], text))
        return notebook


def _tidy(cell: Cell, ids: set[str]) -> None:
    source = "".join(cell["source"]).replace("\r\n", "\n")
    source = _LOOSE_MARKER.sub(lambda line: f"{line[1]}### {line[2].upper()} SOLUTION\n", source)
    cell.update(source=source, metadata=cell.get("metadata") or {})
    while not cell.get("id") or cell["id"] in ids:  # from the source, so that other cells may move
        cell["id"] = hashlib.sha256(ascii((cell.get("id"), source)).encode()).hexdigest()[:8]
    ids.add(cell["id"])
    if cell["cell_type"] == "code":
        cell.update(outputs=[], execution_count=None)
        if exercise_in(cell) and re.search(r"[(,]\s*answer *=", source):
            call = cells.checks_in(source)[0]  # the editions look for the answer in second place
            cell["source"] = ast.unparse(call).join(cells.around(source, call))


def lessons_in(folder: Path, pattern: str = "[!.]*.ipynb") -> list[Lesson]:
    """The notebooks of a folder, in the order of their names, with 2 before 10."""

    def order(path: Path) -> str:
        return re.sub(r"\d+", lambda digits: digits[0].zfill(20), path.stem.casefold())

    paths = sorted(sorted(folder.glob(pattern)), key=order)
    numbers = [int(found[0]) for path in paths if (found := re.match(r"\d+", path.name))]
    if len(set(numbers)) < len(paths):
        numbers = [*range(1, len(paths) + 1)]
    lessons: list[Lesson] = []
    for path, number in reversed([*zip(paths, numbers, strict=True)]):
        lessons.insert(0, Lesson(path.absolute(), number, lessons[0] if lessons else None))
    return lessons


def all_lessons() -> list[Lesson]:
    """Our own lessons. A wheel has them in this package, and a checkout in its top folder."""
    here = Path(__file__).parent
    for folder in (here / "notebooks", here.parent.parent / "notebooks"):
        if lessons := lessons_in(folder, "[0-9]*-*.ipynb"):
            return lessons
    raise FileNotFoundError("This installation of mec-widget has no lessons. Install it again.")


def exercise_in(cell: Cell) -> str | None:
    """The name of the exercise that a cell checks, if any."""
    with suppress(SyntaxError):
        for call in cells.checks_in(cell["source"]) if cell["cell_type"] == "code" else ():
            return str(ast.literal_eval(call.args[0]))
    return None


def has_tag(cell: Cell, tag: str) -> bool:
    return tag in cell["metadata"].get("tags", ())


def students_copy(lesson: Lesson, install: str | None = None) -> Notebook:
    """The students' notebook, without solutions and with a link to the next lesson."""
    notebook = _with_setup(lesson, install)
    for cell in notebook["cells"]:
        cell["source"] = blanked(cell["source"])
    if following := lesson.following:
        title = re.sub(r"[][]", r"\\\g<0>", following.title)
        link = f"Next: [{title}]({quote(following.path.name)})"
        notebook["cells"].append(
            {"cell_type": "markdown", "id": "next", "metadata": {}, "source": link}
        )
    return notebook


def teachers_copy(lesson: Lesson, install: str | None = None) -> Notebook:
    """The notebook with solutions, as an nbgrader source. An exercise is worth one mark."""
    notebook = _with_setup(lesson, install)
    with_marks = []
    for cell in notebook["cells"]:
        with_marks.append(cell)
        name, source = exercise_in(cell), cell["source"]
        key = grade_id(name or f"cell-{cell['id']}")
        if SOLUTION.search(source):
            cell["source"] = with_blanks(source)
            cell["metadata"].setdefault("nbgrader", _role(key, solution=True))
        elif not name and _sets_exercises(cell):  # marking undoes a student's changes to it
            cell["metadata"].setdefault("nbgrader", _role(key, locked=True))
        if name:
            answer = ast.unparse(cells.check_in(source, name).args[1])
            source = (
                "# This cell gives the mark. It raises an error until the answer above is right.\n"
                f'from mec_widget.course import assert_right\n\nassert_right("{name}", {answer})'
            )
            metadata = {
                "nbgrader": _role(f"{key}-mark", grade=True, locked=True, points=1),
                "jupyter": {"source_hidden": True},
                "tags": [MAY_RAISE],  # so that Run All Cells goes on past it
            }
            with_marks.append(
                {**cell, "id": f"{cell['id'][:59]}-mark", "source": source, "metadata": metadata}
            )
    return {**notebook, "cells": with_marks}


def grade_id(name: str) -> str:
    return name.replace(".", "-")


def _sets_exercises(cell: Cell) -> bool:
    if cell["cell_type"] != "code":
        return False
    tree = cells.parsed(cell["source"])
    return bool(cells.calls_of("define", tree) or cells.calls_of("random_marginals", tree))


def as_text(notebook: Notebook) -> str:
    split = [{**cell, "source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    return json.dumps({**notebook, "cells": split}, indent=1, ensure_ascii=False) + "\n"


def _with_setup(lesson: Lesson, install: str | None) -> Notebook:
    """The notebook with its set-up. The lecturer's ID becomes a solution, so students have none."""
    notebook = lesson.read()
    kept = notebook["cells"] = [
        cell for cell in notebook["cells"] if not has_tag(cell, "site-only")
    ]
    for cell, variable, text in _cells_with_the_id(notebook):
        before, after = cells.around(cell["source"], text)
        if before.count("BEGIN SOLUTION") == before.count("END SOLUTION"):
            comment, _, rest = after.partition("\n")
            own = f"### BEGIN SOLUTION\n{variable} = {text.value!r}\n### END SOLUTION\n"
            cell["source"] = f'{before}""{comment}\n{own}{rest}'
    for cell in filter(exercise_in, kept):
        if not isinstance(cells.checks_in(cell["source"])[0].args[1], ast.Name):
            # An expression may raise while it has a blank in it, and Run All Cells must go on.
            cell["metadata"]["tags"] = sorted({*cell["metadata"].get("tags", ()), MAY_RAISE})
    first = next((cell for cell in kept if cell["cell_type"] == "code"), None)
    if first and setup_source() in first["source"]:
        first["source"] = first["source"].replace(setup_source(), setup_source(install))
    elif first and install:
        setup = {"id": "set-up", "metadata": {}, "source": setup_source(install)}
        kept.insert(kept.index(first), {**first, **setup})
    return notebook


def _cells_with_the_id(notebook: Notebook) -> list[tuple[Cell, str, ast.Constant]]:
    """The cells that assign the ID, each with the variable and the constant that it is given."""
    code = [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]
    try:
        variables = cells.id_variables(cell["source"] for cell in code)
    except SyntaxError:  # faults.py reports it
        return []
    return [(cell, *found) for cell in code if (found := cells.id_in(cell["source"], variables))]


def blanked(source: str) -> str:
    """A cell as the students get it."""
    return SOLUTION.sub(_blank, source)


def with_blanks(source: str) -> str:
    """A cell with blanks and solutions. nbgrader removes the solutions, which gives `blanked`."""
    return SOLUTION.sub(lambda solution: _blank(solution) + solution[0], source)


def _blank(solution: re.Match[str]) -> str:
    """What is left to fill in: `name = ...` for each variable that only the solution gives."""
    indent, rest = solution[0].partition("#")[0], SOLUTION.sub("", solution.string)
    try:
        reads, assigns = cells.variables_in(cells.parsed(rest))
    except SyntaxError:  # the solution is the whole of a block, or the cell is not code
        return f"{indent}...\n" if indent else ""
    try:
        its_reads, its_assigns = cells.variables_in(cells.parsed(textwrap.dedent(solution[1])))
    except SyntaxError:  # it is part of a statement
        return ""
    if indent:  # in a function or a loop, where the code around it is the students' start
        return ""
    if not cells.checks_in(rest):  # a later cell may read any of its results
        reads |= its_assigns - its_reads
    return "".join(f"{name} = ...\n" for name in sorted(its_assigns & reads - assigns))


def _role(grade_id: str, **role: object) -> dict[str, object]:
    plain = dict.fromkeys(("grade", "solution", "locked", "task"), False)
    return {"schema_version": 3, "grade_id": grade_id, **plain, **role}
