"""Real nbgrader gives a careless class exactly the marks that it earned."""

import re

import nbformat
import pytest
from nbgrader.api import Gradebook
from playwright.sync_api import expect

from mec_widget.course import random_marginals
from mec_widget.course.__main__ import main
from mec_widget.course.authoring.lesson import exercise_in
from tests.course.homework import CARELESS, EVERY_NAME, LOOP, NAMES, right_work, write
from tests.course.test_nbgrader import marked_ids, nbgrader
from tests.support import ROOT

from .hosts import TOKEN, offline_page, watched
from .reader import become, downloaded, part, ready, run_box, type_number, use_python
from .student import (
    SAVED_WORK,
    VERDICT,
    cell_with,
    click_cells,
    command,
    exercise_cell,
    wait_for_lesson,
)
from .view import View

FILE = "week.ipynb"
MANUAL = (ROOT / "docs/course.md").read_text().replace("couplings", "hw")
HIDDEN = "\n### BEGIN HIDDEN TESTS\nassert len(p) == 3\n### END HIDDEN TESTS"
SCHEME = ":=== BEGIN MARK SCHEME ===\nBe kind.\n=== END MARK SCHEME ==="
STUBBORN = """def answer(x):
    while True:
        try:
            print(x)
        except:
            pass"""


@pytest.fixture(scope="module")
def teacher(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class") / "teacher"
    write(folder / "homework" / FILE, *CARELESS[:-1], CARELESS[-1] + HIDDEN, SCHEME)
    (folder / "nbgrader_config.py").write_text(re.search("```text\n(.*?)```", MANUAL, re.S)[1])
    main([str(folder / "source/hw"), "--from", str(folder / "homework"), "--solutions"])
    main([str(folder / "site"), "--from", str(folder / "homework"), "--html", "--live"])
    nbgrader(folder, "generate_assignment", "hw")
    return folder


def work_of(student):
    return right_work(*random_marginals(3, 4, seed=student))


def typed_in(teacher, student, work, between=""):
    """The release with some work in it, and with the code `between` after each exercise's cell."""
    notebook = nbformat.read(teacher / "release/hw" / FILE, 4)
    for cell in [*notebook.cells]:
        cell.source = cell.source.replace('= ""', f"= {student!r}")
        name = exercise_in(cell)
        if isinstance(work.get(name), list):
            cell.source = cell.source.replace(")", f", saved={ {student: work[name]} })")
        elif name in work:
            cell.source = cell.source.replace("answer = ...", work[name])
        if name and between:
            notebook.cells.insert(
                notebook.cells.index(cell) + 1, nbformat.v4.new_code_cell(between)
            )
    return notebook


def in_jupyterlab(page, url, folder, teacher):
    """Runs all cells, and then works from the last board to the first. One table is unfinished."""
    work = work_of("eve")
    nbformat.write(
        typed_in(teacher, "eve", {"entropy": f"{LOOP}\n{work['entropy']}"}), folder / FILE
    )
    page.goto(f"{url}/lab/tree/{FILE}?token={TOKEN}&reset")
    wait_for_lesson(page, FILE)
    command(page, "notebook:run-all-cells")
    for name, moves in {
        "corner": work["corner"],
        "greedy": work["greedy"],
        "any": [[0, 0]],
    }.items():
        cell = cell_with(page, f'exercise_board("{name}"')
        expect(cell.locator(".mw-heatmap svg")).to_be_visible()
        click_cells(View(cell.locator(".mec-widget")), moves)
        said = "does not get the mark" if name == "any" else "gets the mark"
        expect(exercise_cell(page, name, run=True).locator(SAVED_WORK)).to_contain_text(said)
    command(page, "docmanager:save")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
    notebook = nbformat.read(folder / FILE, 4)
    marking = [cell for cell in notebook.cells if "assert_right" in cell.source]
    assert [(bool(cell.execution_count), cell.outputs) for cell in marking] == [(True, [])] * 8
    return notebook


def on_the_site(page, teacher):
    """Works from the last exercise to the first, with careless names, and leaves one blank."""
    work = work_of("fay")
    page.goto((teacher / "site/week.html").as_uri())
    become(page, "Fay")
    ready(page)
    run_box(page, "typed", "answer = mec.couple(p, q).to_dense()")
    use_python(page, "independent", f"{LOOP}\n{work['independent']}")
    for name in ("corner", "greedy", "any"):
        click_cells(View(part(page, name, ".widget").locator(".mec-widget")), work[name])
    run_box(page, "largest", work["largest"].removeprefix("answer = "))
    use_python(page, "entropy", f"{LOOP}\nsum = board = max = 0\n{work['entropy']}")
    verdicts = page.locator(f"output[data-verdict], {VERDICT}")
    expect(verdicts.filter(has_text="Right.")).to_have_count(7)
    return downloaded(page)


def without_python(browser, teacher):
    work = work_of("gus")
    with watched(offline_page(browser)) as page:
        page.route("**/python.js", lambda route: route.abort())
        page.goto((teacher / "site/week.html").as_uri())
        become(page, "gus")
        type_number(page, "entropy", work["entropy"].removeprefix("answer = "))
        run_box(page, "function", work["function"])
        return downloaded(page)


def test_each_student_gets_exactly_the_earned_marks(browser, page, url, folder, teacher):
    ada, ben, cy, dee = map(work_of, ("ada", "uni\\ben", "cy", "dee"))
    # Cy's last cell cannot run, and the answer before it would be right there.
    cy = {"function": cy["typed"], "typed": "answer = ", "greedy": cy["any"], "any": cy["any"]}
    dee |= {"function": STUBBORN, "largest": f"{STUBBORN.replace('print(x)', 'x += 1')}\nanswer(1)"}
    earned = {
        "ada": (typed_in(teacher, "ada", ada, f"{EVERY_NAME}\nanswer = 0"), NAMES),
        "ben": (typed_in(teacher, "uni\\ben", ben, LOOP), NAMES),
        "blank": (typed_in(teacher, "blank", {}), []),
        "cy": (typed_in(teacher, "cy", cy), ["any"]),
        "dee": (typed_in(teacher, "dee", dee), {*NAMES} - {"function", "largest"}),
        "eve": (in_jupyterlab(page, url, folder, teacher), ["entropy", "corner", "greedy"]),
        "fay": (on_the_site(page, teacher), {*NAMES} - {"function"}),
        "gus": (without_python(browser, teacher), ["entropy", "function"]),
        "no-id": (typed_in(teacher, "", work_of("")), []),
    }
    for student, (notebook, _) in earned.items():
        (teacher / "submitted" / student / "hw").mkdir(parents=True)
        nbformat.write(notebook, teacher / "submitted" / student / "hw" / FILE)
    nbgrader(teacher, *re.search("^nbgrader (autograde .*)", MANUAL, re.M)[1].split())

    with Gradebook(f"sqlite:///{teacher}/gradebook.db") as book:
        grades = {
            each.student_id: each.notebooks[0].grades for each in book.assignment_submissions("hw")
        }
        marks = {
            student: {grade.name.removesuffix("-mark") for grade in own if grade.score}
            for student, own in grades.items()
        }
    assert marks == {student: {*names} for student, (_, names) in earned.items()}
    assert f"autograded/ben/hw/{FILE}:Marked with the ID uni\\ben" in marked_ids(teacher)
