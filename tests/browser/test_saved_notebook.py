"""Saved notebooks, and what nbconvert, Jupyter Book and marimo make of them."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import marimo
import nbconvert
import nbformat
import pytest
from playwright.sync_api import expect

import mec_widget as mec
from tests.support import ROOT, P, Q

from .hosts import TOKEN, refuse_quietly, serve_widget_manager
from .view import View, with_first

TEN = """
for _ in range(9):
    display(mec.MECWidget(alpha=math.inf, view="orders"))
"""


@pytest.fixture(scope="module")
def saved_notebook(shared_lab):
    """A chart and ten widgets, of which the first was dragged, saved by JupyterLab."""
    with shared_lab.another() as lab:
        view = View(lab.show())
        view.drag("X: 1", 0.7)
        view.expect_coupling(with_first(P, 0.7), Q)
        lab.run("mec.heatmap(w.coupling)")
        lab.run(TEN)
        expect(lab.page.locator(".mec-widget[data-revision]")).to_have_count(10)
        lab.save()
    return lab.path


def test_ten_widgets_save_as_strict_json_in_under_2_mb_each_with_its_still(saved_notebook):
    notebook = json.loads(saved_notebook.read_text(), parse_constant=pytest.fail)
    assert 800_000 < saved_notebook.stat().st_size < 2_000_000
    outputs = [output["data"] for cell in notebook["cells"] for output in cell["outputs"]]
    assert sum({"image/png", "text/html"} <= set(each) for each in outputs) == 10


def shows_the_last_state(page, notice):
    view = View(page.locator(".mec-widget").first)
    expect(view.root).to_contain_text(notice, timeout=60_000)
    view.expect_coupling(with_first(P, 0.7), Q)
    expect(view.slider("X: 1")).to_be_disabled()
    return view


def is_a_still_copy(page):
    view = shows_the_last_state(page, "A still copy")
    expect(page.locator("body")).not_to_contain_text("Run the cell again")
    view.root.locator('.mw-heatmap [aria-label$="probability 0.44"]').hover(force=True)
    expect(view.root.get_by_role("tooltip")).to_contain_text("0.44")


def test_a_reopened_notebook_shows_the_last_state(page, url, saved_notebook):
    page.goto(f"{url}/lab/tree/{saved_notebook.name}?token={TOKEN}&reset")
    shows_the_last_state(page, "Run the cell again")


def open_export(page, notebook, folder):
    html, _ = nbconvert.HTMLExporter().from_notebook_node(notebook)
    (folder / "export.html").write_text(html, encoding="utf-8")
    refuse_quietly(page, "mathjax|mermaid")
    page.goto((folder / "export.html").as_uri())


def test_an_export_by_nbconvert_shows_the_last_state(page, saved_notebook, tmp_path):
    serve_widget_manager(page)
    open_export(page, nbformat.read(saved_notebook, 4), tmp_path)
    is_a_still_copy(page)


def test_an_export_without_the_widgets_state_shows_stills_offline(page, saved_notebook, tmp_path):
    notebook = nbformat.read(saved_notebook, 4)
    del notebook.metadata["widgets"]
    refuse_quietly(page, "require")
    open_export(page, notebook, tmp_path)
    expect(page.get_by_text("Joint entropy 2.696 bits")).to_be_visible()
    widths = page.locator(".jp-OutputArea img").evaluate_all("all => all.map((each) => each.width)")
    assert len(widths) == 11
    assert min(widths) > 200


def test_a_jupyter_book_shows_a_notebook_and_frames_a_saved_page(page, saved_notebook, tmp_path):
    """Built as docs/pages.md says. Jupyter Book 2 and Quarto need more than PyPI to run."""
    manual = (ROOT / "docs/pages.md").read_text(encoding="utf-8")
    [frame] = re.findall(r"^<iframe .*_static.*$", manual, re.MULTILINE)
    (tmp_path / "_static").mkdir()
    mec.MECWidget(views=[]).save(tmp_path / "_static/coupling.html")
    shutil.copy(saved_notebook, tmp_path / "lecture.ipynb")
    (tmp_path / "index.md").write_text(f"# Couplings\n\n{frame}\n")
    (tmp_path / "_toc.yml").write_text(
        "{format: jb-book, root: index, chapters: [{file: lecture, title: Lecture}]}"
    )
    (tmp_path / "_config.yml").write_text("execute: {execute_notebooks: 'off'}")
    # In an environment of its own, as it holds Sphinx and much else at older versions.
    tool = sys.executable, "-m", "uv", "tool", "run", "--python", sys.executable
    build = "--from", "jupyter-book<2", "jupyter-book", "build", "--quiet", tmp_path
    subprocess.run([*tool, *build], check=True, env={**os.environ, "UV_SYSTEM_CERTS": "1"})

    serve_widget_manager(page)
    page.goto((tmp_path / "_build/html/index.html").as_uri())
    view = View(page.frame_locator("iframe").locator(".mec-widget"))
    view.named("Method").select_option(label="Greedy")
    view.expect_coupling(P, Q, method="greedy")
    lecture = tmp_path / "_build/html/lecture.html"  # whose hash is of the CDN's require.js
    lecture.write_bytes(re.sub(rb' integrity="[^"]*"', b"", lecture.read_bytes()))
    page.goto(lecture.as_uri())
    is_a_still_copy(page)


MARIMO = """
import marimo
app = marimo.App()

@app.cell
def _():
    import mec_widget as mec
    mec.MECWidget({p}, {q})
"""


def test_an_export_by_marimo_shows_its_state(page, tmp_path):
    p = [float(mass) for mass in with_first(P, 0.7)]
    (tmp_path / "lecture.py").write_text(MARIMO.format(p=p, q=Q))
    export = "-m", "marimo", "export", "html", "lecture.py", "-o", "export.html"
    environment = {**os.environ, "MARIMO_SKIP_UPDATE_CHECK": "1"}
    subprocess.run([sys.executable, *export], cwd=tmp_path, env=environment, check=True)
    local = Path(marimo.__file__).parent / "_static"  # in place of its CDN
    page.route(
        re.compile("@marimo-team/frontend"),
        lambda route: route.fulfill(path=local / route.request.url.partition("/dist/")[2]),
    )
    page.goto((tmp_path / "export.html").as_uri())
    is_a_still_copy(page)
