"""The students' and the teacher's copy of a lesson."""

import ast
import json
import re
from urllib.parse import quote

from ..notebook import cells
from ..notebook.checking import MARKING_CELL
from ..notebook.variables import MAKE_BOARDS, OWN, SET_EXERCISES
from . import markers
from .lesson import Cell, Lesson, Notebook, cells_with_the_id, code_cells, exercise_in, has_tag
from .setup_cell import setup_source

MAY_RAISE = "raises-exception"  # a tag that Jupyter knows


def students_copy(lesson: Lesson, install: str | None = None) -> Notebook:
    """The students' notebook, without solutions and with a link to the next lesson."""
    notebook = _with_setup(lesson, install)
    for cell in notebook["cells"]:
        cell["source"] = markers.blanked(cell["source"])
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
    own = (cell["source"] for cell in code_cells(notebook) if OWN in cell["source"])
    with_marks, given = [], {name for source in own for name in _assigns_of(source)}
    for cell in notebook["cells"]:
        with_marks.append(cell)
        if not cell["metadata"].get("nbgrader", {}).get("task"):  # nbgrader allows one only there
            cell["source"] = markers.MARK_SCHEME.sub("", cell["source"])
        name, source, tests = exercise_in(cell), cell["source"], ""
        key = grade_id(name or f"cell-{cell['id']}")
        if cell["cell_type"] == "code" and not is_graded(cell):  # nbgrader allows tests only there
            tests = markers.hidden_tests(source)
            source = cell["source"] = markers.HIDDEN_TESTS.sub("", source)
        if markers.SOLUTION.search(source):
            cell["source"] = markers.with_blanks(source)
            cell["metadata"].setdefault("nbgrader", _role(key, solution=True))
        elif not name and _calls(cell, *SET_EXERCISES):  # marking undoes a student's changes to it
            cell["metadata"].setdefault("nbgrader", _role(key, locked=True))
        if name or tests:
            with_marks.append(_marking_cell(cell, key, tests, given))
    return {**notebook, "cells": with_marks}


def _marking_cell(cell: Cell, key: str, tests: str, given: set[str]) -> Cell:
    name, source = exercise_in(cell), "# When your work is marked, this cell tests it."
    if name:
        answer = ast.unparse(cells.check_in(cell["source"], name).args[1])
        source = (
            f"{MARKING_CELL} When your work is marked, it fails unless the answer is right.\n"
            f'from mec_widget.course import assert_right\n\nassert_right("{name}", {answer})'
        )
    if tests:
        source += f"\n### BEGIN HIDDEN TESTS\n{tests}### END HIDDEN TESTS\n"
        # The tests get the lesson's variables, unless the exercise asks for a new value of one.
        if not (name and given & _assigns_of(markers.blanked(cell["source"]))):
            source += OWN
    metadata = {
        "nbgrader": _role(f"{key}-mark", grade=True, locked=True, points=1 if name else 0),
        "jupyter": {"source_hidden": True},
        "tags": [MAY_RAISE],  # so that Run All Cells goes on past it
    }
    return {**cell, "id": f"{cell['id'][:59]}-mark", "source": source, "metadata": metadata}


def grade_id(name: str) -> str:
    return name.replace(".", "-")


def is_graded(cell: Cell) -> bool:
    """Whether the lecturer has given the cell points in nbgrader."""
    return bool(cell["metadata"].get("nbgrader", {}).get("grade"))


def as_text(notebook: Notebook) -> str:
    split = [{**cell, "source": cell["source"].splitlines(True)} for cell in notebook["cells"]]
    return json.dumps({**notebook, "cells": split}, indent=1, ensure_ascii=False) + "\n"


def own_cells(notebook: Notebook) -> list[Cell]:
    """The cells that need the line `OWN`: those that set or test exercises, and all that they need.

    None does if all that comes before the students' first cell.
    """
    code = code_cells(notebook)
    is_work = [bool(exercise_in(cell) or markers.SOLUTION.search(cell["source"])) for cell in code]
    tests = [_reads_of(markers.hidden_tests(cell["source"])) for cell in code]
    sets = [_calls(cell, *SET_EXERCISES, *MAKE_BOARDS) for cell in code]
    if True not in is_work or not (any(tests) or any(sets[is_work.index(True) + 1 :])):
        return []
    trees = [cells.parsed(markers.blanked(cell["source"])) for cell in code]
    with_ids = [cell for cell, _ in cells_with_the_id(notebook)]
    variables = [*map(cells.variables_in, trees)]
    nodes = [node for tree in trees for node in cells.at_top_level(tree)]
    imported = {
        name
        for node in nodes
        if isinstance(node, ast.alias)
        for name in cells.variables_in(node)[1]
    }
    data = {name for _, assigns in variables for name in assigns} - imported
    needed, wanted = set(), {"*"}  # what `import *` assigns may be anything
    for position, (reads, assigns) in reversed([*enumerate(variables)]):
        wanted |= tests[position]
        if is_work[position] or (code[position] in with_ids and len(trees[position].body) == 1):
            continue
        # A cell that reads a list may also change it.
        if sets[position] or tests[position] or (assigns | reads & data) & wanted:
            needed.add(position)
            wanted |= reads
    # A variable that the lesson assigns may last have come from the student, as the ID does.
    given = {name for position in needed for name in variables[position][1]}
    own, replaced = [], set[str]()
    for position, (reads, assigns) in enumerate(variables):
        if position in needed and not (reads | tests[position]) & replaced:
            own.append(code[position])
            replaced -= assigns
        else:
            replaced |= assigns & given
    return own


def _reads_of(source: str) -> set[str]:
    return cells.variables_in(cells.parsed(source))[0]


def _assigns_of(source: str) -> set[str]:
    return cells.variables_in(cells.parsed(source))[1]


def _calls(cell: Cell, *functions: str) -> bool:
    is_code = cell["cell_type"] == "code"
    return is_code and bool(cells.calls_of(cells.parsed(cell["source"]), *functions))


def _with_setup(lesson: Lesson, install: str | None) -> Notebook:
    """The notebook with its set-up. The lecturer's ID becomes a solution, so students have none."""
    notebook = lesson.read()
    kept = notebook["cells"] = [
        cell for cell in notebook["cells"] if not has_tag(cell, "site-only")
    ]
    for cell in own_cells(notebook):
        cell["source"] = f"{cell['source'].rstrip()}\n{OWN}"
    for cell, written in cells_with_the_id(notebook):
        source = cell["source"]
        before, after = cells.around(source, written.constant)
        if before.count("BEGIN SOLUTION") == before.count("END SOLUTION"):
            rest = cells.around(source, written.statement)[1].partition("\n")[2]
            own = markers.as_solution(str(ast.get_source_segment(source, written.statement)))
            cell["source"] = f'{before}""{after.removesuffix(rest).rstrip()}\n{own}{rest}'
    for cell in filter(exercise_in, kept):
        if not isinstance(cells.checks_in(cell["source"])[0].args[1], ast.Name):
            # An expression may raise while it has a blank in it, and Run All Cells must go on.
            cell["metadata"]["tags"] = sorted({*cell["metadata"].get("tags", ()), MAY_RAISE})
    first = next(iter(code_cells(notebook)), None)
    if first and setup_source() in first["source"]:
        first["source"] = first["source"].replace(setup_source(), setup_source(install))
    elif first and install:
        setup = {"id": "set-up", "metadata": {}, "source": setup_source(install)}
        kept.insert(kept.index(first), {**first, **setup})
    return notebook


def _role(grade_id: str, **role: object) -> dict[str, object]:
    plain = dict.fromkeys(("grade", "solution", "locked", "task"), False)
    return {"schema_version": 3, "grade_id": grade_id, **plain, **role}
