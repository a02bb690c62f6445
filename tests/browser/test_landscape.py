"""The landscape's handle, by mouse, touch and keys; with a kernel and in a saved page."""

import numpy as np
import pytest
from playwright.sync_api import expect

import mec_widget as mec

from .view import READ, View, matrix_of

HEXAGON = "w = mec.MECWidget([0.55, 0.45], [0.4, 0.35, 0.25], view='landscape'); w"
HANDLE = "Table in the landscape"
OPTIMUM = "A corner\nentropy 1.739"


def middle(locator):
    box = locator.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def drag_to(view, point):
    view.page.mouse.move(*middle(view.named(HANDLE)))
    view.page.mouse.down()
    view.page.mouse.move(*point, steps=5)
    view.page.mouse.up()


def test_the_mouse_drags_the_table_to_a_corner_where_cells_are_empty(lab):
    view = View(lab.show(HEXAGON))
    assert view.root.bounding_box()["height"] <= 620
    corner = middle(view.mark(OPTIMUM))
    drag_to(view, corner + np.array([-4, 4]))
    expect(view.entropy).to_have_text("1.739 bits")
    assert middle(view.named(HANDLE)) == pytest.approx(corner, abs=1)
    table = np.array(lab.value("w.joint"))
    assert (table == 0).tolist() == [[True, False, False], [False, True, False]]
    np.testing.assert_allclose(matrix_of(view.root.evaluate(READ)), table, rtol=1e-3)
    view.press("Undo")
    expect(view.entropy).to_have_text("1.904 bits")


def test_keys_and_a_finger_move_the_table(lab):
    view = View(lab.show(HEXAGON))
    handle = view.named(HANDLE)
    for key, bits in [
        ("End", 1.739),
        ("PageDown", 1.766),
        ("Home", 2.552),
        ("Shift+ArrowUp", 2.533),
    ]:
        handle.press(key)
        expect(view.entropy).to_have_text(f"{bits} bits")

    (x, y), corner = middle(handle), middle(view.mark(OPTIMUM))
    session = lab.page.context.new_cdp_session(lab.page)
    path = [{"x": x, "y": y}, {"x": x + 20, "y": y - 20}, {"x": corner[0] + 9, "y": corner[1] - 9}]
    for kind, points in zip(("Start", "Move", "Move", "End"), [*zip(path), ()], strict=True):
        session.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [*points]})
    expect(view.entropy).to_have_text("1.739 bits")
    lab.page.touchscreen.tap(*middle(view.mark("Independent")))
    expect(view.entropy).to_have_text("2.552 bits")


def test_page_down_goes_on_to_the_next_corner_after_a_small_step(lab):
    view = View(lab.show(HEXAGON))
    for keys, bits in [(["End", "PageDown"], 1.766), (["ArrowLeft", "PageDown"], 1.883)]:
        for key in keys:
            view.named(HANDLE).press(key)
            view.wait_for_scene(lab)
        expect(view.entropy).to_have_text(f"{bits} bits")


def test_the_menus_choose_the_slice(lab):
    view = View(lab.show("w = mec.MECWidget(view='landscape'); w"))
    view.named("Slice through").select_option(label="Exact")
    expect(view.caption).to_contain_text("A slice through Independent, Exact and Greedy")
    expect(view.caption).to_contain_text("outside this slice")
    view.named(HANDLE).press("End")
    expect(view.entropy).to_have_text("2.446 bits")
    expect(view.caption).not_to_contain_text("outside")


def test_in_a_saved_page_the_handle_moves_between_tables_computed_beforehand(page, tmp_path):
    traits = {"view": "landscape", "views": ["landscape"], "controls": []}
    mec.MECWidget([0.55, 0.45], [0.4, 0.35, 0.25], **traits).save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    view = View(page.locator(".mec-widget[data-revision]"))
    corner, peak = middle(view.mark(OPTIMUM)), middle(view.mark("Independent"))
    drag_to(view, corner)
    expect(view.entropy).to_have_text("1.739 bits")
    drag_to(view, (corner + peak) / 2)
    assert middle(view.named(HANDLE)) == pytest.approx((corner + peak) / 2, abs=12)
    table = matrix_of(view.root.evaluate(READ))
    assert table.sum(axis=0) == pytest.approx([0.4, 0.35, 0.25], abs=1e-3)
    shown = float(view.entropy.text_content().split()[0])
    assert shown == pytest.approx(-np.sum(table * np.log2(table)), abs=2e-3)
    assert (page.errors, page.blocked) == ([], [])


COVERED = """(handle) => {
    const ring = handle.getBoundingClientRect();
    const [x, y] = [ring.x + ring.width / 2, ring.y + ring.height / 2];
    return [...handle.parentElement.querySelectorAll("text")].filter((text) => {
        const { left, right, top, bottom } = text.getBoundingClientRect();
        const [across, down] = [Math.max(left - x, x - right, 0), Math.max(top - y, y - bottom, 0)];
        return Math.hypot(across, down) < ring.width / 2;
    }).map((text) => text.textContent);
}"""


@pytest.mark.parametrize("width", [360, 930])
@pytest.mark.parametrize("marginals", ["[55, 45], [40, 35, 25]", "[1, 1], [1, 1]", "None, None"])
def test_the_ring_covers_no_label_at_any_corner(lab, marginals, width):
    layout = f"layout=ipywidgets.Layout(width='{width}px')"
    view = View(lab.show(f"w = mec.MECWidget({marginals}, view='landscape', {layout}); w"))
    for _ in lab.value("json.loads(w._scene)['panel']['landscape']['corners']"):
        view.named(HANDLE).press("PageUp")
        view.wait_for_scene(lab)
        assert view.named(HANDLE).evaluate(COVERED) == []
