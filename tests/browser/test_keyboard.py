"""Undo, the focus, double clicks and refusals, as they are met at the keyboard and the mouse."""

import pytest
from playwright.sync_api import expect

from tests.support import P, Q

from .view import View, with_first


def button(view, name):
    return view.root.get_by_role("button", name=name, exact=True)


def test_undo_works_after_enter_and_only_on_the_text_before_it(view):
    view.type("Probability of X: 1", "0.7")
    view.expect_coupling(with_first(P, 0.7), Q)
    view.page.keyboard.type("5")
    view.page.keyboard.press("Control+z")
    expect(view.named("Probability of X: 1")).to_have_value("0.700")
    view.expect_coupling(with_first(P, 0.7), Q)
    view.page.keyboard.press("Control+z")
    view.expect_coupling(P, Q)
    view.type("Label of X: 1", "sun")
    expect(view.slider("X: sun")).to_be_visible()
    view.page.keyboard.press("Control+z")
    expect(view.named("Label of X: 1")).to_have_value("1")


def test_a_double_click_removes_one_outcome_or_one_marginal(lab):
    view = View(lab.show("w = mec.MECWidget(*[[4, 3, 2, 1]] * 4); w"))
    view.slider("X: 2").hover()
    button(view, "Remove X: 2").dblclick(delay=100)
    expect(view.slider("X: 2")).to_have_count(0)
    button(view, "Remove marginal Y").dblclick(delay=100)
    view.wait_for_scene(lab)
    assert lab.value("(w.labels[0], len(w.names))") == (("1", "3", "4"), 3)


@pytest.mark.parametrize(
    ("traits", "first", "name"),
    [
        ("view='steps', step=1", None, "Next"),
        ("view='steps', step=1", None, "Start"),
        ("view='build', moves=[(0, 0)]", None, "Place"),
        ("view='build', moves=[(0, 0)]", None, "Start again"),
        ("view='flow'", "Draw 200 samples", "Clear"),
        ("", "Add an outcome to X", "Undo"),
    ],
)
def test_a_button_that_disables_itself_keeps_the_focus(lab, traits, first, name):
    view = View(lab.show(f"w = mec.MECWidget([1, 1], [1, 1], {traits}); w"))
    if first:
        view.press(first)
    expect(button(view, name)).to_be_enabled()
    button(view, name).press("Enter")
    expect(button(view, name)).to_be_disabled()
    expect(button(view, name)).to_be_focused()
    code = lab.value("w.to_code()")
    view.page.keyboard.press("Enter")
    assert lab.value("w.to_code()") == code


def test_the_focus_goes_to_the_table_from_a_button_that_goes_and_back_from_a_dialog(lab):
    view = View(lab.show("w = mec.MECWidget(*[[1, 1]] * 3); w"))
    button(view, "Remove marginal X").press("Enter")
    expect(view.named("Table")).to_be_focused()
    button(view, "More").press("Enter")
    button(view, "Copy code").press("Enter")
    expect(view.named("Python code")).to_be_visible()
    view.page.keyboard.press("Escape")
    expect(button(view, "More")).to_be_focused()


def test_a_thin_bar_shows_its_value_when_focused_and_says_that_it_is_magnified(lab):
    view = View(lab.show("mec.MECWidget(np.ones(64), np.ones(64))"))
    expect(view.root.locator(".mw-footer")).to_contain_text("bars to 0.05")
    view.slider("X: 1").focus()
    view.page.keyboard.press("Tab")
    expect(view.root.get_by_role("tooltip")).to_have_text("X: 2\n0.0156")
    view.page.keyboard.press("ArrowRight")
    expect(view.root.get_by_role("tooltip")).to_have_text("X: 2\n0.0170")


def test_the_first_of_forty_numbers_is_not_under_the_corner(lab):
    view = View(lab.show("mec.MECWidget(np.ones(40), np.ones(40))"))
    view.press("Whole table")
    number = view.named("Probability of Y: 1").bounding_box()
    corner = view.root.locator(".mw-corner").bounding_box()
    assert number["x"] >= corner["x"] + corner["width"]


def test_a_refusal_outlasts_a_click_on_a_tab_and_goes_with_the_next_good_edit(view):
    view.type("Probability of X: 1", "lots")
    view.press("Information")
    expect(view.caption).to_be_visible()
    expect(view.alert).to_contain_text("not a number")
    view.type("Probability of X: 1", "0.7")
    expect(view.alert).to_have_text("")
