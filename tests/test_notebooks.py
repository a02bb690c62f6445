"""Every lesson runs alone, and its exercises accept their solutions and refuse likely mistakes."""

import ast
import json
import math
import re

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import mec_widget as mec
from mec_widget.course.authoring.editions import as_text, students_copy
from mec_widget.course.authoring.lesson import all_lessons, exercise_in
from mec_widget.course.authoring.setup_cell import FIRST_LINE, setup_source
from mec_widget.course.exercises.exercise import Number
from mec_widget.course.exercises.judging import FAULT
from mec_widget.course.exercises.run import exercises_of
from mec_widget.course.exercises.verdicts import Grade
from tests.course.running import find, verdict
from tests.support import ROOT

every_lesson = pytest.mark.parametrize("lesson", all_lessons(), ids=lambda each: each.path.stem)
EXERCISES = {name: each for one in all_lessons() for name, each in exercises_of(one.name).items()}
NONSENSE = [
    *("", "1.5", True, math.nan, math.inf, -1, 10**400, 1j, [], [[]], {}, {1, 2}, object(), len),
    *([0, 0], [-1, 2], [0.2, 0.2], [[1], [1, "a"]], ["a", "b"], [None, None], np.array(-7.0)),
    *([1] * 5000, [[1] * 5000] * 2, np.full((3, 3), math.nan), np.zeros((3, 3)), {"a": "b"}),
]


def verdict_under(cell):
    return cell.outputs[-1].data["text/plain"]


def scenes_of_widgets(notebook):
    models = notebook.metadata.widgets["application/vnd.jupyter.widget-state+json"]["state"]
    return [json.loads(each.state._scene) for each in models.values() if "_scene" in each.state]


@every_lesson
def test_it_has_the_form_that_the_editions_rely_on(lesson):
    nbformat.validate(nbformat.read(lesson.path, 4))
    cells = lesson.read()["cells"]
    names = list(filter(None, map(exercise_in, cells)))
    wordings = [re.match(r"\*\*Exercise (\d+)\.\*\*", cell["source"]) for cell in cells]
    assert lesson.title.endswith("?")
    assert lesson.about["minutes"] > 0 < len(lesson.about["teaches"])
    assert cells[0]["source"].split("\n\n")[1].startswith(FIRST_LINE)
    assert cells[1]["source"] == setup_source()
    assert len(names) >= 3
    assert len(set(names)) == len(names)
    assert set(names) <= set(exercises_of(lesson.name))  # the others are for earlier notebooks
    assert [int(each[1]) for each in wordings if each] == list(range(1, len(names) + 1))
    assert [exercise_in(cell) for cell in cells if "BEGIN SOLUTION" in cell["source"]] == names


@every_lesson
def test_it_runs_in_an_empty_folder_and_only_its_solutions_are_right(lesson, tmp_path):
    """The students' copy, untouched, and then each exercise's cell again with its solution."""
    notebook = nbformat.reads(as_text(students_copy(lesson)), 4)
    undone = list(filter(exercise_in, notebook.cells))
    solutions = filter(exercise_in, lesson.read()["cells"])
    solved = [nbformat.v4.new_code_cell(cell["source"]) for cell in solutions]
    notebook.cells += solved
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}, timeout=300).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert {path.name for path in tmp_path.iterdir()} <= {"my-work"}
    assert all("fullscreen" in scene["controls"] for scene in scenes_of_widgets(notebook))
    for cell in undone:
        assert verdict_under(cell).startswith("No answer yet."), cell.source
    boards = [name for name in map(exercise_in, solved) if find(name).reads not in ("", "prices")]
    drawn = [scene["verdict"] for scene in scenes_of_widgets(notebook) if scene.get("verdict")]
    assert [each["opening"] for each in drawn] == ["Right."] * len(boards)
    for cell in solved:
        assert verdict_under(cell).startswith("Right."), cell.source
        # Work done by hand is saved as plain values, which a new kernel can read.
        if find(exercise_in(cell)).reads:
            assert ast.literal_eval(re.search(r"saved=(.*)\)$", verdict_under(cell))[1])


@pytest.mark.parametrize("name", EXERCISES)
def test_each_likely_mistake_gets_the_hint_that_fits_it(name):
    verdicts = [(verdict(name, answer), words) for answer, words in EXERCISES[name].wrong]
    assert len({said for said, _ in verdicts}) >= 2
    for said, words in verdicts:
        assert said.grade is Grade.NOT_YET
        assert words in said.sentence


def test_a_share_that_is_given_as_a_percentage_gets_that_hint():
    judges = {name: each.judge for name, each in EXERCISES.items()}
    values = {name: each.value for name, each in judges.items() if isinstance(each, Number)}
    answers = {name: round(100 * value) for name, value in values.items() if 0 < value < 1}
    assert answers["which_coupling.dice"] == 67
    for name, answer in (answers | {"majorization.meet_by_hand": [50, 25, 15, 10]}).items():
        assert "not a percentage" in verdict(name, answer).sentence, name


@pytest.mark.parametrize("name", EXERCISES)
def test_nonsense_gets_a_hint_and_never_an_error(name):
    for answer in NONSENSE:
        said = verdict(name, answer)
        assert said.grade is Grade.NOT_YET, answer
        assert FAULT not in said.sentence, answer


def test_a_widget_on_other_marginals_answers_no_exercise():
    widget = mec.MECWidget([1], [1], moves=[(0, 0)])
    assert [name for name in EXERCISES if verdict(name, widget).is_right] == []


@every_lesson
def test_the_page_for_lecturers_describes_it(lesson):
    about, count = lesson.about, len([*filter(exercise_in, lesson.read()["cells"])])
    link = f"[{lesson.title}](../notebooks/{lesson.path.name})"
    row = f"{link} | {about['teaches']} | {about['minutes']} | {count} |"
    assert row in (ROOT / "docs/course.md").read_text()
