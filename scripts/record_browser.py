"""Works on live pages and on the sites in Chromium, and records what the browser then holds."""

import json
import tempfile
from pathlib import Path

from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.course import random_marginals
from mec_widget.course.__main__ import main
from mec_widget.course.authoring.lesson import exercise_in
from tests.browser.hosts import chromium, offline_page, server
from tests.browser.reader import part, ready, run_box, solve
from tests.browser.student import VERDICT, click_cells, edit
from tests.browser.test_live_page import copied, live
from tests.browser.test_live_site import LESSONS
from tests.browser.view import READ, View
from tests.releases.surface import opened_by
from tests.support import ROOT

PAGES = [
    "mec.MECWidget([0.5, 0.3, 0.2], {'walk': 4, 'bike': 3, 'bus': 2, 'car': 1})",
    "mec.MECWidget({date(2024, 1, 1): 3, date(2024, 2, 29): 1}, {(0, 'a'): 1, nan: 2}, alpha=2)",
    "mec.MECWidget.from_joint([[30, 10], [5, 55]], view='flow')",
]
WORKED_LESSONS = (1, 3, 8, 10)  # between them, they have every kind of exercise
STUDENT = "s1234567"


def storage(page):
    """All that the browser holds, which is then cleared. Leaving a page makes it write."""
    page.goto(page.url.rpartition("/")[0])
    held = page.evaluate("({ ...localStorage })")
    page.evaluate("localStorage.clear()")
    return dict(sorted(held.items()))


def type_first(view, value):
    field = view.root.get_by_label("Probability of ").first
    field.fill(value)
    edit(view, lambda: field.press("Enter"))
    return view.root.evaluate(READ)


def worked_page(page, url, folder, call):
    """A link, the work that was done after opening it, and the reader's own work."""
    opened_by(call, None).save(folder / "demo.html", live=True)
    page.goto(f"{url}/demo.html")
    view = live(page.locator(".mec-widget"))
    edit(view, lambda: view.named("Method").select_option(label="Greedy"))
    linked = type_first(view, "0.9")
    link = copied(view, "Copy link", "Link to this state")
    own = type_first(view, "0.2")
    page.goto("about:blank")
    page.goto(link)
    on_link = type_first(live(page.locator(".mec-widget")), "0.6")
    return {
        "call": call,
        "link": link.removeprefix(url),
        "shown": {"linked": linked, "own": own, "on link": on_link},
        "storage": storage(page),
    }


def worked_site(page, url, folder):
    main([str(folder), "--html", "--live", "--force"])
    for lesson in map(LESSONS.get, WORKED_LESSONS):
        page.goto(f"{url}/{lesson.path.stem}.html")
        ready(page)
        for cell in filter(exercise_in, lesson.read()["cells"]):
            expect(solve(page, cell)).to_contain_text("Right.")
    return {"lessons": WORKED_LESSONS, "storage": storage(page)}


def worked_site_without_python(page, url, folder):
    main([str(folder), "--html", "--force"])
    page.goto(f"{url}/1-tour.html")
    for name, cells in {"tour.rain_cyclist": [6, 0, 4, 2], "tour.tidiest": [4, 0, 8, 2]}.items():
        for cell in cells:
            page.locator(f'form[name="{name}"] td button').nth(cell).click()
    page.locator("input[name=answer]").fill("7/4")
    page.locator("input[name=answer]").press("Enter")
    expect(page.locator("output[data-verdict=Right]")).to_have_count(3)
    return {"storage": storage(page)}


def worked_homework(page, url, folder):
    main([str(folder), "--from", str(ROOT / "notebooks/homework"), "--html", "--live", "--force"])
    page.goto(f"{url}/homework-1.html")
    page.get_by_label("Your ID").fill(STUDENT)
    with page.expect_navigation():
        page.get_by_role("button", name="Use it").click()
    ready(page)
    p, q = random_marginals(3, 4, seed=STUDENT)
    numbers = {"hw1.entropy": mec.entropy(q), "hw1.independent": mec.entropy(p) + mec.entropy(q)}
    for name, number in numbers.items():
        part(page, name, "form.answer").get_by_label("Your answer").fill(f"{number:.3f}")
        part(page, name, "form.answer").get_by_role("button").click()
    run_box(page, "hw1.merged", "answer = [0.82, 0.14, 0.04]")
    run_box(page, "hw1.greedy", "answer = mec.couple(p, q, method='greedy').to_dense()")
    expect(page.locator("output[data-verdict=Right]")).to_have_count(4)
    view = View(part(page, "hw1.best", ".widget").locator(".mec-widget"))
    click_cells(view, [(1, 2), (0, 0), (2, 2), (2, 3), (0, 1), (2, 1)])
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")
    with page.expect_download() as download:
        page.get_by_role("link", name="Notebook with your work").click()
    notebook = json.loads(Path(download.value.path()).read_text())
    return {"downloaded": notebook, "storage": storage(page)}


def record_browser():
    with (
        tempfile.TemporaryDirectory() as folder,
        server(folder, "http.server", "{port}", "--bind", "127.0.0.1") as url,
        chromium() as browser,
    ):
        place = offline_page(browser, 1366, 768), url, Path(folder)
        pages = [worked_page(*place, call) for call in PAGES]
        recorded = {"pages": pages, "site without Python": worked_site_without_python(*place)}
        recorded |= {"site": worked_site(*place), "homework": worked_homework(*place)}
    return json.dumps(recorded)
