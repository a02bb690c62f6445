"""Accessibility, themes and layout."""

import re

import pytest
from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.teaching.glossary import METHODS, TERMS
from mec_widget.widget.views import VIEWS
from tests.support import extended_but

from .hosts import accessibility_faults, until
from .view import View

BOXES = """(root) => [...root.querySelectorAll("[role=slider], input, button, .mw-heatmap svg")]
    .map((part) => Object.values(part.getBoundingClientRect().toJSON()).slice(0, 2))"""


@pytest.mark.parametrize("theme", extended_but(["light"], ["dark", "light"]))
def test_it_follows_the_theme_and_axe_finds_nothing(lab, view, theme):
    lab.theme(theme)
    expect(view.root).to_have_attribute("data-theme", theme)
    assert accessibility_faults(view.root) == []
    view.type("Probability of X: 1", "wrong")
    for name in VIEWS:
        lab.execute(f"w.view, w.step = {name!r}, 4")
        expect(view.panel).to_have_attribute("data-view", name)
        assert accessibility_faults(view.root) == []
        if name == list(VIEWS)[-2]:
            view.press("Copy code")
            view.press("More")


def test_every_style_rule_is_confined_to_the_widget(view):
    selectors = view.page.evaluate(
        """() => {
            const all = (rules) =>
                [...rules].flatMap((rule) => rule.selectorText ?? all(rule.cssRules));
            return all(document.querySelector("style[data-mec-widget]").sheet.cssRules);
        }"""
    )
    assert len(selectors) > 50
    for rule in selectors:
        outside_brackets = re.sub(r"\((?:[^()]|\([^()]*\))*\)", "", rule)
        for part in outside_brackets.split(","):
            assert ".mec-widget" in part or ".mec-probe" in part, rule


def test_marks_methods_and_terms_explain_themselves_on_hover_and_focus(lab):
    view = View(lab.show("mec.MECWidget(method='comonotone', mix=0.1, view='majorization')"))
    tip = view.root.get_by_role("tooltip")
    for item in view.root.get_by_role("listitem").all():
        name = re.sub(r"( [\d.]+|,)$", "", item.inner_text().strip())
        item.focus()
        expect(tip).to_have_text(TERMS["marginal" if name in "XY" else name])
    view.root.locator("[data-key=meet]").hover()
    expect(tip).to_have_text(TERMS["meet"])
    view.named("Method").hover()
    expect(tip).to_have_text(METHODS["comonotone"])


def test_marks_that_coincide_share_one_label_and_shannon_is_named_once(lab):
    view = View(lab.show("mec.MECWidget([5, 3, 2], [4, 4, 2])"))
    items = view.root.locator(".mw-marks li[data-lane=below]").all_inner_texts()
    assert " ".join(map(str.strip, items)) == "major profile, optimum, greedy, this 1.846"
    expect(view.named("greedy 1.846")).to_be_visible()
    words = view.root.evaluate(
        """(root) => [...root.querySelectorAll(":not(option)")].flatMap((part) =>
            [...part.childNodes, ...(part.selectedOptions?.[0]?.childNodes ?? [])]
        ).map((node) => node.data ?? "").join(" ")"""
    )
    assert words.count("Shannon") == 1


def test_marks_that_are_far_apart_share_no_label_though_they_round_alike(lab):
    view = View(lab.show("mec.MECWidget(family='tsallis', alpha=8)"))
    expect(view.root.locator("[data-key=ceiling]")).to_have_text("ceiling 0.143")
    expect(view.root.locator("[data-key=this]")).to_have_text("this 0.143")


def test_the_ruler_is_shaded_up_to_the_best_bound_and_from_there_to_the_best_table(lab):
    view = View(lab.show("w = mec.MECWidget(*np.random.default_rng(0).dirichlet([1] * 12, 2)); w"))
    expect(view.root.locator("[data-key=band]")).to_have_text("optimum is in here")
    expect(view.root.get_by_role("button", name="Prove")).to_be_visible()
    floor, band, bound, best = (
        view.root.locator(part).bounding_box()
        for part in (".mw-floor", ".mw-band", "[data-mark=lower]", "[data-mark=best]")
    )
    assert floor["x"] + floor["width"] == band["x"] == bound["x"] + bound["width"] / 2
    assert band["x"] + band["width"] == best["x"] + best["width"] / 2
    lab.execute("w.marginals = [[5, 3, 2], [6, 4]]")
    expect(view.root.locator("[data-key=band]")).to_have_count(0)
    expect(view.root.get_by_role("button", name="Prove")).to_be_hidden()


def test_an_outcomes_buttons_appear_on_hover_and_focus_and_always_for_a_finger(
    view, page, tmp_path
):
    expect(view.named("Lock X: 2")).not_to_have_css("background-image", "none")
    mec.MECWidget(views=[]).save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    lock = page.get_by_label("Lock X: 2")
    expect(lock).to_have_css("background-image", "none")
    page.get_by_role("slider", name="X: 2").focus()
    expect(lock).not_to_have_css("background-image", "none")


def test_long_labels_that_start_alike_can_be_told_apart_and_edited_whole(lab):
    labels = [f"People who live in the {place}" for place in ("north", "south", "east")]
    view = View(lab.show(f"p = mec.Marginal([1, 2, 3], {labels}); mec.MECWidget(p, p)"))
    for side in ("rows", "columns"):
        fields = view.root.locator(f".mw-{side} .mw-label")
        assert [each.input_value() for each in fields.all()] == [
            "Peo…north",
            "Peo…south",
            "Peo…east",
        ]
        fields.first.focus()
        expect(fields.first).to_have_value(labels[0])
        view.slider(f"X: {labels[0]}").focus()


@pytest.mark.parametrize("outcomes", [2, 6, 20, 64])
def test_each_slider_is_in_line_with_its_row_or_column(lab, outcomes):
    view = View(lab.show(f"mec.MECWidget([1] * {outcomes}, [1] * {outcomes})"))
    cell = view.root.locator(f'.mw-heatmap [aria-label^="X: {outcomes}"]').bounding_box()
    for name, start, length in (("X", "y", "height"), ("Y", "x", "width")):
        bar = view.slider(f"{name}: {outcomes}").bounding_box()
        assert bar[start] + bar[length] / 2 == pytest.approx(cell[start] + cell[length] / 2, abs=1)


@pytest.mark.parametrize("width", [480, 1100])
@pytest.mark.parametrize("name", extended_but(["compare"], ["flow", "majorization", "compare"]))
def test_nothing_shifts_during_a_drag_or_sticks_out(lab, name, width):
    layout = f"layout=ipywidgets.Layout(width='{width}px', max_width='100%')"
    view = View(lab.show(f"w = mec.MECWidget(view={name!r}, sort=True, {layout}); w"))
    view.drag("X: 3", 0.16, release=False)
    before = view.root.evaluate(BOXES)
    for value in (0.5, 1, 0):
        view.point_at("X: 3", value)
        expect(view.slider("X: 3")).to_have_attribute("aria-valuenow", str(value))
        until(lambda value=value: lab.value("w.marginals[0][2]") == value)
        until(lambda: not lab.value("json.loads(w._scene)['incomplete']"))
        view.wait_for_scene(lab)
        assert view.root.evaluate(BOXES) == before
    overflow = "parts => parts.map((part) => part.scrollWidth - part.clientWidth)"
    assert view.root.locator(".mw-scroller").evaluate_all(overflow) == [0]
