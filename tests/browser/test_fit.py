"""The whole widget is in sight on a laptop, and nothing is cut off on a phone."""

import itertools

import pytest
from playwright.sync_api import expect

from mec_widget.widget.views import VIEWS
from tests.support import extended_but

from .conftest import LAPTOP
from .hosts import until
from .view import View

LONG = "[{f'A long answer that ends in {n}': n for n in range(1, 6)}] * 2"
MARGINALS = {
    "the paper's": "[]",
    "four": "[range(1, n) for n in (7, 6, 5, 9)]",
    "20 by 20": "[range(1, 21), range(5, 25)]",
    "64 by 64": "[range(1, 65), range(5, 69)]",
    "long labels": LONG,
}
# Whatever sticks out of the widget, or out of its own picture, or can be seen only by scrolling.
CUT_OFF = """(root) => {
    const within = (part, frame) => {
        const [inner, outer] = [part, frame].map((each) => each.getBoundingClientRect());
        const out = [outer.left - inner.left, inner.right - outer.right,
            outer.top - inner.top, inner.bottom - outer.bottom];
        return !inner.width || Math.max(...out) <= 1.5;
    };
    const kinds = "button, select, input, li, output, svg, .mw-scroller";
    const parts = [...root.querySelectorAll(kinds)];
    const texts = [...root.querySelectorAll(".mw-plot text")];
    const scrolling = [...root.querySelectorAll(".mw-panel, .mw-guide")].filter(
        (part) => part.scrollHeight > part.clientHeight + 1
            || part.scrollWidth > part.clientWidth + 1);
    return [
        ...parts.filter((part) => !part.closest(".mw-board") && !within(part, root)),
        ...texts.filter((text) => !within(text, text.closest(".mw-plot"))),
        ...scrolling,
    ].map((part) => part.outerHTML.slice(0, 120));
}"""
BOXES = "(parts) => parts.map((part) => part.getBoundingClientRect().toJSON())"
OVERFLOW = "(part) => [part.scrollWidth - part.clientWidth, part.scrollHeight - part.clientHeight]"


@pytest.fixture
def window(lab):
    def resize(width, files=False):
        lab.page.set_viewport_size({"width": width, "height": LAPTOP[1]})
        lab.page.evaluate(f"jupyterapp.shell.{'expand' if files else 'collapse'}Left()")

    yield resize
    resize(LAPTOP[0])


def each_view(lab, view):
    for name in (None, *VIEWS):
        lab.execute(f"w.view = {name!r}; w.step = 2")
        view.wait_for_scene(lab)
        yield name


def assert_marks_are_apart(view):
    marks = view.root.locator(".mw-marks li")
    boxes = marks.evaluate_all(BOXES)
    for box, text in zip(boxes, marks.all_text_contents(), strict=True):
        box["shares"] = text.strip().endswith(",")  # the next mark is in the same label
    for a, b in itertools.combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        most = 1 if a["shares"] or b["shares"] else -10
        assert across <= most or min(a["bottom"], b["bottom"]) <= max(a["top"], b["top"])


@pytest.mark.parametrize("width", extended_but([1366], [1366, 1024]))
@pytest.mark.parametrize("size", extended_but(["the paper's"], MARGINALS))
def test_every_view_fits_a_laptop_beside_the_board(lab, window, size, width):
    window(width, files=width > 1024)
    view = View(lab.show(f"w = mec.MECWidget(*{MARGINALS[size]}); w"))
    for name in each_view(lab, view):
        parts = view.root.locator(".mw-toolbar, .mw-scroller, .mw-side")
        toolbar, board, side = parts.evaluate_all(BOXES)
        assert view.root.bounding_box()["height"] <= 620, name
        assert (toolbar["height"] < 44, board["right"] <= (side["left"] or width)) == (True, True)
        assert view.root.evaluate(CUT_OFF) == [], name
        assert view.root.locator(".mw-scroller").evaluate(OVERFLOW) == [0, 0], name
        assert_marks_are_apart(view)


def test_a_note_and_an_error_do_not_make_it_too_tall(lab, window):
    window(1024)
    view = View(lab.show("mec.MECWidget(range(1, 999), range(1, 65), view='orders')"))
    view.press("Whole table")
    for index in (1, 2):
        view.type(f"Probability of Y: {index}", "0.6")
    expect(view.alert).to_contain_text("sum to 1.2")
    lab.page.wait_for_function("root => root.offsetHeight <= 620", arg=view.root.element_handle())
    assert view.root.evaluate(CUT_OFF) == []


@pytest.mark.parametrize("shape", [(64, 64), (64, 3), (2, 64)])
def test_a_large_table_is_whole_in_sight_and_its_thin_bars_work(lab, shape):
    p, q = (list(range(1, n + 1)) for n in shape)
    view = View(lab.show(f"w = mec.MECWidget({p}, {q}, view='flow'); w"))
    view.expect_coupling(p, q)
    assert view.root.locator(".mw-scroller").evaluate(OVERFLOW) == [0, 0]
    expect(view.root.locator(".mw-heatmap svg")).to_be_in_viewport(ratio=1)
    for name, outcomes in zip("XY", shape, strict=True):
        expect(view.named(f"Probability of {name}: 1")).to_be_visible(visible=outcomes < 64)

    name = "X" if shape[0] == 64 else "Y"
    view.slider(f"{name}: 64").hover()
    expect(view.root.get_by_role("tooltip")).to_have_text(f"{name}: 64\n{64 / 2080:.4f}")
    view.slider(f"{name}: 64").press("Home")
    view.press("Whole table")
    expect(view.named(f"Probability of {name}: 64")).to_have_value("0.0000")


@pytest.mark.parametrize("name", [None, "flow"])
def test_at_20_by_20_the_top_labels_and_numbers_are_level_and_whole(lab, name):
    view = View(lab.show(f"mec.MECWidget(*{MARGINALS['20 by 20']}, view={name!r})"))
    fields = view.root.locator(".mw-columns input").evaluate_all(
        """(fields) => fields.map((field) =>
            [getComputedStyle(field).writingMode, field.scrollWidth <= field.clientWidth])"""
    )
    assert fields == [["horizontal-tb", True]] * 40


@pytest.mark.parametrize("width", [274, 700, 1100])
def test_the_tabs_are_one_row_and_every_view_is_within_two_clicks(lab, width):
    view = View(lab.show(f"w = mec.MECWidget(layout=ipywidgets.Layout(width='{width}px')); w"))
    row = view.root.locator(".mw-tabs > button:visible")
    assert len(view.tabs()) == 10
    for title in view.tabs():
        view.press(title)
        expect(view.root.locator(".mw-tabs > [aria-expanded=true]")).to_have_text(title)
        boxes, [frame] = row.evaluate_all(BOXES), view.root.locator(".mw-tabs").evaluate_all(BOXES)
        assert len({box["top"] for box in boxes}) == 1
        assert max(box["right"] for box in boxes) <= frame["right"] + 1


@pytest.mark.parametrize("files", [False, True])
def test_two_widgets_fit_side_by_side_and_one_alone_in_a_box_is_not_squeezed(lab, window, files):
    window(LAPTOP[0], files)
    lab.show("ipywidgets.HBox([mec.MECWidget(), mec.MECWidget(view='compare')])")
    box = lab.page.locator(".widget-hbox")
    expect(box.locator(".mec-widget[data-revision]")).to_have_count(2)
    assert box.evaluate(OVERFLOW)[0] == 0
    for root in box.locator(".mec-widget").all():
        until(lambda root=root: root.evaluate(CUT_OFF) == [])
    assert lab.show("ipywidgets.HBox([mec.MECWidget()])").bounding_box()["width"] == 720


@pytest.mark.parametrize("name", ["landscape", "information"])
def test_a_small_table_is_as_tall_as_the_view_beside_it(lab, name):
    view = View(lab.show(f"mec.MECWidget([55, 45], [40, 35, 25], view={name!r})"))
    table, side = view.root.locator(".mw-table, .mw-side").evaluate_all(BOXES)
    assert table["bottom"] == pytest.approx(side["bottom"], abs=8)


def test_the_order_slider_takes_the_free_width(lab):
    view = View(lab.show("mec.MECWidget(controls=['order'], views=[])"))
    assert view.slider("Order").bounding_box()["width"] > 300


def test_a_large_board_can_scroll_instead_with_its_bars_pinned(lab):
    view = View(lab.show(f"mec.MECWidget(*{MARGINALS['64 by 64']}, view='flow')"))
    view.press("Whole table")
    assert min(view.root.locator(".mw-scroller").evaluate(OVERFLOW)) > 0
    first = [view.slider(name).bounding_box() for name in ("X: 1", "Y: 1")]
    view.root.locator(".mw-scroller").evaluate("(board) => board.scrollTo(9999, 9999)")
    last = [view.slider(name).bounding_box() for name in ("X: 64", "Y: 64")]
    assert (last[0]["x"], last[1]["y"]) == (first[0]["x"], first[1]["y"])
    for part in (view.slider("X: 64"), view.slider("Y: 64"), view.entropy):
        expect(part).to_be_in_viewport()


@pytest.mark.parametrize("size", extended_but(["four"], ["the paper's", "four", "long labels"]))
def test_at_274_pixels_the_parts_stack_and_nothing_is_cut_off(lab, size):
    narrow = "layout=ipywidgets.Layout(width='274px')"
    view = View(lab.show(f"w = mec.MECWidget(*{MARGINALS[size]}, mix=0.1, {narrow}); w"))
    for name in each_view(lab, view):
        board, side = view.root.locator(".mw-scroller, .mw-side").evaluate_all(BOXES)
        assert board["bottom"] <= side["top"]
        assert view.root.evaluate(CUT_OFF) == [], name
        assert_marks_are_apart(view)
    for name in ("Method", "Entropy", "Order", "Mix"):
        expect(view.named(name)).to_be_visible()
    for name in ("More views", "More"):
        view.press(name)
        assert view.root.evaluate(CUT_OFF) == []


def enter_full_screen(view, state=":fullscreen"):
    """The page is scaled at once, but it is in its place only when the browser has answered."""
    view.press("Full screen")
    expect(view.page.locator(f".mec-widget{state}")).to_be_visible()
    expect(view.root.locator(".mw-page")).not_to_have_css("scale", "none")


@pytest.mark.parametrize("views", ["views=[]", "view='information'"])
def test_on_a_full_screen_a_small_table_fills_it_but_for_a_margin(lab, views):
    view = View(lab.show(f"mec.MECWidget([5, 3, 2], [5, 3, 2], {views})"))
    enter_full_screen(view)
    boxes = view.root.locator(".mw-top, .mw-table").evaluate_all(BOXES)
    lab.page.keyboard.press("Escape")
    (toolbar, board), (width, height) = boxes, LAPTOP
    margins = [toolbar["left"], toolbar["top"], width - toolbar["right"], height - board["bottom"]]
    assert all(20 < margin < 70 for margin in margins), margins
    assert board["width"] > (0.85 if views == "views=[]" else 0.5) * width


@pytest.mark.parametrize("allowed", [True, False])
def test_full_screen_scales_everything_up_and_escape_returns(lab, view, allowed):
    if not allowed:  # as in a frame
        view.root.evaluate("(root) => { root.requestFullscreen = () => Promise.reject(); }")
    before = view.root.bounding_box(), view.entropy.bounding_box()
    enter_full_screen(view, ":fullscreen" if allowed else ":popover-open")
    expect(view.root).to_have_css("width", f"{LAPTOP[0]}px")
    assert view.entropy.bounding_box()["height"] > 1.25 * before[1]["height"]
    assert view.root.evaluate(CUT_OFF) == []
    view.drag("X: 1", 0.7)
    expect(view.slider("X: 1")).to_have_attribute("aria-valuenow", "0.7")
    lab.page.keyboard.press("Escape")
    expect(view.root).to_have_css("width", f"{before[0]['width']:g}px")
