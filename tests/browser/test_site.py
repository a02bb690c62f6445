"""`--html`: the course as a site without Python, on a phone."""

import ast
import functools
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from mec_widget.course import __main__ as command
from mec_widget.course.authoring.lesson import all_lessons, exercise_in
from mec_widget.course.exercises.exercise import Number
from tests.course.running import find, verdict
from tests.support import extended_but

from .hosts import accessibility_faults
from .student import ALIVE, VERDICT
from .view import View

LESSONS = {lesson.number: lesson for lesson in all_lessons()}
NEEDS_PYTHON = {
    2: ["Exercise 3, for the notebook", "This needs Python"],
    3: ["Exercise 1, for the notebook"],
}

# The size on the screen of each text in the charts that are in sight.
CHART_FONTS = """() => [...document.querySelectorAll(".chart text")]
    .filter((text) => text.getBoundingClientRect().width)
    .map((text) => parseFloat(getComputedStyle(text).fontSize)
        * text.ownerSVGElement.getScreenCTM().a)
"""


@pytest.fixture(scope="module")
def site_of(tmp_path_factory):
    """Builds a site of one lesson when a test first asks for it."""

    @functools.cache
    def site_of(number):
        folder = tmp_path_factory.mktemp("site")
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(command, "all_lessons", lambda: [LESSONS[number]])
            command.main([str(folder), "--html"])
        return folder

    return site_of


@pytest.fixture
def site(site_of, number):
    return site_of(number)


@pytest.fixture
def number():
    """The lesson on the site, unless a test names another."""
    return 1


@pytest.fixture
def phone(phone, site):
    phone.goto((site / "index.html").as_uri())
    return phone


@pytest.mark.parametrize("number", extended_but([1], LESSONS))
def test_on_a_phone_the_site_fits_works_and_checks_numbers_as_python_does(phone, site, number):
    lesson = LESSONS[number]
    phone.get_by_role("link", name=lesson.title).click()
    expect(phone.get_by_role("heading", level=1)).to_contain_text(lesson.title)
    for widget in phone.locator("main > .widget").all():
        widget.scroll_into_view_if_needed()
        expect(widget.locator(f"{ALIVE} .role-mark").first).to_be_attached()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    assert accessibility_faults(phone.locator("html")) == []
    assert min(phone.evaluate(CHART_FONTS), default=12) >= 9
    assert not re.search(r"[&\\]", "".join(phone.locator("math").all_text_contents()))  # raw LaTeX
    for link in phone.locator("a[href]:not([href^=http])").all():
        assert (site / (link.get_attribute("download") or link.get_attribute("href"))).exists()
    expect(phone.locator(f".mec-widget {VERDICT}:visible")).to_have_count(0)
    assert not re.search("Solution|Run (the|All)|Shift.Enter", phone.locator("main").inner_text())
    html = (site / f"{lesson.path.stem}.html").read_text(encoding="utf-8").partition("<footer>")[0]
    assert [words for words in NEEDS_PYTHON.get(number, ()) if words not in html] == []
    assert not re.search("Drag any bars|import math|takes a list|takes any other", html)

    for name in filter(None, map(exercise_in, lesson.read()["cells"])):
        exercise = find(name)
        if isinstance(exercise.judge, Number):
            form = phone.locator(f'form[name="{name}"]')
            for answer in (exercise.judge.value, exercise.wrong[0][0], 12345):
                form.get_by_label("Your answer").fill(str(answer))
                form.get_by_role("button").click()
                expect(form.locator("output")).to_have_text(str(verdict(name, answer)))

    for cell in filter(exercise_in, lesson.read()["cells"]):
        if moves := re.search(r"\.moves = (.*)", cell["source"]):
            form = phone.locator(f'form[name="{exercise_in(cell)}"]')
            for row, column in ast.literal_eval(moves[1]):
                expect(form.locator("output")).to_be_empty()
                form.get_by_role("row").nth(row + 1).get_by_role("button").nth(column).tap()
            expect(form.locator("output")).to_contain_text("Right.")


def test_the_index_has_a_picture_that_a_phone_can_read(phone):
    expect(phone.locator("figure svg:visible")).to_be_in_viewport()
    assert min(phone.evaluate(CHART_FONTS)) >= 9


def test_a_table_on_the_site_can_be_wrong_and_taken_back(phone):
    phone.get_by_role("link").first.click()
    form = phone.locator('form[name="tour.rain_cyclist"]')
    for name in ("sun, bike", "rain, bike", "cloud, walk", "rain, bus"):  # the second is full
        form.get_by_title(name).tap(force=True)
    expect(form.locator("output")).to_have_text(
        str(verdict("tour.rain_cyclist", np.diag([5, 3, 2])))
    )
    form.get_by_role("button", name="Take back").tap()
    expect(form.locator("td button")).to_have_text(["0.50", *[""] * 3, "0.30", *[""] * 4])
    form.get_by_role("button", name="Start again").tap()
    expect(form.locator("th small")).to_have_text(["0.50", "0.30", "0.20"] * 2)


def test_the_site_keeps_answers_and_tables_across_a_reload(phone):
    phone.get_by_role("link").first.click()
    table, form = (phone.locator(f'[name="tour.{key}"]') for key in ("tidiest", "questions"))
    for name in ("cloud, walk", "sun, bike"):
        table.get_by_title(name).tap()
    form.get_by_label("Your answer").fill("1,75")
    form.get_by_role("button").click()
    phone.reload()
    expect(form.get_by_label("Your answer")).to_have_value("1,75")
    expect(form.locator("output")).to_contain_text("Right.")
    for name in ("rain, bus", "sun, bus"):
        table.get_by_title(name).tap()
    expect(table.locator("output")).to_contain_text("Right.")
    form.get_by_label("Your answer").fill("3")
    expect(form.locator("output")).to_be_empty()


@pytest.mark.extended
@pytest.mark.parametrize("number", [9])
def test_the_site_takes_a_share_in_any_usual_form(phone, site):
    phone.goto((site / "9-hidden-message.html").as_uri())
    form = phone.locator('form[name="hidden_message.no_key"]')
    right = dict.fromkeys(("5%", "5 %", "0,05", "1/20", "5 percent"), "Right.")
    right["5"] = "not a percentage"
    for typed, words in (right | dict.fromkeys(("%", "5%%", "1/", "1/0"), "one number")).items():
        form.get_by_label("Your answer").fill(typed)
        form.get_by_role("button").click()
        expect(form.locator("output")).to_contain_text(words)


def test_the_site_takes_a_unit_and_a_mixed_number(phone):
    phone.get_by_role("link").first.click()
    form = phone.locator('form[name="tour.questions"]')
    right = dict.fromkeys(("1.75 bits", "1,75bit", "1 3/4", "1 3/4 Bits", "1¾"), "Right.")
    unread = dict.fromkeys(("bits", "1 3", "1 3/0", "1.75 nats"), "one number")
    for typed, words in (right | unread | {"-1 3/4": "Check the sign"}).items():
        form.get_by_label("Your answer").fill(typed)
        form.get_by_role("button").click()
        expect(form.locator("output")).to_contain_text(words)


def test_from_a_folder_the_notebook_is_downloaded(phone, site):
    phone.get_by_role("link").first.click()
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Notebook", exact=True).click()
    assert download.value.suggested_filename == "1-tour.ipynb"
    assert download.value.path().read_bytes() == (site / "1-tour.ipynb").read_bytes()


@pytest.mark.extended
@pytest.mark.parametrize("number", [6, 8, 9])
def test_no_chart_of_the_site_changes_colour_in_the_dark_theme(phone, site):
    """Charts are on white in both themes."""
    colours = """() => [...document.querySelectorAll(".chart :is(text, path, line)")]
        .map(getComputedStyle).map(({ fill, stroke, color }) => [fill, stroke, color])"""
    for path in site.glob("*.html"):
        phone.goto(path.as_uri())
        phone.emulate_media(color_scheme="light")
        light = phone.evaluate(colours)
        phone.emulate_media(color_scheme="dark")
        assert light
        assert phone.evaluate(colours) == light


@pytest.mark.extended
@pytest.mark.parametrize("number", [8])
def test_on_the_site_prove_has_been_pressed_and_the_prices_can_be_moved(phone, site):
    phone.goto((site / "8-proofs.html").as_uri())
    expect(phone.locator(ALIVE).first).to_contain_text("price bound")
    phone.get_by_role("slider", name="The column price of 0.4").fill("0.3")
    expect(phone.locator(".mec-price-board")).to_contain_text("no table is below 0.75 bits")
    expect(phone.locator("main")).not_to_contain_text("cannot make those changes")


def test_mix_works_on_the_site(phone):
    phone.get_by_role("link").first.click()
    view = View(phone.locator(ALIVE).first)
    expect(view.entropy).to_have_text("2.971 bits")
    view.slider("Mix").press("Home")
    expect(view.entropy).to_have_text("1.485 bits")
