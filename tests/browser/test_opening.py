"""`--open`: a lesson runs as it is opened, if its code is the student's own, and is not written."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.support import ROOT

from .hosts import until
from .student import (
    ALIVE,
    VERDICT,
    board,
    cell_with,
    click_cells,
    command,
    demo,
    edit,
    exercise_cell,
    open_lesson,
    wait_for_lesson,
)
from .view import View

NOT_STARTED = ".mec-not-started:visible"
FIGURE = "from IPython.display import SVG; SVG('<svg><circle r=\"9\"/></svg>')"
ENDLESS = "open('looping', 'w').close()\nwhile True: pass"
# The file is written, but the page does not hear of it until `answerSaves()` is called.
SLOW_SERVER = """() => {
    const { contents } = jupyterapp.serviceManager;
    const save = contents.save.bind(contents);
    const allowed = new Promise((resume) => { window.answerSaves = resume; });
    contents.save = (...given) => save(...given).finally(() => {
        window.isWritten = true;
        return allowed;
    });
}"""

# After an error a kernel aborts requests for a moment. On a busy machine that can be long.
SLOW_KERNEL = """
from IPython import get_ipython
kernel = get_ipython().kernel
resume, loop = kernel._post_dummy_stop_aborting_message, kernel.shell_channel_thread.io_loop
kernel._post_dummy_stop_aborting_message = lambda subshell: loop.call_later(1, resume, subshell)
"""


def add_cell(page, above, code, run):
    cell_with(page, above)
    command(page, "notebook:insert-cell-above")
    command(page, "notebook:enter-edit-mode")
    expect(page.locator(".jp-mod-active .cm-focused")).to_be_visible()
    page.keyboard.insert_text(code)
    if run:
        command(page, "notebook:run-cell")


def add_to_file(path, code):
    """As when a lesson comes back from somebody else."""
    notebook = nbformat.read(path, 4)
    cell = next(each for each in notebook.cells if each.cell_type == "code")
    cell.source += f"\n{code}"
    nbformat.write(notebook, path)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*.ipynb")}


@pytest.mark.extended
def test_a_lesson_left_halfway_is_all_there_when_the_server_starts_again(browser, tmp_path):
    folder = tmp_path / "course"
    with demo(browser, tmp_path) as page:
        view = View(page.locator(ALIVE).first)
        expect(view.entropy).to_have_text("2.971 bits")
        for part in (view.slider("Mix"), view.entropy, view.root.locator(".mw-heatmap")):
            expect(part).to_be_in_viewport(ratio=1)
        view.slider("Mix").press("Home")
        expect(view.entropy).to_have_text("1.485 bits")
        expect(page.locator(".Toastify__toast")).to_have_count(0)

        click_cells(board(page, "ada_board"), [(2, 0), (0, 0), (1, 1), (0, 2)])
        cell = exercise_cell(page, "tour.rain_cyclist", run=True)
        expect(cell).to_contain_text("saved in this cell gets the mark")
        expect(cell.get_by_text("Ctrl+S")).to_be_hidden()
        page.evaluate(SLOW_SERVER)  # saves that overlap must not ask whether to overwrite the file
        add_cell(page, "tour.questions", FIGURE, run=True)
        page.wait_for_function("window.isWritten")
        add_cell(page, "tour.questions", "import failing", run=True)
        page.keyboard.press("Control+s")
        add_cell(page, "tour.questions", "print('not run', 'yet')", run=False)
        page.evaluate("answerSaves()")
        cell_with(page, "tour.questions").locator(".cm-line").first.click()
        page.keyboard.press("End")
        page.keyboard.press("Shift+Home")
        page.keyboard.type("answer = abs(2)")
        expect(exercise_cell(page, "tour.questions", run=True)).to_contain_text("✗ Not yet.")
        until(lambda: "all four were" in (folder / "1-tour.ipynb").read_text())  # with no Ctrl+S
        add_cell(page, "tour.questions", ENDLESS, run=False)
        page.keyboard.press("Control+Enter")
        until((folder / "looping").exists)
        command(page, "notebook:interrupt-kernel")
        until(lambda: "KeyboardInterrupt" in (folder / "1-tour.ipynb").read_text())
        (folder / "looping").unlink()
        click_cells(board(page, "ben_board"), [(1, 1), (0, 0)])  # neither checked nor saved

        open_lesson(page, "5-orders.ipynb")
        dial = board(page, "dial")
        edit(dial, lambda: dial.type("Value of the order", "1.15"))

    left = contents(folder)
    assert b"image/svg+xml" in left[folder / "1-tour.ipynb"]
    (folder / "failing.py").write_text(f"{SLOW_KERNEL}1 / 0")
    with demo(browser, tmp_path) as page:
        board(page, "ben_board")  # so all that is above it has run
        assert not (folder / "looping").exists()
        expect(board(page, "ada_board").root.locator(VERDICT)).to_contain_text("✓ Right.")
        expect(cell_with(page, "SVG").locator("img")).to_be_visible()
        expect(cell_with(page, "import failing")).to_contain_text("ZeroDivisionError")
        expect(cell_with(page, "not run")).to_contain_text("not run yet")
        expect(exercise_cell(page, "tour.questions")).to_contain_text("all four were equally")
        view = board(page, "ben_board")
        expect(view.root.locator(VERDICT)).to_contain_text("The table is not full.")
        click_cells(view, [(2, 2), (0, 2)])
        expect(view.root.locator(VERDICT)).to_contain_text("✓ Right.")

        open_lesson(page, "5-orders.ipynb")
        dial = board(page, "dial")
        expect(dial.named("Value of the order")).to_have_value("1.15")
        expect(dial.root.locator(VERDICT)).to_contain_text("✓ Right.")
        # Opening found work that the cell lacks, and leaves nothing for autosave to write.
        expect(exercise_cell(page, "orders.jump")).to_contain_text("Nothing is saved in this cell")
        expect(exercise_cell(page, "orders.jump")).not_to_contain_text("saved=")
        until(lambda: not page.evaluate("jupyterapp.shell.currentWidget.model.dirty"))

        page.reload()
        wait_for_lesson(page, "5-orders.ipynb")
        expect(board(page, "dial").root.locator(VERDICT)).to_contain_text("✓ Right.")
    assert contents(folder) == left


def test_code_from_elsewhere_runs_only_when_asked_for(browser, tmp_path):
    """The lesson was worked under an earlier release, and has a line of somebody else's."""
    folder, name = tmp_path / "course", "7-beyond.ipynb"
    folder.mkdir()
    (folder / name).write_bytes((ROOT / f"tests/course/released/{name}.txt").read_bytes())
    add_to_file(folder / name, "open('first', 'w').close()")

    def reopened(page):
        command(page, "docmanager:save")  # so that no save is still under way
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")
        open_lesson(page, name)
        return page.locator(NOT_STARTED)

    with demo(browser, tmp_path) as page:
        open_lesson(page, name)
        expect(page.locator(NOT_STARTED)).to_contain_text("Run All Cells")
        add_cell(page, "# Set-up", "1 + 1", run=True)
        until(lambda: "1 + 1" in (folder / name).read_text())
        expect(reopened(page)).to_be_visible()
        assert not (folder / "first").exists()

        command(page, "notebook:run-all-cells")
        expect(page.locator(NOT_STARTED)).to_have_count(0)
        until(lambda: "mec-verdict" in (folder / name).read_text())
        (folder / "first").unlink()
        reopened(page)
        expect(board(page, "seating").entropy).to_have_text("1.959 bits")
        expect(exercise_cell(page, "beyond.seating")).to_contain_text("✓ Right.")
        assert (folder / "first").exists()

        # The file is replaced while it is open, and then read again and saved.
        add_to_file(folder / name, "open('second', 'w').close()")
        page.evaluate("jupyterapp.shell.currentWidget.context.revert()")
        expect(reopened(page)).to_be_visible()
        assert not (folder / "second").exists()
