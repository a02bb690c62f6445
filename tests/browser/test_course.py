"""The course as a student meets it: in JupyterLab on a laptop."""

import ast
import re

import pytest
from playwright.sync_api import expect

from mec_widget.course.authoring.editions import as_text, students_copy
from mec_widget.course.authoring.lesson import all_lessons, exercise_in, has_tag
from tests.course.running import find
from tests.support import extended_but

from .hosts import TOKEN
from .student import (
    ALIVE,
    HANDS,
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

LESSONS = all_lessons()
OUTPUTS = """() => [...notebook.content.model.cells].map((cell) =>
    (cell.outputs?.toJSON() ?? []).flatMap((each) =>
        each.data ? Object.keys(each.data) : [each.name ?? each.output_type]))"""


@pytest.fixture
def opened(lab, folder, lesson):
    """The students' copy of one lesson, alone in a folder, after Run All Cells."""
    path = folder / lesson.name / lesson.path.name
    path.parent.mkdir()
    path.write_text(as_text(students_copy(lesson)), encoding="utf-8")
    lab.open(f"{lesson.name}/{path.name}")
    lab.command("notebook:run-all-cells")
    yield lab
    lab.page.evaluate("async () => { await notebook.sessionContext.shutdown(); }")
    lab.page.evaluate("notebook.dispose()")
    lab.open(lab.path.name)


@pytest.mark.parametrize(
    "lesson", extended_but(LESSONS[:1], LESSONS), ids=lambda each: each.path.stem
)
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


@pytest.mark.extended
def test_after_a_restart_and_a_reload_without_saving_the_board_is_there(page, url, folder):
    """In a JupyterLab that was not started by --open, and so neither runs nor saves a lesson."""
    path = folder / "1-tour.ipynb"
    path.write_text(as_text(students_copy(LESSONS[0])), encoding="utf-8")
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
