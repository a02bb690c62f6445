"""A lecture as it is given: with a clicker and a mouse, in JupyterLab and from a file."""

import re

import pytest
from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.course.__main__ import main
from scripts.lecture import lecture_code, shipped_lecture
from tests.course.homework import write
from tests.support import P, Q

from .hosts import accessibility_faults, until
from .live_page import copied, hold_back_python, live
from .reader import ready
from .view import View, with_first

COUNTING = "slides=[{'caption': f'Number {n}'} for n in range(30)]"
OVERFLOWS = """(root) => [root, ...root.querySelectorAll(".mw-words, .mw-scroller, .mw-side")]
    .filter((part) => part.scrollHeight > part.clientHeight + 1).map((part) => part.className)"""


def expect_slide(view, position):
    expect(view.root.locator(".mw-place")).to_have_text(re.compile(f"^{position + 1} / "))


def caption(view):
    return view.root.locator(".mw-words")


def give_the_lecture(view):
    """The room builds the best table, and later asks for a bar to be dragged."""
    view.press("Full screen")
    for position, slide in enumerate(shipped_lecture().slides):
        expect(caption(view)).to_have_text(slide["caption"])
        expect(view.named("Next slide")).to_be_in_viewport(ratio=0.99)
        until(lambda: view.root.evaluate(OVERFLOWS) == [])
        if "Your turn" in slide["caption"]:
            for row, column in ("sun", "walk"), ("sun", "bus"), ("cloud", "bike"), ("rain", "bike"):
                placed = view.entropy.inner_text()
                view.mark(f"Weather: {row}\nTravel: {column}").click()
                expect(view.entropy).not_to_have_text(placed)
            expect(view.entropy).to_have_text("1.904 bits")
            assert "optim" not in view.root.inner_text()
        if "Nobody can beat" in slide["caption"]:
            expect(view.root.locator(".mw-readout")).to_contain_text("1.904 bits, proven optimal")
        if "Drag any bar" in slide["caption"]:
            view.drag("Weather: sun", 0.1)
            view.expect_coupling([10, 50, 40], [45, 40, 15])
        if "Tsallis" in slide["caption"]:
            expect(view.slider("Weather: sun")).to_have_attribute("aria-valuenow", "0.1")
        expect_slide(view, position)
        expect(view.alert).to_have_text("")
        view.page.keyboard.press("PageDown")
    view.expect_coupling(P, Q)
    assert view.root.evaluate("(root) => root.matches(':fullscreen')")
    view.page.keyboard.press("Escape")


def test_the_lecture_is_given_in_jupyterlab(lab):
    give_the_lecture(View(lab.show(lecture_code())))


def test_the_lecture_is_given_from_a_file_and_a_link_opens_on_its_slide(page, tmp_path):
    shipped_lecture().save(tmp_path / "lecture.html", live=True)
    hold_back_python(page)
    page.goto((tmp_path / "lecture.html").as_uri())
    view = View(page.locator(".mec-widget[data-revision]"))
    expect_slide(view, 0)
    page.keyboard.press("PageDown")  # before Python, and before any click
    expect_slide(view, 1)
    page.evaluate("startPython()")
    link = copied(live(view.root), "Copy link", "Link to this state")
    page.keyboard.press("PageUp")
    view.press("Close")
    give_the_lecture(view)

    def follow_the_link():
        with page.expect_event("load"):
            page.evaluate("(link) => location.assign(link)", link)
        expect_slide(view, 1)
        page.evaluate("startPython()")
        live(view.root).expect_coupling([55, 25, 20], [45, 40, 15])

    follow_the_link()
    view.drag("Weather: sun", 0.1)
    view.expect_coupling([10, 50, 40], [45, 40, 15])
    follow_the_link()
    view.press("Show your later work")
    view.expect_coupling([10, 50, 40], [45, 40, 15])


def test_the_page_keys_change_the_slide_from_every_control_and_never_a_value(lab):
    view = View(lab.show(f"w = mec.MECWidget(view='landscape', {COUNTING}); w"))
    before = lab.value("w.to_code()")
    names = ["X: 1", "Table in the landscape", "Mix", "Order", "Method", "Probability of X: 1"]
    for position, name in enumerate([*names, "Full screen"], 1):
        view.named(name).focus()
        if name.startswith("Probability"):
            view.page.keyboard.type("0.9")
        view.page.keyboard.press("PageDown")
        expect_slide(view, position)
    for key, presses, position in (("ArrowRight", 4, 11), ("PageUp", 3, 8)):
        for _ in range(presses):  # quicker than the kernel answers
            view.page.keyboard.press(key)
        expect_slide(view, position)
    assert lab.value("w.to_code()").replace("    slide=8,\n", "") == before
    view.slider("X: 1").press("ArrowRight")
    view.expect_coupling(with_first(P, 0.41), Q)
    assert lab.value("w.slide") == 8


def test_slides_are_added_captioned_and_removed_without_code(lab, view):
    texts = ["<b>First</b> $x$", "מה ההסתברות?"]
    for text, last_key in zip(texts, ("Enter", "PageUp"), strict=True):
        view.press("Add slide")
        expect(view.named("Caption")).to_be_focused()
        view.page.keyboard.type(text)
        view.page.keyboard.press(last_key)
        expect(caption(view)).to_have_text(texts[0])
        view.press("Flow")
    until(lambda: lab.value("[each['caption'] for each in w.slides]") == texts)
    view.press("Update slide")
    until(lambda: lab.value("w.slides[0].get('view')") == "flow")
    caption(view).dblclick()
    view.page.keyboard.type("dropped")
    view.page.keyboard.press("Escape")
    expect(caption(view)).to_have_text(texts[0])
    assert accessibility_faults(view.root) == []
    view.press("Remove slide")
    expect(caption(view)).to_have_text(texts[1])
    assert caption(view).evaluate("(words) => getComputedStyle(words).direction") == "rtl"
    view.press("Remove slide")
    expect(view.named("Next slide")).to_be_hidden()


@pytest.mark.parametrize("name", ["landscape", "compare", "build", "steps"])
def test_with_a_caption_of_any_length_the_widget_fits_a_laptops_pane(lab, name):
    slides = "[{'caption': 'Some words. ' * n} for n in (1, 10, 160)]"
    view = View(lab.show(f"w = mec.MECWidget(view={name!r}, slides={slides}); w"))
    sizes, tops = [], set()
    for position in range(3):
        lab.execute(f"w.slide = {position}")
        view.wait_for_scene(lab)
        assert view.root.bounding_box()["height"] <= 620
        sizes.append(caption(view).evaluate("(words) => getComputedStyle(words).fontSize"))
        tops.add(view.entropy.bounding_box()["y"])
    assert (sizes, len(tops)) == (["22px", "22px", "15px"], 1)


WATCH = """(root) => new Promise((done) => {
    const [bar, filled, fading] = [root.querySelector(".mw-slider"), new Set(), new Set()];
    root.querySelector("[aria-label='Next slide']").click();
    (function look() {
        const now = Number(getComputedStyle(bar).getPropertyValue("--mw-filled"));
        const before = root.querySelector(".mw-before");
        filled.add(now);
        if (before) fading.add(getComputedStyle(before).opacity);
        if (now < 0.9 || before) requestAnimationFrame(look);
        else done([filled.size, fading.size]);
    })();
})"""


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_bars_glide_and_cells_fade_unless_reduced_motion_is_asked_for(page, tmp_path, motion):
    slides = [{}, {"marginals": [[9, 1], [1, 1]]}]
    mec.MECWidget([1, 9], [1, 1], slides=slides).save(tmp_path / "page.html")
    page.emulate_media(reduced_motion=motion)
    page.goto((tmp_path / "page.html").as_uri())
    view = View(page.locator(".mec-widget[data-revision]"))
    lengths, opacities = view.root.evaluate(WATCH)
    assert [lengths > 2, opacities > 0] == [motion != "reduce"] * 2
    view.expect_coupling([9, 1], [1, 1])


def test_a_small_page_steps_through_the_slides_as_written(phone, tmp_path):
    w, written = shipped_lecture(), shipped_lecture()
    w.marginals = [[1, 1, 1], [1, 2, 3]]
    w.save(tmp_path / "page.html")
    phone.goto((tmp_path / "page.html").as_uri())
    view = View(phone.locator(".mec-widget[data-revision]"))
    view.named("Mix").fill("0")
    view.expect_coupling(*written.marginals)
    for written.slide, slide in enumerate(w.slides[1:], 1):
        view.named("Next slide").tap()
        expect(caption(view)).to_have_text(slide["caption"])
        assert phone.evaluate("document.documentElement.scrollWidth") == 360
        if written.view not in ("build", "steps"):
            entropy = written.coupling.entropy(family=written.family)
            expect(view.entropy).to_contain_text(f"{entropy:.3f}")
    view.press("More")
    view.press("Start again")
    expect(view.named("Mix")).to_have_value("1")


@pytest.mark.extended
@pytest.mark.parametrize("switches", [[], ["--live"]], ids=["small", "live"])
def test_slides_work_on_the_site_of_a_lesson(page, tmp_path, switches):
    slides = "[{'caption': 'One'}, {'caption': 'Two', 'method': 'greedy'}]"
    shown, named = f"mec.MECWidget(slides={slides})", f"w = mec.MECWidget(slides={slides})\nw"
    write(tmp_path / "source/talk.ipynb", ":# A talk", "import mec_widget as mec", shown, named)
    main([str(tmp_path / "site"), "--from", str(tmp_path / "source"), "--html", *switches])
    page.goto((tmp_path / "site/talk.html").as_uri())
    if switches:
        ready(page)
    for number in range(2):
        view = View(page.locator(".mec-widget").nth(number))
        if switches:
            live(view.root).drag("X: 1", 0.7)
        view.press("Next slide")
        expect(caption(view)).to_have_text("Two")
        view.expect_coupling(with_first(P, 0.7) if switches else P, Q, method="greedy")
    if switches:
        page.reload()
        expect(caption(live(view.root))).to_have_text("Two")
