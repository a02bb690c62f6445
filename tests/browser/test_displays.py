"""A saved page from right to left, in forced colours, on paper, and to a screen reader."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import mec_widget as mec

from .hosts import accessibility_faults
from .view import View


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("displays") / "page.html"
    mec.MECWidget(view="information", views=["information", "build"]).save(path)
    return path.as_uri()


@pytest.fixture
def view(page, saved):
    page.goto(saved)
    view = View(page.locator(".mec-widget[data-revision]"))
    expect(view.entropy).to_be_visible()
    return view


def colours_in(part):
    pixels = np.asarray(Image.open(io.BytesIO(part.screenshot())).convert("RGB")).astype(int)
    return pixels.reshape(-1, 3)


def test_in_a_right_to_left_page_each_cell_is_under_its_outcome(page, view):
    page.evaluate("document.dir = 'rtl'")
    for outcome in (1, 6):
        cell = view.root.locator(f'.mw-heatmap [aria-label*="Y: {outcome}"]').first.bounding_box()
        bar = view.slider(f"Y: {outcome}").bounding_box()
        assert cell["x"] < bar["x"] < cell["x"] + cell["width"]


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_with_forced_colours_the_bars_and_buttons_can_be_seen(page, view, scheme):
    page.emulate_media(forced_colors="active", color_scheme=scheme)
    expect(view.root).to_have_attribute("data-theme", scheme)
    buttons = map(view.named, ("Undo", "Redo", "More", "Full screen", "Mix"))
    for part in (view.slider("X: 1"), view.slider("Y: 1"), *buttons):
        assert np.ptp(colours_in(part), axis=0).max() > 90, part


def test_on_narrow_paper_it_keeps_its_backgrounds_and_is_scaled_to_fit(page, view):
    # A browser does not run a page's scripts again when it lays the page out for printing.
    page.evaluate("() => { window.requestAnimationFrame = () => 0; }")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    expect(view.slider("X: 1")).to_have_css("print-color-adjust", "exact")
    table, side = (view.root.locator(each).bounding_box() for each in (".mw-board", ".mw-side"))
    assert table["x"] + table["width"] < side["x"] < side["x"] + side["width"] <= 700


def test_a_dark_page_is_printed_on_white(page, view):
    page.emulate_media(color_scheme="dark")
    expect(view.root).to_have_attribute("data-theme", "dark")
    page.evaluate(
        """() => addEventListener("beforeprint", () => {
            const root = document.querySelector(".mec-widget");
            window.printed = getComputedStyle(root).backgroundColor;
        })"""
    )
    page.pdf()
    assert page.evaluate("printed") == "rgb(255, 255, 255)"
    expect(view.root).to_have_attribute("data-theme", "dark")


def test_axe_finds_nothing_in_the_whole_page(page, view):
    assert accessibility_faults(page.locator("html")) == []


def test_a_page_without_python_has_no_tab_for_build(view):
    assert view.tabs() == ["Information"]
