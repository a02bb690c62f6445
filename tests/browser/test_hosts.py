"""The main job in Notebook 7, Voilà and marimo. The other files test JupyterLab."""

from playwright.sync_api import expect

from tests.support import P, Q

from .hosts import jupyter, refuse_quietly, server
from .lab import Lab, write_notebook
from .view import View, with_first

MARIMO = """
import marimo
app = marimo.App()

@app.cell
def _():
    import marimo as mo, mec_widget as mec
    again = mo.ui.button(value=0, on_click=lambda runs: runs + 1, label="Run again")
    again
    return again, mec, mo

@app.cell
def _(again, mec):
    first = mec.MECWidget(names=["X", f"Run {again.value}" if again.value else "Y"])
    first
    return (first,)

@app.cell
def _(mec, mo):
    second = mo.ui.anywidget(mec.MECWidget())
    second
    return (second,)

@app.cell
def _(mo, second):
    mo.md(f"It begins with {second.marginals[0][0]:.2f}.")
"""


def does_the_main_job(root):
    expect(root).to_be_visible(timeout=90_000)
    view = View(root)
    view.expect_coupling(P, Q)
    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q)
    view.slider("X: 1").press("ArrowLeft")
    view.expect_coupling(with_first(P, 0.69), Q)
    view.type("Probability of X: 1", "lots")
    expect(view.alert).to_contain_text("not a number")
    view.press("Compare")
    expect(view.mark("Exact\nentropy")).to_be_visible()
    view.press("Compare")
    assert view.slider("X: 1").bounding_box()["height"] > 10  # the style sheet arrived


def test_notebook_7(page, tmp_path):
    with jupyter(tmp_path, "notebook") as url:
        root = Lab(page, url, tmp_path, route="notebooks").show()
        does_the_main_job(root)
        for key in ("b", "Shift+Enter"):  # only the second may reach the notebook, and add a cell
            View(root).slider("X: 1").press(key)
        expect(page.locator(".jp-Cell")).to_have_count(3)
        assert page.evaluate("notebook.content.activeCellIndex") == 2


def test_voila(page, tmp_path):
    path = write_notebook(tmp_path, "import mec_widget as mec; mec.MECWidget()")
    options = ("--no-browser", "--Voila.ip=127.0.0.1", "--port={port}")
    with server(tmp_path, "voila", path.name, *options) as url:
        refuse_quietly(page, "fontawesome")
        page.goto(url)
        does_the_main_job(page.locator(".mec-widget"))
    expect(page.locator(".mec-widget")).to_contain_text("the server cannot be reached")


def test_marimo_reruns_dependent_cells_and_may_rerun_the_one_that_sent_the_shared_code(
    page, tmp_path
):
    (tmp_path / "lecture.py").write_text(MARIMO)
    options = ("--headless", "--host=127.0.0.1", "--port={port}")
    with server(tmp_path, "marimo", "run", "lecture.py", *options) as url:
        page.goto(url)
        first, second = (page.locator(".mec-widget").nth(i) for i in (0, 1))
        does_the_main_job(first)
        page.get_by_role("button", name="Run again").click()
        expect(View(first).slider("Run 1: 1")).to_be_visible()
        does_the_main_job(first)
        does_the_main_job(second)
        expect(page.get_by_text("It begins with 0.69.")).to_be_visible()
