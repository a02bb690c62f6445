"""Finds what is wrong in a course's notebooks, before any edition of them is written."""

import ast
import io
import os
import re
import tempfile
import traceback
from collections.abc import Iterator, Sequence
from contextlib import chdir
from typing import Any
from unittest.mock import patch

from . import cells, seeds
from .editions import (
    MAY_RAISE,
    SOLUTION,
    Cell,
    Lesson,
    blanked,
    exercise_in,
    grade_id,
    has_tag,
    with_blanks,
)
from .exercise import defined, find
from .judging import judge
from .verdicts import Grade, Verdict

_MARKER = re.compile("(BEGIN|END) SOLUTION")
_MARKERS = "### BEGIN SOLUTION and ### END SOLUTION"


def in_the_text(lessons: Sequence[Lesson]) -> Iterator[str]:
    """Yield each fault that shows without running anything, with its file and its cell."""
    checked: dict[str, str] = {}
    for lesson in lessons:
        for place, cell in _cells_of(lesson):
            if fault := _in_the_markers(cell) or _in_the_code(cell):
                yield f"{place}: {fault}"
            elif name := exercise_in(cell):
                # As nbgrader reads a name, and as some systems read a file's.
                first = checked.setdefault(grade_id(name).lower(), place)
                if first != place:
                    yield f"{place}: The name {name!r} is already checked in {first}."


def on_running(lesson: Lesson, for_the_site: bool) -> Iterator[str]:
    """Runs the lesson with its solutions, and then as the students get it."""
    print(f"Checking {lesson.path.name}", flush=True)
    for place, cell, result in _run(lesson, with_solutions=True):
        if isinstance(result, str) and not has_tag(cell, MAY_RAISE):
            yield f"{place}: {result}"
            return  # later cells would fail because of this one
        if isinstance(result, Verdict) and (fault := _in_the_exercise(cell, result)):
            yield f"{place}: {fault}"
    for place, cell, result in _run(lesson, with_solutions=False):
        if isinstance(result, Verdict) and result.is_right:
            yield f"{place}: The students would be given the answer. Put it between {_MARKERS}."
        is_run_by_the_site = for_the_site and not (
            exercise_in(cell) or has_tag(cell, "notebook-only")
        )
        if isinstance(result, str) and is_run_by_the_site:
            yield f"{place}: The site runs this cell without the solutions, and gets {result}"


def _cells_of(lesson: Lesson) -> Iterator[tuple[str, Cell]]:
    for number, cell in enumerate(lesson.read()["cells"], 1):
        yield f"{lesson.path.name}, cell {number}", cell


def _in_the_markers(cell: Cell) -> str:
    source = cell["source"]
    if len(_MARKER.findall(source)) != 2 * len(SOLUTION.findall(source)):
        return f"{_MARKERS} must come in pairs, each on a line of its own."
    return ""


def _in_the_code(cell: Cell) -> str:
    if cell["cell_type"] != "code":
        return ""
    source = cell["source"]
    for version, text in (("", source), ("Without its solution: ", blanked(source))):
        try:
            cells.parsed(text)
        except SyntaxError as error:
            return f"{version}SyntaxError in line {error.lineno}: {error.msg}"
    checks = cells.checks_in(source)
    for call in cells.calls_of("check", cells.parsed(source)):
        if isinstance(call.func, ast.Name) and not checks:
            return 'Write the call as check("name", answer), with the name itself in quotes.'
    if not checks:
        return ""
    if len(checks) > 1:
        return "It calls check more than once. Give each exercise a cell of its own."
    if not cells.checks_in(blanked(source)):
        return "The students would not get the call of check. Put it after ### END SOLUTION."
    if any(each.arg == "saved" for each in checks[0].keywords):
        return "The students would be given your work. Delete saved=... from the call of check."
    if not any(isinstance(node, ast.Name) for node in ast.walk(checks[0].args[1])):
        return "Marking needs the answer in a variable. Assign it to one, and give that to check."
    return ""


def _in_the_exercise(cell: Cell, said: Verdict) -> str:
    """The fault in an exercise, or "". To have no solution is not a fault."""
    if said.grade is Grade.NOT_YET or (not said.is_right and SOLUTION.search(cell["source"])):
        return f"check does not accept the solution. It says: {said}"
    exercise = find(str(exercise_in(cell)))
    for answer, _ in exercise.wrong:
        if judge(exercise, answer).is_right:
            return f"check accepts {answer!r}, which the exercise lists as wrong."
    return ""


def _run(lesson: Lesson, with_solutions: bool) -> Iterator[tuple[str, Cell, Verdict | str]]:
    """The verdict of each exercise and the error of each cell that raises, as in a new kernel."""
    from .boards import close_all  # these need ipywidgets, which is slow to import
    from .checking import verdict

    defined.clear()
    seeds.drawn.clear()
    scope: dict[str, Any] = {"__name__": "__main__"}
    results: list[tuple[str, Cell, Verdict | str]] = []
    code = [(place, cell) for place, cell in _cells_of(lesson) if cell["cell_type"] == "code"]
    with (
        tempfile.TemporaryDirectory() as empty,
        chdir(empty),
        # Nothing may wait for a person: neither input() nor a window of matplotlib.
        patch("sys.stdin", io.StringIO()),
        patch.dict(os.environ, MPLBACKEND="agg"),
    ):
        for place, cell in code:
            source = (with_blanks if with_solutions else blanked)(cell["source"])
            try:
                cells.run(source, scope, io.StringIO())
                if name := exercise_in(cell):  # as the cell that gives the mark does
                    answer = ast.unparse(cells.check_in(source, name).args[1])
                    results.append((place, cell, verdict(name, eval(answer, scope))))
            except (Exception, SystemExit) as error:
                results.append((place, cell, traceback.format_exception_only(error)[-1].strip()))
        close_all()
    yield from results
