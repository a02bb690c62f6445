"""Reads source notebooks: our lessons, or a lecturer's.

A source notebook is an ordinary one in which each exercise's cell calls `check`, and holds its
solution between nbgrader's markers. `faults.py` says what is wrong with one.
"""

import ast
import hashlib
import json
import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...errors import InputError
from ..exercises.seeds import EXAMPLE_ID, read_id
from ..notebook import cells
from . import markers
from .ids import WrittenId, written_ids

Cell = dict[str, Any]
Notebook = dict[str, Any]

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
        heading = re.search(r"^#+ +(?:\d+\. )?(.+)", markers.removed(next(words, "")), re.M)
        return heading[1].strip() if heading else self.path.stem

    @property
    def about(self) -> dict[str, Any]:
        """How many `minutes` it takes, and what it `teaches`, if its metadata says."""
        about = self.read()["metadata"].get("course")
        return about if isinstance(about, dict) else {}

    def numbered_cells(self) -> list[tuple[str, Cell]]:
        """Each cell with its place, as a message names it."""
        numbered = enumerate(self.read()["cells"], 1)
        return [(f"{self.path.name}, cell {number}", cell) for number, cell in numbered]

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
        for cell, written in cells_with_the_id(notebook):
            if not read_id(written.constant.value):  # solutions can be checked only for some ID
                around = cells.around(cell["source"], written.constant)
                cell["source"] = f'"{EXAMPLE_ID}"'.join(around)
        return notebook


def _tidy(cell: Cell, ids: set[str]) -> None:
    source = markers.tidied("".join(cell["source"]).replace("\r\n", "\n"))
    cell.update(source=source, metadata=cell.get("metadata") or {})
    while not cell.get("id") or cell["id"] in ids:  # from the source, so that other cells may move
        cell["id"] = hashlib.sha256(ascii((cell.get("id"), source)).encode()).hexdigest()[:8]
    ids.add(cell["id"])
    is_a_solution = cell["metadata"].get("nbgrader", {}).get("solution")
    if is_a_solution and source.strip() and "SOLUTION" not in source and not exercise_in(cell):
        cell["source"] = markers.as_solution(source)  # as nbgrader reads a cell with no markers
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
    course = Path(__file__).parents[1]
    for folder in (course / "lessons/notebooks", course.parents[1] / "notebooks"):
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


def code_cells(notebook: Notebook) -> list[Cell]:
    return [cell for cell in notebook["cells"] if cell["cell_type"] == "code"]


def cells_with_the_id(notebook: Notebook) -> list[tuple[Cell, WrittenId]]:
    code = code_cells(notebook)
    try:
        found = written_ids([cell["source"] for cell in code])
    except SyntaxError:  # faults.py reports it
        return []
    return [(code[position], written) for position, written in found.items()]
