"""Slow, busy and lost kernels, and the faults that users of other widgets report."""

from contextlib import contextmanager

import numpy as np
import pytest
from playwright.sync_api import expect

from tests.support import P, Q

from .hosts import until
from .student import edit
from .view import READ, View, matrix_of, with_first

# The kernel answers no edit while a file exists.
HOLD = """
import os, mec_widget.widget.store as module
answer, edits = globals().get("answer", module.answer), []
def held(editor, edit):
    edits.append(edit["type"])
    while os.path.exists({path!r}):
        time.sleep(0.01)
    return answer(editor, edit)
module.answer = held
"""


@contextmanager
def replies_held(lab):
    path = lab.path.with_suffix(".hold")
    lab.execute(HOLD.format(path=str(path)))
    path.touch()
    try:
        yield
    finally:
        path.unlink()


def record(view, script, attribute):
    """Evaluate a function of the widget's root each time that an attribute in it changes."""
    view.root.evaluate(
        f"""(root) => {{
            root.seen = [];
            new MutationObserver(() => root.seen.push(({script})(root)))
                .observe(root, {{ subtree: true, attributeFilter: ["{attribute}"] }});
        }}"""
    )
    return lambda: view.root.evaluate("root => root.seen")


@pytest.mark.parametrize("method", ["cgv", "exact"])
def test_with_slow_replies_nothing_queues_or_jumps_back(lab, method):
    view = View(lab.show(f"mec.MECWidget(method={method!r})"))
    value = "root => Number(root.querySelector('.mw-slider').ariaValueNow)"
    seen = record(view, value, "aria-valuenow")
    with replies_held(lab):
        for _ in range(50):
            view.slider("X: 1").dispatch_event("keydown", {"key": "ArrowUp"})
    view.expect_coupling(with_first(P, 0.9), Q, method=method)
    assert seen() == sorted(seen())
    assert len(set(seen())) == 50
    assert lab.value("edits.count('set')") <= 2  # the first and the last


def test_it_says_when_the_kernel_is_busy_and_then_catches_up(lab, view):
    with replies_held(lab):
        view.type("Probability of X: 1", "0.7")
        expect(view.root.get_by_role("status").filter(has_text="kernel is busy")).to_be_visible()
    view.expect_coupling(with_first(P, 0.7), Q)
    expect(view.root).not_to_contain_text("kernel is busy")


def test_after_a_restart_it_says_so_and_sliders_match_the_heatmap(own_lab):
    lab = own_lab
    view = View(lab.show())
    with replies_held(lab):
        view.drag("X: 1", 0.8)  # still unanswered when the kernel goes
        lab.page.evaluate("notebook.sessionContext.restartKernel()")
        expect(view.root).to_contain_text("Disconnected")
    expect(view.slider("X: 1")).to_be_disabled()
    view.expect_coupling(P, Q)
    fresh = View(lab.show("import mec_widget as mec; mec.MECWidget()"))
    fresh.drag("X: 1", 0.7)
    fresh.expect_coupling(with_first(P, 0.7), Q)


def test_a_thread_that_assigns_fifty_times_draws_only_whole_scenes(lab, view):
    seen = record(view, READ, "data-revision")
    lab.execute(
        "import threading\n"
        "def assign():\n"
        "    for n in range(1, 51):\n"
        "        w.marginals = [[n] + [3] * (n % 5), [50, n]]\n"
        "        time.sleep(0.01)\n"
        "threading.Thread(target=assign).start()"
    )
    view.expect_coupling([1], [1, 1])
    assert len(seen()) > 5
    for drawn in seen():
        matrix = matrix_of(drawn)
        assert [*matrix.sum(1), *matrix.sum(0)] == pytest.approx(
            drawn["rows"] + drawn["columns"], 1e-3
        )


def test_a_cell_that_assigns_during_a_drag_wins_and_the_drag_goes_on(lab, view):
    view.drag("X: 1", 0.6, release=False)
    view.expect_coupling(with_first(P, 0.6), Q)
    lab.execute("w.marginals = [w.marginals[0][::-1], [1, 1, 1, 1, 1, 3]]")
    view.expect_coupling(with_first(P, 0.6)[::-1], [1, 1, 1, 1, 1, 3])
    view.point_at("X: 1", 0.5)
    view.expect_coupling(with_first(with_first(P, 0.6)[::-1], 0.5), [1, 1, 1, 1, 1, 3])


def heatmap_width(view):
    return view.root.locator(".mw-heatmap svg").bounding_box()["width"]


def test_a_widget_in_a_hidden_tab_has_the_right_width_when_shown(lab):
    make = "mec.MECWidget([1] * 20, [1] * 20, view='orders')"
    lab.show(f"tabs = ipywidgets.Tab([{make}, {make}]); tabs")
    first, second = (View(lab.page.locator(".mec-widget").nth(i)) for i in (0, 1))
    wanted = heatmap_width(first)
    lab.execute("tabs.selected_index = 1")
    expect(second.panel.locator("svg")).to_be_visible()
    assert heatmap_width(second) == wanted > 250


@pytest.fixture
def long_notebook(lab):
    make = "mec.MECWidget([1] * 20, [1] * 20)"
    with lab.another([make, *["\n" * 20] * 40, f"last = {make}; last"]) as other:
        yield other


def test_a_widget_far_down_a_windowed_notebook_has_the_right_width(long_notebook):
    lab, page = long_notebook, long_notebook.page
    page.evaluate(
        """() => {
            const { content } = notebook;
            content.notebookConfig = { ...content.notebookConfig, windowingMode: "full" };
            content.activeCellIndex = 0;
        }"""
    )
    lab.command("notebook:run-cell")
    expect(page.locator(".mw-heatmap svg")).to_be_visible()
    wanted = heatmap_width(View(page.locator(".mec-widget")))
    page.evaluate(
        """() => {
            const cell = notebook.content.widgets.at(-1);
            cell.constructor.execute(cell, notebook.sessionContext);
        }"""
    )
    page.wait_for_function("notebook.content.widgets.at(-1).model.outputs.length")
    page.evaluate("notebook.content.scrollToItem(41)")
    last = page.locator(".jp-Cell", has_text="last =").locator(".mec-widget[data-revision]")
    expect(last).to_be_visible()
    assert heatmap_width(View(last)) == wanted


def test_removing_a_view_or_closing_the_first_widget_leaves_the_others_working(lab, view):
    lab.show("v = mec.MECWidget(); display(v, v)")
    lab.execute("w.close()")
    expect(lab.page.locator(".mec-widget")).to_have_count(2)
    lab.page.evaluate("notebook.content.widgets.at(-1).outputArea.widgets[0].dispose()")
    expect(lab.page.locator(".mec-widget")).to_have_count(1)
    left = View(lab.page.locator(".mec-widget"))
    left.drag("X: 1", 0.7)
    left.expect_coupling(with_first(P, 0.7), Q)


@pytest.mark.extended
def test_edits_and_redisplay_leave_nothing_behind_in_the_browser(own_lab):
    lab, page = own_lab, own_lab.page
    lab.show("w = mec.MECWidget(view='orders'); box = ipywidgets.Box([w]); box")
    devtools = page.context.new_cdp_session(page)

    def exercise(edits, cycles):
        page.evaluate(
            """async (edits) => {
                const root = document.querySelector(".mec-widget");
                const slider = root.querySelector(".mw-slider");
                for (let edit = 0; edit < edits; edit++) {
                    const key = edit % 40 < 20 ? "ArrowUp" : "ArrowDown";
                    await new Promise((resume) => {
                        const observer = new MutationObserver(() => resume(observer.disconnect()));
                        observer.observe(root, { attributeFilter: ["data-revision"] });
                        slider.dispatchEvent(new KeyboardEvent("keydown", { key }));
                    });
                }
            }""",
            edits,
        )
        for _ in range(cycles):
            for children, charts in (("[]", 0), ("[w]", 2)):
                lab.execute(f"box.children = {children}")
                page.wait_for_function(
                    f"document.querySelectorAll('.mw-chart svg').length == {charts}"
                )
        until(lambda: not lab.value("json.loads(w._scene)['incomplete']"))
        for _ in range(3):
            devtools.send("HeapProfiler.collectGarbage")
        counters, heap = (
            devtools.send("Memory.getDOMCounters"),
            devtools.send("Runtime.getHeapUsage"),
        )
        return np.array([counters["nodes"], counters["jsEventListeners"], heap["usedSize"]])

    warm = exercise(120, 5)
    nodes, listeners, heap = exercise(200, 20) - warm
    # One leaked view would be hundreds of nodes and listeners, and there were twenty chances.
    assert nodes < 200
    assert listeners < 60
    assert heap < 1_600_000


@pytest.mark.extended
def test_going_back_and_forth_adds_no_element_to_any_view(lab, view):
    def elements_after(turns):
        for key in ("ArrowUp", "ArrowDown") * turns:
            edit(view, lambda key=key: view.slider("X: 1").press(key))
        until(lambda: not lab.value("json.loads(w._scene)['incomplete']"))
        view.wait_for_scene(lab)
        return view.root.locator(".mw-heatmap *, .mw-plot *").count()

    for name in ("information", "landscape", "compare", "majorization", "orders", "strips"):
        lab.execute(f"w.view = {name!r}")
        view.wait_for_scene(lab)
        assert elements_after(1) == elements_after(2), name
