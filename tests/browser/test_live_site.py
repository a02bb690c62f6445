"""`--html --live`: every lesson is finished on its page, from a folder and with no network."""

import csv
import functools
import json
import re

import nbformat
import pytest
from playwright.sync_api import expect

from mec_widget.course.__main__ import main
from mec_widget.course.authoring.lesson import all_lessons, exercise_in
from tests.course.test_nbgrader import nbgrader
from tests.releases.surface import IN_A_BROWSER

from .hosts import phone_page, server, watched
from .reader import expect_all_right, hold, part, ready, run_box, solve
from .student import VERDICT, click_cells
from .view import View

LESSONS = {lesson.number: lesson for lesson in all_lessons()}
ENDLESS = "while True:\n    pass\nanswer = [0.5, 0.25, 0.15, 0.1]"


@pytest.fixture(scope="module")
def site(manual):
    return manual / "lessons"


def open_lesson(page, site, number):
    page.goto((site / f"{LESSONS[number].path.stem}.html").as_uri())
    ready(page)


def work_through(phone, site, number):
    """Solve every exercise of a lesson, and return the notebook that is then downloaded."""
    open_lesson(phone, site, number)
    expect(phone.locator(".mec-widget:not([data-status=live])")).to_have_count(0)
    expect(phone.locator(".output [role=alert]")).to_have_count(0)
    words = phone.locator("main").inner_text()
    assert not re.search("Run All|next cell|cell below|for the notebook|Ctrl.S", words)
    for cell in filter(exercise_in, LESSONS[number].read()["cells"]):
        expect(solve(phone, cell)).to_contain_text("Right.")
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Notebook with your work").click()
    assert download.value.suggested_filename == LESSONS[number].path.name
    return download.value.path().read_bytes()


@pytest.fixture(scope="module")
def worked(browser, site):
    """A lesson is worked through once, by whichever test first asks for its notebook."""

    @functools.cache
    def worked(number):
        with watched(phone_page(browser)) as phone:
            return work_through(phone, site, number)

    return worked


@pytest.mark.parametrize("number", LESSONS)
def test_on_a_phone_every_widget_is_live_and_every_exercise_can_be_solved(worked, number):
    nbformat.validate(nbformat.reads(worked(number).decode(), 4))


def test_nbgrader_gives_the_downloaded_notebooks_every_mark(worked, tmp_path):
    """These four lessons have every kind of exercise."""
    teacher, lessons = tmp_path / "teacher", [LESSONS[number] for number in (1, 3, 8, 10)]
    (teacher / "submitted/reader/couplings").mkdir(parents=True)
    for lesson in lessons:
        handed_in = teacher / "submitted/reader/couplings" / lesson.path.name
        handed_in.write_bytes(worked(lesson.number))
    main([str(teacher / "source/couplings"), "--solutions"])
    for lesson in set(LESSONS.values()) - set(lessons):
        (teacher / "source/couplings" / lesson.path.name).unlink()
    (teacher / "nbgrader_config.py").write_text(
        "c.ClearSolutions.code_stub = {'python': ''}\nc.CourseDirectory.course_id = 'mec'"
    )
    for step in ("generate_assignment couplings", "autograde couplings", "export"):
        nbgrader(teacher, *step.split())
    [row] = csv.DictReader((teacher / "grades.csv").read_text().splitlines())
    assert float(row["score"]) == float(row["max_score"]) == 14


def test_an_endless_loop_is_stopped_and_no_work_is_lost_by_that_or_by_a_reload(phone, site):
    open_lesson(phone, site, 3)
    board, _, last = filter(exercise_in, LESSONS[3].read()["cells"])
    verdicts = solve(phone, board), solve(phone, last)
    run_box(phone, "majorization.meet_by_hand", ENDLESS)
    phone.get_by_role("button", name="Stop").click()
    expect(phone.get_by_role("alert").filter(has_text="stopped")).to_be_visible()
    for step in (lambda: None, phone.reload):
        step()
        ready(phone)
        for verdict in verdicts:
            expect(verdict).to_contain_text("Right.")
        box = part(phone, "majorization.meet_by_hand", "form.box")
        expect(box.get_by_label("Python")).to_have_value(ENDLESS)


def test_the_readers_method_is_on_the_widget_and_its_errors_name_the_line(page, site):
    open_lesson(page, site, 10)
    name = "which_coupling.own_method"
    view = View(page.locator(".mec-widget").last)
    expect(view.entropy).to_have_text("2.552 bits")
    run_box(page, name, "def my_method(p, q):\n    return in_order(p, q)\nanswer = my_method")
    expect(view.entropy).to_have_text("1.904 bits")
    view.drag("Now: floor 1", 0.3)
    view.expect_coupling([0.3, 0.7], [40, 35, 25], method="comonotone")
    run_box(page, name, "x = 1\nx / 0")
    expect(part(page, name, ".output").first).to_contain_text("Line 2: x / 0")
    run_box(page, name, "import pandas")
    expect(part(page, name, ".output").first).to_contain_text("needs the package pandas")

    working = part(page, "which_coupling.dice", "form.box")
    page.locator("details", has=working).locator("summary").click()
    run_box(page, "which_coupling.dice", "answer = mec.entropy(now.probabilities) * 0 + 2 / 3")
    expect(part(page, "which_coupling.dice", "form.answer")).to_contain_text("Right.")


def test_work_that_the_site_of_release_2c3d12d_stored_is_found(phone, site):
    phone.goto((site / "index.html").as_uri())
    kept = {
        "tour.rain_cyclist": [6, 0, 4, 2],
        "tour.questions": {"text": "7/4", "isChecked": True},
        "tour.tidiest": [4, 0],
    }
    for name, work in kept.items():
        phone.evaluate(f"localStorage['mec-widget course: {name}'] = {json.dumps(work)!r}")
    open_lesson(phone, site, 1)
    expect(part(phone, "tour.rain_cyclist", ".widget").locator(VERDICT)).to_contain_text("Right.")
    expect(part(phone, "tour.questions", "form.answer")).to_contain_text("Right.")
    view = View(part(phone, "tour.tidiest", ".widget").locator(".mec-widget"))
    click_cells(view, [(2, 2), (0, 2)])
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")


@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_work_that_the_sites_of_a_release_stored_is_still_right(phone, site, release):
    live, plain = (IN_A_BROWSER[release][name] for name in ("site", "site without Python"))
    with server(site, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        for storage, numbers in ((live["storage"], live["lessons"]), (plain["storage"], [1])):
            hold(phone, url, storage)
            for lesson in map(LESSONS.get, numbers):
                exercises = len([*filter(exercise_in, lesson.read()["cells"])])
                expect_all_right(phone, f"{url}/{lesson.path.stem}.html", exercises)
