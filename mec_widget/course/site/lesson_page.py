"""Runs a lesson in a kernel, and makes the parts that templates/lesson.html.jinja lays out."""

import ast
import re
import sys
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ..authoring import markers, probe
from ..authoring.editions import own_cells
from ..authoring.faults import warn
from ..authoring.kernel import Kernel, Outputs, error_in
from ..authoring.lesson import Cell, Lesson, cells_with_the_id, exercise_in, has_tag
from ..authoring.setup_cell import FIRST_LINE
from ..exercises.seeds import EXAMPLE_ID
from ..notebook import cells
from ..notebook.variables import OWN, SET_EXERCISES
from . import drawing
from .outputs import FORMATS, Piece, piece_of
from .prose import as_html

_EXERCISE = re.compile(r"\A\*\*Exercise")
_IN_A_PAGE = {*sys.stdlib_module_names, "IPython", "ipywidgets", "mec_widget", "numpy"}
_PLACE_OF_THE_ID = "__the_id__"


@dataclass
class LiveCell:
    """`Cell` in js/course/cells.ts, which says what each field means."""

    name: str
    id: str
    key: str
    source: str
    ending: str = ""
    role: str = "plain"
    exercise: str = ""
    variable: str = ""
    around: tuple[str, ...] = ()
    reads: list[str] = field(default_factory=list)
    needsTheId: bool = False


class LessonPage:
    """
    Attributes:
        parts: Words, code and exercises, in order. Each has a `kind`, and what its macro needs.
        described: The cells of code, for a live page.
    """

    def __init__(self, lesson: Lesson, kernel: Kernel, is_live: bool) -> None:
        self.parts: list[dict[str, Any]] = []
        self.described: list[LiveCell] = []
        self._lesson, self._kernel, self._is_live = lesson, kernel, is_live
        self._hidden = "notebook-only", "without-python" if is_live else "needs-python"
        self._puzzles: dict[str, Any] = {}  # by exercise, the boards that become tables of buttons
        self._from_the_id: set[str] = set()  # the variables and exercises that depend on it

        kernel.call(drawing.start, is_live)
        notebook = lesson.read()
        own, ids = own_cells(notebook), {c["id"]: each for c, each in cells_with_the_id(notebook)}
        for number, (place, cell) in enumerate(lesson.numbered_cells(), 1):
            source, key = markers.blanked(cell["source"]), f"{lesson.path.stem} {cell['id']}"
            described = LiveCell(
                f"cell-{number}", cell["id"], key, source, OWN if cell in own else ""
            )
            if written := ids.get(cell["id"]):
                described.role, described.around = "id", _around_the_id(cell, written.constant)
                # A live page judges nothing until it has an ID. The other judges the example.
                described.source = repr("" if is_live else EXAMPLE_ID).join(described.around)
            if name := exercise_in(cell):
                self._add_exercise(name, cell, described, place)
            elif any(has_tag(cell, tag) for tag in self._hidden):
                continue
            elif cell["cell_type"] == "markdown":
                self._add_words(markers.removed(cell["source"]).replace(FIRST_LINE, ""))
            elif cell["cell_type"] == "code" and (source.strip() or not cell["source"].strip()):
                self._add_code(cell, described, place)

    def _add_words(self, source: str) -> None:
        for kind in self._hidden:
            source = re.sub(f'<span class="{kind}">.*?</span>', "", source, flags=re.DOTALL)
        kind = "exercise" if _EXERCISE.match(source) else "prose"
        self.parts.append({"kind": "words", "style": kind, "html": as_html(source)})

    def _add_code(self, cell: Cell, described: LiveCell, place: str) -> None:
        outputs = self._kernel.run(described.source, place)
        if error := error_in(outputs):
            words = f"The site runs this cell without the solutions, and gets {error}"
            raise InputError(f"{place}: {words}")
        pieces = _pieces(outputs)
        if charts := _of_kind(pieces, "chart"):
            again = self._kernel.call(drawing.run_for_a_phone, described.source, place=place)
            for chart, narrow in zip(charts, _of_kind(_pieces(again), "chart"), strict=False):
                chart["narrow"] = narrow["content"]
        widgets = _of_kind(pieces, "widget")
        for widget in widgets:
            described.exercise = widget["exercise"] or described.exercise
            if widget["is_made_in_the_page"] and described.role == "plain":
                described.role = "widget"
            if widget["puzzle"]:
                self._puzzles[widget["exercise"]] = widget["puzzle"]
                pieces.remove(widget)
        self._describe(described)
        for package in sorted(_packages(described.source) - _IN_A_PAGE) if self._is_live else ():
            warn(place, f"A page has no {package}, so code that uses it cannot run again there.")
        for each in _of_kind(pieces, "unknown"):
            warn(place, f"The site cannot draw its {each['content']}. Tag the cell notebook-only.")
        if _of_kind(pieces, "chart", "image") and self._is_live and described.needsTheId:
            warn(place, "The site cannot draw its picture for a reader's own numbers. Print them.")

        is_picture = any(
            each["kind"] in ("chart", "image") or re.search("<svg|<img", each["content"])
            for each in _of_kind(pieces, "chart", "image", "result")
        )
        tree = cells.parsed(described.source)
        code = "box" if self._is_live else "folded" if widgets else "plain"
        if tree.body and all(isinstance(each, ast.Import | ast.ImportFrom) for each in tree.body):
            code = "folded box" if self._is_live else "folded"
        if cells.calls_of(tree, *SET_EXERCISES) or described.exercise or is_picture:
            code = "folded"
        if cell["metadata"].get("jupyter", {}).get("source_hidden") or described.role == "id":
            code = "hidden"
        if pieces or not widgets:
            self.parts.append({"kind": "code", "cell": described, "pieces": pieces, "code": code})

    def _add_exercise(self, name: str, cell: Cell, described: LiveCell, place: str) -> None:
        source = described.source
        call = cells.check_in(source, name)
        answer, tree = ast.unparse(call.args[1]), cells.parsed(source)
        described.source = "".join(cells.around(source, call)).strip()
        described.key = described.exercise = name
        described.ending = ast.unparse(call)
        self._kernel.run(described.source, place)
        about = self._kernel.ask(drawing.exercise, name, answer, place=place)
        if about["is_a_board"]:
            described.role, described.around = "board", cells.around_saved(source, name)
        elif about["rules"] and not cells.calls_of(tree, *SET_EXERCISES):
            described.role, described.source, described.variable = "number", "", answer
        else:
            described.role = "answer"
            described.variable = answer if answer in cells.variables_in(tree)[1] else ""
        self._describe(described)

        puzzle, needs_python = self._puzzles.get(name), has_tag(cell, "needs-python")
        is_done_here = puzzle or about["reads"] == "prices" or self._is_live
        is_for_paper = described.role != "board" and "def " not in described.source
        if not is_done_here and (needs_python or not is_for_paper):
            self._send_to_the_notebook()
        solution = "".join(markers.SOLUTION.findall(cell["source"]))
        form = {"puzzle": puzzle, "needs_python": needs_python, "solution": solution, **about}
        self.parts.append({"kind": "exercise", "cell": described, **form})

    def _send_to_the_notebook(self) -> None:
        """Say so in the heading of the exercise that is being added."""
        for part in reversed(self.parts):
            if part.get("style") == "exercise":
                heading = r"(<strong>Exercise[^.<]*)"
                part["html"] = re.sub(heading, r"\1, for the notebook", part["html"], count=1)
            if "exercise" in (part["kind"], part.get("style")):
                return

    def _describe(self, cell: LiveCell) -> None:
        tree = cells.parsed(f"{cell.source}\n{cell.ending}")
        reads, assigns = cells.variables_in(tree)
        for call in cells.calls_of(tree, "define"):
            assigns |= {str(each.value) for each in call.args[:1] if isinstance(each, ast.Constant)}
        cell.reads = sorted((reads | {cell.exercise}) - {"", "answer"})
        cell.needsTheId = cell.role == "id" or not self._from_the_id.isdisjoint(cell.reads)
        if cell.needsTheId:
            self._from_the_id |= assigns
        self.described.append(cell)


def _around_the_id(cell: Cell, constant: ast.expr) -> tuple[str, ...]:
    """The students' code before and after the ID, which may be inside a solution."""
    source = _PLACE_OF_THE_ID.join(cells.around(cell["source"], constant))
    source = markers.SOLUTION.sub(
        lambda found: found[1] if _PLACE_OF_THE_ID in found[1] else found[0], source
    )
    return tuple(markers.blanked(source).split(_PLACE_OF_THE_ID))


def _packages(source: str) -> set[str]:
    nodes = [*ast.walk(cells.parsed(source))]
    names = [each.name for node in nodes if isinstance(node, ast.Import) for each in node.names]
    names += [node.module or "" for node in nodes if isinstance(node, ast.ImportFrom)]
    return {name.partition(".")[0] for name in names}


def _pieces(outputs: Outputs) -> list[Piece]:
    pieces: list[Piece] = []
    for each in outputs:
        forms = each.get("data", {})
        if each.get("name") == "stdout":
            is_continued = pieces and pieces[-1].get("is_printed")
            text = (pieces.pop()["content"] if is_continued else "") + each["text"]
            pieces.append({"kind": "text", "content": text, "is_printed": True})
        elif probe.DATA in forms:
            pieces.append(forms[probe.DATA])
        elif (others := forms.keys() - {"text/plain"}) and not others & FORMATS.keys():
            pieces.append({"kind": "unknown", "content": f"output of type {min(others)}"})
        elif forms:
            pieces.append(piece_of(forms))
    return pieces


def _of_kind(pieces: list[Piece], *kinds: str) -> list[Piece]:
    return [each for each in pieces if each["kind"] in kinds]
