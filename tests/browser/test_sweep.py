"""Sweep, and Find a hard case, in JupyterLab and in a live page."""

import re

import pytest
from playwright.sync_api import expect

import mec_widget as mec

from .live_page import live
from .view import View, with_first

P, Q = [0.55, 0.25, 0.2], [0.45, 0.4, 0.15]
CURVES = "(plot) => [...plot.querySelectorAll('.mark-line path')].map((x) => x.getAttribute('d'))"
# How far the ring's centre is from the nearest point of the red curve, in pixels.
RING_FROM_CURVE = """(plot) => {
    const { e: x, f: y } = plot.querySelector(".mark-symbol path").transform.baseVal[0].matrix;
    const curve = plot.querySelector('.mark-line path[stroke="#e5484d"]').getAttribute("d");
    const points = curve.slice(1).split("L").map((each) => each.split(",").map(Number));
    return Math.min(...points.map(([px, py]) => Math.hypot(px - x, py - y)));
}"""


def filled(view):
    expect(view.mark("X: 1 at 0.6625\nPaper")).to_have_count(1, timeout=60_000)
    expect(view.panel).not_to_contain_text("Filling in", timeout=60_000)


def click_at(view, value):
    box = view.mark(f"X: 1 at {value}\n").bounding_box()
    view.page.mouse.click(box["x"] + box["width"] / 2, box["y"] + 20)


def test_the_ring_rides_curves_that_stay_and_a_click_moves_the_bar(lab):
    view = View(lab.show(f"w = mec.MECWidget({P}, {Q}, view='sweep'); w"))
    filled(view)
    curves = view.picture().evaluate(CURVES)
    assert len(curves) == 5
    view.drag("X: 1", 0.9, 0.3, release=False)
    view.expect_coupling(with_first(P, 0.3), Q)
    assert view.picture().evaluate(RING_FROM_CURVE) < 0.01
    assert view.picture().evaluate(CURVES) == curves
    view.page.mouse.up()

    click_at(view, 0.6625)
    view.expect_coupling([0.6625, 0.1875, 0.15], Q)
    view.press("Undo")
    view.expect_coupling(with_first(P, 0.3), Q)
    view.named("Bar").select_option(label="Y: 3")
    expect(view.mark("Y: 3 at 0.5\n")).to_have_count(1)
    assert lab.value("w.swept") == (1, 2)


def test_a_search_can_be_stopped_by_keyboard_and_undone(lab):
    view = View(lab.show("w = mec.MECWidget(range(1, 41), range(1, 41), view='compare'); w"))
    before = view.entropy.inner_text()
    view.root.get_by_role("button", name="Find a hard case").press("Enter")
    expect(view.panel).to_contain_text(re.compile(r"Searching… 0\.[1-9]"))
    expect(view.root.get_by_role("button", name="Stop")).to_be_focused()
    view.page.keyboard.press("Enter")
    expect(view.root).to_contain_text("A harder case may exist")
    expect(view.entropy).not_to_have_text(before)
    view.press("Undo")
    expect(view.entropy).to_have_text(before)


@pytest.mark.extended
def test_both_work_in_a_live_page(page, tmp_path):
    mec.MECWidget(P, Q, view="sweep").save(tmp_path / "sweep.html", live=True)
    page.goto((tmp_path / "sweep.html").as_uri())
    view = live(page.locator(".mec-widget"))
    filled(view)
    click_at(view, 0.34)
    view.expect_coupling(with_first(P, 0.34), Q)
    view.press("Compare")
    view.press("Find a hard case")
    expect(view.root).to_contain_text("Here Paper is at least 0.40", timeout=60_000)
    page.reload()
    expect(live(page.locator(".mec-widget")).root).to_contain_text("0.406 above the optimum")


def test_a_finger_drags_sideways_and_a_swipe_down_changes_nothing(lab):
    view = View(lab.show(f"mec.MECWidget({P}, {Q}, view='sweep')"))
    filled(view)
    session = lab.page.context.new_cdp_session(lab.page)

    def swipe(start, end, down):
        left, right = (view.mark(f"X: 1 at {value}\n").bounding_box() for value in (start, end))
        for step, kind in enumerate(["Start", *["Move"] * 4]):
            x = left["x"] + (right["x"] - left["x"]) * step / 4 + right["width"] / 2
            point = {"x": x, "y": left["y"] + 100 + down * step / 4}
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [point]}
            )
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

    swipe(0.5, 0.34, down=0)
    view.expect_coupling(with_first(P, 0.34), Q)
    swipe(0.9, 0.9, down=80)
    view.press("Undo")
    view.expect_coupling(P, Q)
