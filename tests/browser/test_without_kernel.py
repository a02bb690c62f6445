"""Saved pages, saved notebooks and nbconvert's exports."""

import json

import nbconvert
import nbformat
import pytest
from playwright.sync_api import expect

import mec_widget as mec
from tests.support import AWKWARD_LABELS, P, Q

from .hosts import TOKEN, offline_page, serve_widget_manager
from .lab import Lab
from .view import View, with_first


def test_a_saved_page_needs_no_network_and_keeps_its_views_and_steps(page, tmp_path):
    w = mec.MECWidget(mec.Marginal(P, AWKWARD_LABELS[2:8], "<!--<script>"), Q, choices={3: []})
    w.save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    view = View(page.locator(".mec-widget"))
    view.expect_coupling(P, Q)
    expect(view.root).to_contain_text("editing needs Python")
    for control in (view.slider("<!--<script>: </script>"), view.named("Method")):
        expect(control).to_be_disabled()
    view.root.locator('.mec-heatmap [aria-label$="probability 0.05"]').hover(force=True)
    expect(view.root.get_by_role("tooltip")).to_contain_text("<unk> Y: 4")
    view.press("Compare")
    expect(view.mark("Exact\nentropy 2.445623")).to_be_visible()
    view.press("Steps")
    for _ in range(4):
        view.press("Next")
    expect(view.caption).to_contain_text("0.15 stays and 0.03 moves")
    assert (page.errors, page.blocked) == ([], [])


@pytest.fixture(scope="module")
def saved_notebook(browser, url, folder):
    """Ten widgets, of which the last was dragged, saved by JupyterLab with their state."""
    lab = Lab(offline_page(browser), url, folder)
    lab.run("hidden = [mec.MECWidget(alpha=math.inf, view='orders') for _ in range(9)]")
    view = View(lab.show())
    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q)
    lab.command("docmanager:save")
    for _ in range(100):
        if "widget-state" in lab.path.read_text():
            break
        lab.page.wait_for_timeout(100)
    lab.page.evaluate("notebook.sessionContext.shutdown()")
    lab.page.context.close()
    return lab.path


def test_the_saved_state_is_small_strict_json_with_a_picture_beside_it(saved_notebook):
    notebook = json.loads(saved_notebook.read_text(), parse_constant=pytest.fail)
    assert 800_000 < len(json.dumps(notebook["metadata"]["widgets"])) < 2_000_000
    assert "image/png" in notebook["cells"][-1]["outputs"][0]["data"]


def shows_the_last_state(page):
    view = View(page.locator(".mec-widget"))
    expect(view.root).to_contain_text("Disconnected", timeout=90_000)
    view.expect_coupling(with_first(P, 0.7), Q)
    expect(view.slider("X: 1")).to_be_disabled()


def test_a_reopened_notebook_shows_the_last_state(page, url, saved_notebook):
    page.goto(f"{url}/lab/tree/{saved_notebook.name}?token={TOKEN}&reset")
    shows_the_last_state(page)


def test_an_export_by_nbconvert_shows_the_last_state(page, saved_notebook, tmp_path):
    html, _ = nbconvert.HTMLExporter().from_notebook_node(nbformat.read(saved_notebook, 4))
    (tmp_path / "export.html").write_text(html)
    serve_widget_manager(page)
    page.goto((tmp_path / "export.html").as_uri())
    shows_the_last_state(page)
