"""What a reader does on a live site."""

import ast
import json
import re

import nbformat
from playwright.sync_api import expect

from mec_widget.course.authoring.lesson import exercise_in
from mec_widget.course.authoring.markers import SOLUTION
from mec_widget.course.exercises.exercise import Number
from tests.course.running import find

from .student import HANDS, VERDICT
from .view import View


def ready(page):
    expect(page.locator("body")).to_have_attribute("data-python", "ready", timeout=240_000)


def described(page):
    return json.loads(page.locator("#cells").text_content())


def part(page, exercise, selector):
    names = [cell["name"] for cell in described(page) if cell["exercise"] == exercise]
    return page.locator(", ".join(f'{selector}[data-cell="{name}"]' for name in names))


def run_box(page, exercise, code):
    box = part(page, exercise, "form.box")
    box.get_by_label("Python").fill(code)
    box.get_by_label("Python").press("Shift+Enter")


def solve(page, cell):
    """As a reader would, from the cell's solution. Returns where the verdict is."""
    name, solution = exercise_in(cell), SOLUTION.search(cell["source"])[1]
    exercise = find(name)
    if exercise.reads:
        root = part(page, name, ".widget").locator(".mec-widget").or_(page.locator("#price-board"))
        work = ast.literal_eval(re.search(rf"\.{exercise.reads} = (.*)", solution)[1])
        HANDS[exercise.reads](View(root), work)
        return root.locator(VERDICT)
    if isinstance(exercise.judge, Number):
        form = part(page, name, "form.answer")
        form.get_by_label("Your answer").fill(f"{exercise.judge.value:.3f}")
        form.get_by_role("button").click()
        return form.locator("output")
    run_box(page, name, SOLUTION.sub(r"\1", cell["source"]).rpartition("\ncheck(")[0])
    return part(page, name, "output")


def hold(page, url, storage):
    page.goto(f"{url}/index.html")
    page.evaluate("(held) => { localStorage.clear(); Object.assign(localStorage, held); }", storage)


def expect_all_right(page, address, exercises):
    page.goto(address)
    ready(page)
    verdicts = page.locator(f"output[data-verdict], {VERDICT}")
    expect(verdicts.filter(has_text="Right.")).to_have_count(exercises)


def become(page, student):
    page.get_by_label("Your ID").fill(student)
    with page.expect_navigation():
        page.get_by_role("button", name="Use it").click()


def type_number(page, exercise, text):
    form = part(page, exercise, "form.answer")
    form.get_by_label("Your answer").fill(text)
    form.get_by_role("button").click()
    return form.locator("output")


def use_python(page, exercise, code):
    """Work a number out in the box that is folded away."""
    details = page.locator("details", has=part(page, exercise, "form.box"))
    details.evaluate("(details) => { details.open = true; }")
    run_box(page, exercise, code)


def downloaded(page):
    with page.expect_download() as download:
        page.get_by_role("link", name="Notebook with your work").click()
    return nbformat.read(download.value.path(), 4)
