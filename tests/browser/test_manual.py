"""The site that `make docs` builds, from a folder and with every outside request blocked."""

import ast
import re

from playwright.sync_api import expect

import mec_widget as mec
import mec_widget.course
from mec_widget.widget.traits import StateTrait

from .hosts import until
from .view import View


def test_the_first_page_is_the_live_lecture_and_one_click_from_the_live_course(page, manual):
    page.goto((manual / "index.html").as_uri())
    view = View(page.locator(".mec-widget"))
    expect(view.root).to_have_attribute("data-status", "live", timeout=120_000)
    for part in (view.root, page.locator("p", has_text="pip install")):
        expect(part).to_be_in_viewport(ratio=1)
    view.press("Next slide")
    expect(view.root).to_contain_text("2 / 18")
    view.drag("Weather: sun", 0.1)
    view.expect_coupling([10, 50, 40], [45, 40, 15])
    page.get_by_role("link", name="Take the course").click()
    expect(page.locator("main")).to_contain_text("Python runs in the page")


def test_the_reference_has_an_entry_for_every_public_name_and_trait(manual):
    names = {f"{each.__name__}.{name}" for each in (mec, mec.course) for name in each.__all__}
    for name, trait in mec.MECWidget.class_traits().items():
        if isinstance(trait, StateTrait):
            names.add(f"mec_widget.MECWidget.{name}")
    names |= {"mec_widget.MECWidget.to_code", "mec_widget.Coupling.draw", "mec_widget.Bounds.gap"}
    entries = re.findall(r'<dt [^>]*id="([\w.]+)"', (manual / "reference.html").read_text("utf-8"))
    assert names - set(entries) == set()
    assert "mec_widget.MECWidget.add_traits" not in entries  # that is traitlets' own


def test_no_words_before_a_colon_were_taken_for_a_type(manual):
    assert 'Type<span class="colon">' not in (manual / "reference.html").read_text("utf-8")


def test_the_search_finds_a_name(page, manual):
    page.goto((manual / "pages.html").as_uri())
    page.get_by_role("search").get_by_label("Search").fill("to_latex")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="mec_widget.Coupling.to_latex").click()
    expect(page.locator(":target")).to_contain_text("fractions=False")


def test_the_search_finds_a_word_that_is_typed_without_its_accent(page, manual):
    page.goto(f"{(manual / 'search.html').as_uri()}?q=Renyi")
    expect(page.locator('.search a[href^="mathematics.html"]').first).to_be_visible()


def test_an_example_is_copied_without_its_prompts_and_output(page, manual):
    page.context.grant_permissions(["clipboard-read"])
    page.goto((manual / "homework.html").as_uri())
    page.locator(".highlight-pycon .copybtn").first.click()
    until(lambda: "hw1.bit" in page.evaluate("navigator.clipboard.readText()"))
    copied = page.evaluate("navigator.clipboard.readText()")
    assert copied.strip().endswith('check("hw1.bit", [0.9, 0.1])')
    ast.parse(copied)


def test_no_page_is_wider_than_a_phone(page, manual):
    page.set_viewport_size({"width": 390, "height": 800})
    widths = {}
    for path in manual.glob("*.html"):
        page.goto(path.as_uri())
        widths[path.name] = page.evaluate("document.documentElement.scrollWidth")
    assert len(widths) > 20
    assert {name: width for name, width in widths.items() if width > 390} == {}
