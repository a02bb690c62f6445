"""Accessibility, themes and layout."""

import re

import pytest
from playwright.sync_api import expect

from mec_widget.widget.runtime import static
from mec_widget.widget.state import VIEWS

from .hosts import SCRIPTS
from .view import View

BOXES = """(root) => [...root.querySelectorAll("[role=slider], input, button, svg, output, li")]
    .map((part) => Object.values(part.getBoundingClientRect().toJSON()).slice(0, 2))"""


@pytest.mark.parametrize("theme", ["dark", "light"])
def test_it_follows_the_theme_and_axe_finds_nothing_serious(lab, view, theme):
    lab.theme(theme)
    expect(view.root).to_have_attribute("data-theme", theme)
    lab.page.evaluate((SCRIPTS / "axe-core/axe.min.js").read_text())
    view.type("Probability of X: 1", "wrong")
    view.press("Copy code")
    for name in VIEWS:
        lab.execute(f"w.view, w.step = {name!r}, 4")
        expect(view.panel).to_have_attribute("data-view", name)
        violations = view.root.evaluate("async (root) => (await axe.run(root)).violations")
        serious = [each for each in violations if each["impact"] in ("serious", "critical")]
        assert [(each["id"], each["nodes"][0]["html"]) for each in serious] == []


def test_every_style_rule_is_confined_to_the_widget():
    selectors = re.findall(r"([^{};]+)\{", static("styles.css").replace("{,", ""))
    rules = [each for each in selectors if not each.startswith("@")]
    assert len(rules) > 50
    for rule in rules:
        outside_brackets = re.sub(r"\((?:[^()]|\([^()]*\))*\)", "", rule)
        assert all(".mec-widget" in part for part in outside_brackets.split(","))


@pytest.mark.parametrize("outcomes", [2, 6, 20, 64])
def test_each_slider_is_in_line_with_its_row_or_column(lab, outcomes):
    view = View(lab.show(f"mec.MECWidget([1] * {outcomes}, [1] * {outcomes})"))
    cell = view.root.locator(f'.mw-heatmap [aria-label^="X: {outcomes}"]').bounding_box()
    for name, start, length in (("X", "y", "height"), ("Y", "x", "width")):
        bar = view.slider(f"{name}: {outcomes}").bounding_box()
        assert bar[start] + bar[length] / 2 == pytest.approx(cell[start] + cell[length] / 2, abs=1)


@pytest.mark.parametrize("width", [480, 1200])
@pytest.mark.parametrize("name", ["orders", "majorization", "compare"])
def test_nothing_shifts_during_a_drag_or_sticks_out(lab, name, width):
    layout = f"layout=ipywidgets.Layout(width='{width}px', max_width='100%')"
    view = View(lab.show(f"w = mec.MECWidget(view={name!r}, sort=True, {layout}); w"))
    view.drag("X: 3", 0.16, release=False)
    before = view.root.evaluate(BOXES)
    for value in (0.5, 1, 0):
        view.point_at("X: 3", value)
        expect(view.slider("X: 3")).to_have_attribute("aria-valuenow", str(value))
        expect(view.root.locator("[data-key=best]")).not_to_contain_text("…")
        lab.page.wait_for_timeout(100)
        assert view.root.evaluate(BOXES) == before
    overflow = "parts => parts.map((part) => part.scrollWidth - part.clientWidth)"
    assert view.root.locator(".mw-scroller").evaluate_all(overflow) == [0, 0]
