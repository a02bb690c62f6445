"""Runs a lecturer's notebook to find what is wrong, before any edition of it is written.

A fault stops the command. What may be meant as it is gets a warning.
"""

import ast
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..exercises.seeds import read_id
from ..notebook import cells
from . import markers, probe
from .editions import MAY_RAISE, is_graded, students_copy
from .faults import warn
from .ids import seeds_in
from .kernel import error_in, new_kernel
from .lesson import Cell, Lesson, code_cells, exercise_in, has_tag
from .markers import blanked

_MARKERS = "### BEGIN SOLUTION and ### END SOLUTION"
_HOW_TO_GIVE_IDS = (
    'Write student_id = "..." in a cell of its own, and use seed=student_id or '
    'seed=(student_id, "week 2").'
)


def faults_on_running(lesson: Lesson) -> Iterator[str]:
    """Run the lesson with its solutions, without them, and without the lecturer's ID."""
    print(f"Checking {lesson.path.name}", flush=True)
    code = [(place, cell) for place, cell in lesson.numbered_cells() if cell["cell_type"] == "code"]
    own_ids = set()
    for place, cell, ran in _run(code, [markers.with_blanks(cell["source"]) for _, cell in code]):
        own_ids |= set(ran.ids)
        for words in re.findall("ExerciseWarning: (.*)", ran.warnings):
            warn(place, words)
        if markers.HIDDEN_TESTS.search(cell["source"]) and not (ran.verdict or is_graded(cell)):
            warn(place, "Its hidden tests are worth no mark. Put them in an exercise's cell.")
        if ran.error and not has_tag(cell, MAY_RAISE):
            yield f"{place}: {ran.error}"
            return  # later cells would fail because of this one
        if ran.verdict and (fault := _in_the_exercise(cell, **ran.verdict)):
            yield f"{place}: {fault}"
    if any(exercise_in(cell) for _, cell in code):
        for place, _, ran in _run(code, [blanked(cell["source"]) for _, cell in code]):
            if ran.verdict.get("grade") == "RIGHT":
                yield f"{place}: The students would be given the answer. Put it between {_MARKERS}."
    if own_ids - {""}:
        yield from _in_the_ids(lesson, code, own_ids)


def _in_the_exercise(cell: Cell, grade: str, words: str, accepted: list[str]) -> str:
    """The fault in an exercise, or "". To have no solution is not a fault."""
    if grade == "NOT_YET" or (grade != "RIGHT" and markers.SOLUTION.search(cell["source"])):
        return f"check does not accept the solution. It says: {words}"
    return f"check accepts {accepted[0]}, which the exercise lists as wrong." if accepted else ""


def _in_the_ids(lesson: Lesson, code: list[tuple[str, Cell]], own_ids: set[str]) -> Iterator[str]:
    """In the students' copy as it is handed out, `random_marginals` should get no ID at all."""
    handed_out = {cell["id"]: cell["source"] for cell in code_cells(students_copy(lesson))}
    seeds = [seed for _, cell in code for seed in seeds_in(cell["source"])]
    literal = {read_id(seed.value) for seed in seeds if isinstance(seed, ast.Constant)}
    seen = {""}
    for place, _, ran in _run(code, [handed_out.get(cell["id"], "") for _, cell in code]):
        for used in sorted(set(ran.ids) - seen):
            seen.add(used)
            if own_ids - literal == {used}:
                yield f"{place}: Every student would get your ID, {used!r}. {_HOW_TO_GIVE_IDS}"
            elif used in own_ids:
                warn(place, f"Every student gets the same numbers, of the seed {used!r}.")
            else:
                words = f"A student who types no ID gets marks for the numbers of {used!r}."
                warn(place, f"{words} {_HOW_TO_GIVE_IDS}")


@dataclass(frozen=True)
class _Ran:
    """What a cell did. `ids` are all that were used so far, and `verdict` is `probe.exercise`'s."""

    error: str
    warnings: str
    ids: list[str]
    verdict: dict[str, Any]


def _run(code: list[tuple[str, Cell]], sources: list[str]) -> Iterator[tuple[str, Cell, _Ran]]:
    with new_kernel() as kernel:
        for (place, cell), source in zip(code, sources, strict=True):
            outputs, verdict = kernel.run(source, place), {}
            error, name = error_in(outputs), exercise_in(cell)
            if name and source and not error:
                answer = ast.unparse(cells.check_in(source, name).args[1])
                verdict = kernel.ask(probe.exercise, name, answer, place=place)
            warnings = "".join(each["text"] for each in outputs if each.get("name") == "stderr")
            ids = kernel.ask(probe.ids, place=place)["ids"]
            yield place, cell, _Ran(error, warnings, ids, verdict)
