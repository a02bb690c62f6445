"""The course as a student meets it: in JupyterLab on a laptop, and as a site on a phone."""

import ast
import re

import numpy as np
import pytest
from playwright.sync_api import expect

from mec_widget.course.__main__ import main
from mec_widget.course.checking import verdict
from mec_widget.course.editions import all_lessons, as_text, exercise_in, has_tag, students_copy
from mec_widget.course.exercise import Number, find

from .hosts import TOKEN, offline_page
from .lab import Lab
from .student import (
    ALIVE,
    SAVED_WORK,
    VERDICT,
    board,
    click_cells,
    command,
    edit,
    exercise_cell,
    wait_for_lesson,
)
from .view import View

every_lesson = pytest.mark.parametrize("lesson", all_lessons(), ids=lambda each: each.path.stem)
OUTPUTS = """() => [...notebook.content.model.cells].map((cell) =>
    (cell.outputs?.toJSON() ?? []).flatMap((each) =>
        each.data ? Object.keys(each.data) : [each.name ?? each.output_type]))"""

# The size on the screen of each text in the charts that are in sight.
CHART_FONTS = """() => [...document.querySelectorAll(".chart text")]
    .filter((text) => text.getBoundingClientRect().width)
    .map((text) => parseFloat(getComputedStyle(text).fontSize)
        * text.ownerSVGElement.getScreenCTM().a)
"""


def type_marginals(view, marginals):
    fields = view.root.get_by_label(re.compile("^Probability of "))
    for field, value in zip(fields.all(), [each for one in marginals for each in one], strict=True):
        if field.is_editable():
            field.fill(str(value))
            field.press("Enter")
    for field, value in zip(fields.all(), [each for one in marginals for each in one], strict=True):
        expect(field).to_have_value(re.compile(rf"^0?{str(value).lstrip('0')}0*$"))


def choose_nothing(view, choices):
    assert not any(choices.values())
    for i in sorted(choices, reverse=True):
        while not view.root.get_by_text(f"i = {i}", exact=True).is_visible():
            edit(view, lambda: view.press("Next"))
        edit(view, view.root.get_by_role("button", name=re.compile("^no", re.I)).click)


def set_prices(view, prices):
    for side, own in zip(("row", "column"), prices, strict=True):
        for tenths, price in enumerate(own, 1):
            view.slider(f"The {side} price of 0.{tenths}").fill(str(price))
    expect(view.root.get_by_role("status")).to_contain_text("no table is below 2.10 bits")


HANDS = {
    "prices": set_prices,
    "moves": click_cells,
    "marginals": type_marginals,
    "choices": choose_nothing,
    "alpha": lambda view, alpha: edit(view, lambda: view.type("Value of the order", str(alpha))),
    "mix": lambda view, mix: edit(view, lambda: view.slider("Mix").fill(str(mix))),
}


@pytest.fixture(scope="module")
def laptop(browser, url, folder):
    page = offline_page(browser, 1366, 768)
    yield Lab(page, url, folder)
    page.context.close()


@pytest.fixture
def opened(laptop, folder, lesson):
    """The students' copy of one lesson, alone in a folder, after Run All Cells."""
    path = folder / lesson.name / lesson.path.name
    path.parent.mkdir()
    path.write_text(as_text(students_copy(lesson)), encoding="utf-8")
    laptop.page.errors.clear()
    laptop.open(f"{lesson.name}/{path.name}")
    laptop.command("notebook:run-all-cells")
    yield laptop
    laptop.page.evaluate("async () => { await notebook.sessionContext.shutdown(); }")
    laptop.page.evaluate("notebook.dispose()")


@every_lesson
def test_offline_every_picture_is_drawn_and_work_by_hand_is_marked_right(opened, lesson):
    page, figures = opened.page, 0
    sources = [cell for cell in lesson.read()["cells"] if not has_tag(cell, "site-only")]
    for index, kinds in enumerate(page.evaluate(OUTPUTS)[: len(sources)]):
        assert not {"error", "stderr"} & {*kinds}, sources[index]["source"]
        page.evaluate("(index) => notebook.content.scrollToItem(index, 'start')", index)
        cell = page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]:visible')
        if ".replay()" in sources[index]["source"]:
            cell.locator(".widget-play button").first.click()
            expect(cell.locator(".widget-html span[title]").nth(2)).to_be_visible(timeout=60_000)
        elif "price_board()" in sources[index]["source"]:
            view = View(cell.locator(".mec-price-board"))
            expect(view.root.get_by_role("status")).to_contain_text("no table is below")
        elif "SelectionSlider" in sources[index]["source"]:
            expect(cell.get_by_role("slider")).to_be_visible()
        elif any("widget-view" in kind for kind in kinds):
            view = View(cell.locator(ALIVE))
            expect(view.root.locator(".role-mark").first).to_be_attached(timeout=60_000)
            expect(view.alert).to_be_empty()
            figures += 1
        elif any("vegalite" in kind for kind in kinds):
            drawing = cell.locator(".vega-embed .marks")
            expect(drawing).to_be_visible(timeout=60_000)
            assert len(drawing.evaluate("(canvas) => canvas.toDataURL()")) > 5000
            figures += 1

        name = exercise_in(sources[index])
        if name and find(name).reads:
            trait, value = re.search(r"^\w+\.(\w+) = (.*)", sources[index]["source"], re.M).groups()
            view.root.scroll_into_view_if_needed()
            expect(view.root.locator(VERDICT)).to_contain_text("No answer yet.")
            HANDS[trait](view, ast.literal_eval(value))
            expect(view.root.locator(VERDICT)).to_contain_text("✓ Right.")
            opened.execute("")  # ipywidgets holds a price back until the last one has arrived
            page.evaluate("(index) => { notebook.content.activeCellIndex = index; }", index)
            opened.command("notebook:run-cell")
            expect(cell.locator(SAVED_WORK)).to_contain_text("in this cell gets the mark")
            source = page.evaluate("notebook.content.activeCell.model.sharedModel.source")
            assert f'check("{name}", answer, saved=' in source
    assert figures
    assert "Error" not in page.locator(".jp-Notebook:visible").inner_text().replace(
        "ImportError", ""
    )
    assert [error for error in page.errors if "blob:" in error] == []
    assert page.blocked == []


def test_after_a_restart_and_a_reload_without_saving_the_board_is_there(page, url, folder):
    """In a JupyterLab that was not started by --open, and so neither runs nor saves a lesson."""
    path = folder / "1-tour.ipynb"
    path.write_text(as_text(students_copy(all_lessons()[0])), encoding="utf-8")
    page.goto(f"{url}/lab/tree/{path.name}?token={TOKEN}&reset")
    wait_for_lesson(page, path.name)
    expect(page.locator(".jp-OutputArea-output")).to_have_count(0)
    command(page, "notebook:run-all-cells")
    click_cells(board(page, "ben_board"), [(1, 1), (0, 0), (2, 2), (0, 2)])
    expect(exercise_cell(page, "tour.tidiest", run=True).get_by_text("Ctrl+S")).to_be_visible()
    command(page, "docmanager:save")

    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    for _ in range(2):
        command(page, "notebook:run-all-cells")
    view = board(page, "ben_board")
    edit(view, lambda: view.press("Take back"))
    page.reload()
    wait_for_lesson(page, path.name)
    view = board(page, "ben_board")
    expect(view.root.locator(VERDICT)).to_contain_text("The table is not full.")
    expect(exercise_cell(page, "tour.tidiest")).to_contain_text("saved in this cell gets the mark")
    expect(page.locator(".jp-Notebook")).not_to_contain_text("Right.")
    click_cells(board(page, "ben_board"), [(0, 2)])
    expect(board(page, "ben_board").root.locator(VERDICT)).to_contain_text("Right.")
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    main([str(folder), "--html"])
    return folder


@pytest.fixture
def phone(browser, site):
    page = offline_page(browser, 360, 740, is_mobile=True, has_touch=True)
    page.goto((site / "index.html").as_uri())
    yield page
    page.context.close()
    assert (page.errors, page.blocked) == ([], [])


@every_lesson
def test_on_a_phone_the_site_fits_works_and_checks_numbers_as_python_does(phone, site, lesson):
    phone.get_by_role("link", name=lesson.title).click()
    expect(phone.get_by_role("heading", level=1)).to_contain_text(lesson.title)
    for widget in phone.locator("main > .widget").all():
        widget.scroll_into_view_if_needed()
        expect(widget.locator(f"{ALIVE} .role-mark").first).to_be_attached()
    assert phone.evaluate("document.documentElement.scrollWidth") == 360
    assert min(phone.evaluate(CHART_FONTS), default=12) >= 9
    assert not re.search(r"[&\\]", "".join(phone.locator("math").all_text_contents()))  # raw LaTeX
    for link in phone.locator("a[href]:not([href^=http])").all():
        assert (site / (link.get_attribute("download") or link.get_attribute("href"))).exists()
    expect(phone.locator(f".mec-widget {VERDICT}:visible")).to_have_count(0)
    assert not re.search("Solution|Run (the|All)|Shift.Enter", phone.locator("main").inner_text())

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
    table, number = (phone.locator(f'[name="tour.{key}"]') for key in ("tidiest", "questions"))
    for name in ("cloud, walk", "sun, bike"):
        table.get_by_title(name).tap()
    number.get_by_label("Your answer").fill("1,75")
    number.get_by_role("button").click()
    phone.reload()
    expect(number.get_by_label("Your answer")).to_have_value("1,75")
    expect(number.locator("output")).to_contain_text("Right.")
    for name in ("rain, bus", "sun, bus"):
        table.get_by_title(name).tap()
    expect(table.locator("output")).to_contain_text("Right.")
    number.get_by_label("Your answer").fill("3")
    expect(number.locator("output")).to_be_empty()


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


def test_no_chart_of_the_site_changes_colour_in_the_dark_theme(phone, site):
    """Charts are on white in both themes."""
    colours = """() => [...document.querySelectorAll(".chart :is(text, path, line)")]
        .map(getComputedStyle).map(({ fill, stroke, color }) => [fill, stroke, color])"""
    for path in (site / "index.html", *site.glob("[689]-*.html")):
        phone.goto(path.as_uri())
        phone.emulate_media(color_scheme="light")
        light = phone.evaluate(colours)
        phone.emulate_media(color_scheme="dark")
        assert light
        assert phone.evaluate(colours) == light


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
