"""Firefox and WebKitGTK, in JupyterLab and on a saved page. The other files use Chromium.

Each leaves its screenshots in the folder `screenshots` of pytest's temporary directory.
"""

import json

import pytest
from selenium.webdriver import Keys

import mec_widget as mec
from mec_widget.widget.views import VIEWS
from tests.support import P, Q

from .engines import ENGINES
from .hosts import assert_no_errors, until
from .lab import Lab
from .pilot import Page, Pilot
from .view import with_first


@pytest.fixture(scope="module", params=ENGINES)
def engine(request):
    return request.param


@pytest.fixture(scope="module")
def driver(engine, tmp_path_factory):
    with ENGINES[engine](tmp_path_factory.mktemp(engine)) as driver:
        yield driver


@pytest.fixture
def photograph(engine, driver, tmp_path_factory):
    folder = tmp_path_factory.getbasetemp() / "screenshots"
    folder.mkdir(exist_ok=True)
    return lambda name: driver.save_screenshot(folder / f"{engine}-{name}.png")


@pytest.fixture(scope="module")
def shared_lab(driver, url, folder):
    return Lab(Page(driver), url, folder)


@pytest.fixture
def lab(shared_lab):
    yield shared_lab
    shared_lab.clear()
    assert_no_errors(shared_lab.page.evaluate("errors.splice(0)"))


@pytest.fixture
def pilot(lab):
    lab.run("w = mec.MECWidget(); w")
    pilot = Pilot(lab.page)
    pilot.expect_coupling(P, Q)
    return pilot


def expect_first_near(lab, pilot, axis, value):
    """A driver points at whole pixels, and one of those is more than a step."""
    until(lambda: lab.value(f"w.marginals[{axis}][0]") == pytest.approx(value, abs=0.021))
    until(lambda: lab.value(f"w.marginals[{axis}][0]") == pilot.value(f"{'XY'[axis]}: 1"))
    pilot.expect_coupling(*lab.value("w.marginals"))


def along_row(pilot, *values):
    return [pilot.point("X: 1", across=value) for value in values]


def test_a_row_and_a_column_are_dragged(lab, pilot):
    pilot.stroke(*along_row(pilot, 0.4, 0.5, 0.7))
    expect_first_near(lab, pilot, 0, 0.7)
    pilot.stroke(*(pilot.point("Y: 1", up=value) for value in (0.44, 0.3, 0.2)))
    expect_first_near(lab, pilot, 1, 0.2)
    assert lab.page.evaluate("String(getSelection())") == ""


def test_keys_edit_and_undo_and_leave_the_notebook_alone(lab, pilot):
    pilot.about("X: 1", "it.focus()")
    pilot.keys(Keys.RIGHT, Keys.RIGHT, "b", "m")
    pilot.expect_coupling(with_first(P, 0.42), Q)
    pilot.keys("z", holding=Keys.CONTROL)
    pilot.expect_coupling(P, Q)
    assert lab.page.evaluate("notebook.content.widgets.map((cell) => cell.model.type)") == [
        "code",
        "code",
    ]


def test_a_number_is_typed_and_a_bad_one_is_refused(pilot):
    for text in ("1/8", "lots"):
        pilot.press("Probability of X: 1")
        pilot.keys("a", holding=Keys.CONTROL)
        pilot.keys(text, Keys.ENTER)
        pilot.expect_coupling(with_first(P, 0.125), Q)
    until(lambda: "not a number" in pilot.text("[role=alert]"))


def in_a_text_area(lab, text):
    """Focuses a field outside the widget, through which the real clipboard is filled and read."""
    lab.page.evaluate(
        """(value) => {
            window.area?.remove();
            window.area = document.body.appendChild(document.createElement("textarea"));
            area.style = "position: fixed; top: 0; z-index: 99";
            area.value = value;
            area.focus();
            area.select();
        }""",
        text,
    )


def test_a_table_is_pasted_on_a_slider(lab, pilot):
    in_a_text_area(lab, "drink\tmorning\tnight\ntea\t3\t1\ncoffee\t1\t1")
    pilot.keys("c", holding=Keys.CONTROL)
    lab.page.evaluate("area.remove()")
    pilot.stroke(*along_row(pilot, 0.4))
    pilot.keys("v", holding=Keys.CONTROL)
    pilot.expect_coupling([3, 1], [1, 1])
    assert lab.value("w.names") == ("morning", "night")


def test_copy_code_fills_the_clipboard(lab, pilot, photograph):
    pilot.press("Copy code")
    until(lambda: "Copied" in pilot.text())
    photograph("code")
    in_a_text_area(lab, "")
    pilot.keys("v", holding=Keys.CONTROL)
    assert until(lambda: lab.page.evaluate("area.value")) == lab.value("w.to_code()")
    lab.page.evaluate("area.remove()")


# Marks that are drawn with some size, and the parts that stick out of the widget sideways.
LOOK = """(root) => {
    const box = (part) => part.getBoundingClientRect();
    const parts = [...root.querySelectorAll("button, select, input, svg, [role=slider]")];
    const outside = (part) =>
        box(part).width && (box(part).left < box(root).left || box(part).right > box(root).right);
    const marks = [...root.querySelectorAll(".mw-panel svg .role-mark > *")];
    return {
        height: root.offsetHeight,
        marks: marks.filter((mark) => box(mark).width + box(mark).height > 0).length,
        outside: parts.filter(outside).map((part) => part.outerHTML),
    };
}"""


def test_every_view_is_drawn_and_fits(lab, pilot, photograph):
    def is_current():
        sent = json.loads(lab.value("w._scene"))
        shown = pilot.ask("(root) => Number(root.dataset.revision)")
        return shown == sent["revision"] and not sent["incomplete"]

    lab.execute("w.step, w.moves = 3, [(1, 1)]")
    for view in VIEWS:
        if view == "tree":
            lab.execute("w.marginals += ([1, 2],)")
        lab.execute(f"w.view = {view!r}")
        if view == "prices":
            pilot.press("Prove")
            until(lambda: pilot.ask(LOOK)["marks"], 90)
        until(is_current)
        look = pilot.ask(LOOK)
        photograph(view)
        assert look["outside"] == [], view
        assert look["marks"] > 0 or view in ("build", "steps"), view  # these draw on the table
        assert look["height"] <= 620, view


# WebKitGTK's driver turns a finger into a mouse.
@pytest.mark.parametrize("engine", ["firefox"], indirect=True)
def test_a_finger_drags(lab, pilot):
    pilot.about("X: 1", "it.onpointerdown = (event) => { window.pointer = event.pointerType; }")
    pilot.stroke(*along_row(pilot, 0.4, 0.5, 0.7), kind="touch")
    assert lab.page.evaluate("pointer") == "touch"
    expect_first_near(lab, pilot, 0, 0.7)


def test_a_saved_page_keeps_its_views_methods_and_mix(driver, photograph, tmp_path):
    """This and the next two come last, as they leave JupyterLab."""
    mec.MECWidget(views=["compare"]).save(tmp_path / "page.html")
    page = Page(driver)
    page.goto((tmp_path / "page.html").as_uri())
    pilot = Pilot(page)
    pilot.expect_coupling(P, Q)
    pilot.press("Compare")
    until(lambda: "2.446" in pilot.ask("(root) => root.querySelector('.mw-panel').textContent"))
    pilot.about("Method", "it.focus()")
    pilot.keys("Greedy")
    pilot.expect_coupling(P, Q, method="greedy")
    pilot.about("Mix", "it.focus()")
    pilot.keys(Keys.END)
    until(lambda: pilot.text("output") == f"{mec.entropy(P) + mec.entropy(Q):.3f} bits")
    photograph("saved")
    assert page.evaluate("errors") == []


def test_a_live_page_is_dragged_from_a_file(driver, photograph, tmp_path):
    p, q = [0.5, 0.3, 0.2], {"walk": 4, "bike": 3, "bus": 2, "car": 1}
    mec.MECWidget(p, q, views=[]).save(tmp_path / "live.html", live=True)
    page = Page(driver)
    page.goto((tmp_path / "live.html").as_uri())
    pilot = Pilot(page)
    until(lambda: "starting" not in pilot.text(".mw-messages"), 180)
    assert pilot.text(".mw-messages").strip() == "Copy link"  # and no message
    pilot.stroke(*along_row(pilot, 0.5, 0.6, 0.7))
    until(lambda: abs(pilot.value("X: 1") - 0.7) < 0.02)
    pilot.expect_coupling(with_first(p, pilot.value("X: 1")), q)
    photograph("live")
    assert page.evaluate("errors") == []


def test_a_clicker_changes_the_slide_and_no_value(driver, photograph, tmp_path):
    slides = [{"caption": "The paper's method."}, {"caption": "Greedy.", "method": "greedy"}]
    mec.MECWidget(slides=slides).save(tmp_path / "page.html")
    page = Page(driver)
    page.goto((tmp_path / "page.html").as_uri())
    pilot = Pilot(page)
    pilot.about("Mix", "it.focus()")
    for key, method in ((Keys.PAGE_DOWN, "greedy"), (Keys.PAGE_UP, "cgv")):
        pilot.keys(key)
        pilot.expect_coupling(P, Q, method=method)
    photograph("slide")
    assert page.evaluate("errors") == []
