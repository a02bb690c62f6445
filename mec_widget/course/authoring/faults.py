"""Finds what is wrong in the text of a course's notebooks. `trial.py` runs them."""

import ast
import sys
from collections.abc import Iterator, Sequence

from ..notebook import cells
from . import markers
from .editions import grade_id
from .lesson import Cell, Lesson, exercise_in
from .markers import blanked


def in_the_text(lessons: Sequence[Lesson]) -> Iterator[str]:
    """Yield each fault that shows without running anything, with its file and its cell."""
    checked: dict[str, str] = {}
    for lesson in lessons:
        for place, cell in lesson.numbered_cells():
            if fault := _in_the_markers(cell) or _in_the_code(cell):
                yield f"{place}: {fault}"
            elif name := exercise_in(cell):
                # As nbgrader reads a name, and as some systems read a file's.
                first = checked.setdefault(grade_id(name).lower(), place)
                if first != place:
                    yield f"{place}: The name {name!r} is already checked in {first}."


def warn(place: str, words: str) -> None:
    print(f"Warning: {place}: {words}", file=sys.stderr, flush=True)


def _in_the_markers(cell: Cell) -> str:
    if kind := markers.unpaired(cell["source"]):
        return f"### BEGIN {kind} and ### END {kind} must come in pairs, each on a line of its own."
    return ""


def _in_the_code(cell: Cell) -> str:
    if cell["cell_type"] != "code":
        return ""
    source = cell["source"]
    versions = {
        "": source,
        "Without its solution: ": blanked(source),
        "In its hidden tests: ": markers.hidden_tests(source),
    }
    for version, text in versions.items():
        try:
            cells.parsed(text)
        except SyntaxError as error:
            return f"{version}SyntaxError in line {error.lineno}: {error.msg}"
    checks = cells.checks_in(source)
    for call in cells.calls_of(cells.parsed(source), "check"):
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
