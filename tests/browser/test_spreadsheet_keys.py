"""The keyboard works as in a spreadsheet, destroys nothing, and gives its keys back."""

import pytest
from playwright.sync_api import expect

from tests.support import P

from .view import View, with_first

FOCUSED = "document.activeElement.ariaLabel"
SMALL = "w = mec.MECWidget([1, 1], [1, 1]); w"
CROSS = "sky\twalk\tbike\tbus\nsun\t4\t3\t1\nrain\t1\t1\t6"


def test_both_marginals_can_be_typed_with_tab_and_enter(lab):
    view = View(lab.show("w = mec.MECWidget([1, 1, 1], [1, 1]); w"))
    view.named("Probability of X: 1").click()
    for text, key in [("0.5", "Tab"), ("0.3", "Enter"), ("0.2", "Tab"), ("0.9", "Enter")]:
        lab.page.keyboard.type(text)
        lab.page.keyboard.press(key)
    view.expect_coupling([0.5, 0.3, 0.2], [0.9, 0.1])


def test_tab_reaches_every_control_of_the_margins_by_kind_and_leaves_at_both_ends(lab):
    view = View(lab.show(SMALL))
    outcomes = ["X: 1", "X: 2", "Y: 1", "Y: 2"]
    kinds = ["Probability of ", "", "Label of ", "Lock ", "Remove "]
    names = ["Add an outcome to Y", *(kind + each for kind in kinds for each in outcomes), "Mix"]
    for key, order in (("Tab", names), ("Shift+Tab", names[::-1])):
        view.named(order[0]).focus()
        for name in order[1:]:
            lab.page.keyboard.press(key)
            assert lab.page.evaluate(FOCUSED) == name


def test_a_held_enter_removes_one_outcome(lab, view):
    view.named("Remove X: 1").focus()
    for _ in range(4):
        lab.page.keyboard.down("Enter")  # it repeats from the second time on
        expect(view.slider("X: 1")).to_have_count(0)
        view.wait_for_scene(lab)
    lab.page.keyboard.up("Enter")
    assert lab.value("w.labels[0]") == tuple("23456")


def test_a_paste_drops_what_was_half_typed(lab, view):
    view.named("Probability of X: 1").click()
    lab.page.keyboard.type("0.9")
    view.paste("k\tX\tY\na\t1\t1\nb\t3\t1")
    expect(view.named("Probability of X: a")).to_have_value("0.25")
    lab.page.keyboard.press("Tab")
    view.type("Probability of Y: a", "0.1")
    view.expect_coupling([1, 3], [1, 9])


def test_after_a_drag_a_clickers_keys_change_nothing_and_reach_the_page(lab):
    view = View(lab.show("w = mec.MECWidget(view='landscape'); w"))
    lab.page.evaluate(
        """() => {
            window.paged = 0;
            const count = (event) => { paged += event.key.startsWith("Page"); };
            document.querySelector(".mec-widget").parentElement.onkeydown = count;
        }"""
    )
    controls = [view.slider("X: 1"), *map(view.named, ("Mix", "Order", "Table in the landscape"))]
    for control in controls:
        control.click()
        view.wait_for_scene(lab)
        before = lab.value("w.to_code()")
        for key in ("PageDown", "PageDown", "PageUp"):
            lab.page.keyboard.press(key)
        view.named("Method").press("PageDown")
        view.wait_for_scene(lab)
        assert lab.value("w.to_code()") == before
    assert lab.page.evaluate("paged") == 4 * len(controls)


def test_escape_first_drops_typed_text_and_then_gives_the_keys_to_the_notebook(lab, view):
    cells = lab.page.locator(".jp-Cell").count()
    view.drag("X: 1", 0.7)
    view.named("Probability of X: 2").fill("0.1")
    for key in ("Escape", "b", "Escape", "Escape", "b"):
        lab.page.keyboard.press(key)
    expect(lab.page.locator(".jp-Cell")).to_have_count(cells + 1)
    assert lab.value("w.marginals[0]") == pytest.approx(with_first(P, 0.7))


@pytest.mark.parametrize("kind", ["Probability of ", ""])
def test_undoing_an_added_outcome_moves_the_focus_to_the_one_before(lab, view, kind):
    view.press("Add an outcome to X")
    view.named(f"{kind}X: 7").press("Control+z")
    expect(view.named(f"{kind}X: 6")).to_be_focused()


def test_the_table_has_the_focus_after_a_preview_and_after_a_button_under_it(lab, view):
    view.entropy.click()
    view.paste(CROSS)
    view.press("Read it as a joint table")
    expect(view.named("Table")).to_be_focused()
    view.press("Show the observed table")
    expect(view.named("Method")).to_have_value("observed")
    expect(view.named("Table")).to_be_focused()
    lab.page.keyboard.press("Control+z")
    expect(view.named("Method")).to_have_value("cgv")


def test_an_example_is_loaded_only_by_pressing_it(lab, view):
    view.named("More").focus()
    for key in ("ArrowDown", "Enter", "Tab", "ArrowDown"):
        lab.page.keyboard.press(key)
    assert lab.value("json.loads(w._scene)['toolbar']['canUndo']") is False
    view.press("Four marginals")
    expect(view.root).to_contain_text("of all 4 marginals")
