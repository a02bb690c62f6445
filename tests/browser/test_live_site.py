"""`--html --live`: every lesson is finished on its page, from a folder and with no network."""

import ast
import csv
import json
import re

import nbformat
import pytest
from playwright.sync_api import expect
from scipy import stats

from mec_widget.course import random_marginals
from mec_widget.course.__main__ import main
from mec_widget.course.editions import SOLUTION, all_lessons, exercise_in
from mec_widget.course.exercise import Number, find
from tests.course.test_nbgrader import nbgrader
from tests.releases.surface import IN_A_BROWSER
from tests.support import ROOT

from .hosts import offline_page, server
from .student import VERDICT, click_cells
from .test_course import HANDS
from .view import View

LESSONS = {lesson.number: lesson for lesson in all_lessons()}
ENDLESS = "while True:\n    pass\nanswer = [0.5, 0.25, 0.15, 0.1]"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    main([str(folder), "--html", "--live"])
    return folder


@pytest.fixture
def phone(browser):
    page = offline_page(browser, 360, 740, is_mobile=True, has_touch=True)
    yield page
    page.context.close()
    assert (page.errors, page.blocked) == ([], [])


def ready(page):
    expect(page.locator("body")).to_have_attribute("data-python", "ready", timeout=240_000)


def open_lesson(page, site, number):
    page.goto((site / f"{LESSONS[number].path.stem}.html").as_uri())
    ready(page)


def described(page):
    return json.loads(page.locator("#cells").text_content())


def part(page, exercise, selector):
    names = [cell["name"] for cell in described(page) if cell["exercise"] == exercise]
    return page.locator(", ".join(f'{selector}[data-cell="{name}"]' for name in names))


def run_box(page, exercise, code):
    box = part(page, exercise, "form.box")
    box.get_by_label("Python").fill(code)
    box.get_by_label("Python").press("Shift+Enter")


def solve(page, cell):
    """As a reader would, from the cell's solution. Returns where the verdict is."""
    name, solution = exercise_in(cell), SOLUTION.search(cell["source"])[1]
    exercise = find(name)
    if exercise.reads:
        root = part(page, name, ".widget").locator(".mec-widget").or_(page.locator("#price-board"))
        work = ast.literal_eval(re.search(rf"\.{exercise.reads} = (.*)", solution)[1])
        HANDS[exercise.reads](View(root), work)
        return root.locator(VERDICT)
    if isinstance(exercise.judge, Number):
        form = part(page, name, "form.answer")
        form.get_by_label("Your answer").fill(f"{exercise.judge.value:.3f}")
        form.get_by_role("button").click()
        return form.locator("output")
    run_box(page, name, SOLUTION.sub(r"\1", cell["source"]).rpartition("\ncheck(")[0])
    return part(page, name, "output")


@pytest.fixture(scope="module")
def handed_in(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking") / "teacher/submitted/reader/couplings"
    folder.mkdir(parents=True)
    return folder


@pytest.mark.parametrize("number", LESSONS)
def test_on_a_phone_every_widget_is_live_and_every_exercise_can_be_solved(
    phone, site, handed_in, number
):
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
    download.value.save_as(handed_in / download.value.suggested_filename)


def test_nbgrader_gives_the_downloaded_notebooks_every_mark(handed_in):
    """Those of the test above. These four have every kind of exercise."""
    teacher, lessons = handed_in.parents[2], [LESSONS[number] for number in (1, 3, 8, 10)]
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


def hold(page, url, storage):
    page.goto(f"{url}/index.html")
    page.evaluate("(held) => { localStorage.clear(); Object.assign(localStorage, held); }", storage)


def expect_all_right(page, address, exercises):
    page.goto(address)
    ready(page)
    verdicts = page.locator(f"output[data-verdict], {VERDICT}")
    expect(verdicts.filter(has_text="Right.")).to_have_count(exercises)


@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_work_that_the_sites_of_a_release_stored_is_still_right(phone, site, release):
    live, plain = (IN_A_BROWSER[release][name] for name in ("site", "site without Python"))
    with server(site, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        for storage, numbers in ((live["storage"], live["lessons"]), (plain["storage"], [1])):
            hold(phone, url, storage)
            for lesson in map(LESSONS.get, numbers):
                exercises = len([*filter(exercise_in, lesson.read()["cells"])])
                expect_all_right(phone, f"{url}/{lesson.path.stem}.html", exercises)


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    main([str(folder), "--from", str(ROOT / "examples/homework"), "--html", "--live"])
    return folder


@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_the_id_and_the_homework_that_a_release_stored_are_found(phone, homework, release):
    with server(homework, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        hold(phone, url, IN_A_BROWSER[release]["homework"]["storage"])
        expect_all_right(phone, f"{url}/homework-1.html", 5)


def test_a_lecturers_homework_has_the_numbers_and_the_work_of_the_id_that_is_typed(phone, homework):
    phone.goto((homework / "homework-1.html").as_uri())
    assert "s1234567" not in phone.content()
    ready(phone)
    form = part(phone, "hw1.entropy", "form.answer")
    view = View(part(phone, "hw1.best", ".widget").locator(".mec-widget"))

    def answer(seed):
        form.get_by_label("Your answer").fill(
            f"{stats.entropy(random_marginals(3, 4, seed=seed)[1].probabilities, base=2):.3f}"
        )
        form.get_by_role("button").click()

    def become(student):
        phone.get_by_label("Your ID").fill(student)
        with phone.expect_navigation():
            phone.get_by_role("button", name="Use it").click()
        ready(phone)

    answer("")
    expect(form).to_contain_text("only an example")
    become("S123 4567")
    answer("s1234567")
    expect(form).to_contain_text("Right.")
    click_cells(view, [(1, 2), (0, 0), (2, 2), (2, 3), (0, 1), (2, 1)])
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")

    become("another")
    expect(form.get_by_label("Your answer")).to_be_empty()
    expect(view.root.locator(VERDICT)).to_contain_text("No answer yet.")
    answer("s1234567")
    expect(form).to_contain_text("Not yet.")

    become("s1234567")
    expect(form).to_contain_text("Right.")
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Notebook with your work").click()
    notebook = nbformat.read(download.value.path(), 4)
    code = "\n".join(cell.source for cell in notebook.cells)
    assert re.search("student_id = .s1234567.", code)
    assert "saved={'s1234567': [[1, 2], [0, 0]," in code
