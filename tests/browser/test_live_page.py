"""`w.save(live=True)`: the real page, with every outside request blocked."""

import base64
import gzip
import re

import pytest
from playwright.sync_api import expect

import mec_widget as mec
from tests.releases.surface import IN_A_BROWSER, opened_by

from .hosts import server, until
from .live_page import copied, hold_back_python, live
from .view import READ, View, with_first

P, Q = [0.5, 0.3, 0.2], {"walk": 4, "bike": 3, "bus": 2, "car": 1}
PASTE = """(root, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    root.focus();
    root.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
}"""


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    path = tmp_path_factory.mktemp("live") / "demo.html"
    mec.MECWidget(P, Q).save(path, live=True)
    return path


def test_from_a_file_it_takes_over_does_every_job_and_survives_a_reload(page, file):
    hold_back_python(page)
    page.goto(file.as_uri())
    view = View(page.locator(".mec-widget"))
    view.slider("X: 1").click(force=True)
    expect(view.root.get_by_role("tooltip")).to_contain_text("Python is starting")
    view.named("Method").select_option(label="Greedy")
    view.press("Landscape")
    view.named("Table in the landscape").press("Home")
    view.named("Table in the landscape").press("ArrowDown")
    reached, box = view.entropy.inner_text(), view.root.locator(".mw-heatmap").bounding_box()
    page.evaluate("startPython()")
    live(view.root)
    expect(view.entropy).to_have_text(reached)
    assert view.root.locator(".mw-heatmap").bounding_box() == box

    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q, method="greedy")
    view.type("Probability of X: 1", "1/10")
    view.expect_coupling(with_first(P, 0.1), Q, method="greedy")
    page.keyboard.press("Control+z")
    view.expect_coupling(with_first(P, 0.7), Q, method="greedy")
    expect(view.root.locator(".mw-readout")).to_contain_text("proven optimal")
    view.press("Find prices")
    expect(view.alert).to_contain_text("notebook")
    table = "k,A,B\ncafé,1,1\nthé,1,2".encode("cp1252")
    opened = {"name": "table.csv", "mimeType": "text/csv", "buffer": table}
    view.root.locator("input[type=file]").set_input_files(opened)
    expect(view.slider("A: café")).to_be_visible()
    view.root.evaluate(PASTE, "k,A,B\n<b>u</b>,3,1\nv,1,1")
    view.expect_coupling([3, 1], [1, 1], method="greedy")
    assert "labels=['<b>u</b>', 'v']" in copied(view, "Copy code", "Python code")

    page.reload()
    view.expect_coupling([3, 1], [1, 1], method="greedy")  # before Python has started
    page.evaluate("startPython()")
    live(view.root).press("Back to the start")
    view.expect_coupling(P, Q)
    assert (page.errors, page.blocked) == ([], [])


@pytest.mark.extended
def test_in_a_frame_a_link_opens_on_the_state_and_leaves_the_readers_own(page, file):
    (file.parent / "course.html").write_text('<iframe src="demo.html" width="1200" height="700">')
    with server(file.parent, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        page.goto(f"{url}/course.html")
        view = live(page.frame_locator("iframe").locator(".mec-widget"))
        view.type("Label of X: 1", "<i>sun</i>")
        view.type("Probability of X: <i>sun</i>", "0.9")
        link = copied(view, "Copy link", "Link to this state")
        view.type("Probability of X: <i>sun</i>", "0.2")
        expect(view.slider("X: <i>sun</i>")).to_have_attribute("aria-valuenow", "0.2")

        page.goto(link)
        view = live(page.locator(".mec-widget"))
        view.expect_coupling(with_first(P, 0.9), Q)
        assert page.locator("i").count() == 0
        view.drag("X: <i>sun</i>", 0.6)
        page.goto(f"{url}/demo.html")
        view.expect_coupling(with_first(P, 0.2), Q)
    assert (page.errors, page.blocked) == ([], [])


@pytest.mark.extended
@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_a_link_of_a_release_and_the_work_that_its_page_kept_are_opened(page, tmp_path, release):
    """On one page. tests/widget/test_session.py opens all of them, without a browser."""
    then = IN_A_BROWSER[release]["pages"][1]
    opened_by(then["call"], None).save(tmp_path / "demo.html", live=True)
    visits = [("linked", then["link"]), ("on link", then["link"]), ("own", "/demo.html")]
    with server(tmp_path, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        for name, address in visits:
            page.goto(url + address)
            root = live(page.locator(".mec-widget")).root
            if name == "on link":
                until(lambda root=root: has_the_numbers(root, then["shown"]["linked"]))
                View(root).press("Show your later work")
            until(lambda root=root, name=name: has_the_numbers(root, then["shown"][name]))
            page.goto(url)
            page.evaluate("(held) => { Object.assign(localStorage, held); }", then["storage"])
    assert (page.errors, page.blocked) == ([], [])


def has_the_numbers(root, wanted):
    drawn = root.evaluate(READ)
    return all(drawn[part] == wanted[part] for part in ("rows", "columns", "entropy"))


@pytest.mark.extended
def test_a_damaged_a_huge_and_a_later_link_each_get_a_message(page, file):
    huge = base64.urlsafe_b64encode(gzip.compress(b" " * 30_000_000)).decode().rstrip("=")
    hold_back_python(page)
    links = {"1.H4sIAAAA": "damaged", f"1.{huge}": "too large", "2.AAAA": "later version"}
    for link, words in links.items():
        page.goto("about:blank")
        page.goto(f"{file.as_uri()}#mec={link}")
        expect(page.locator(".mec-widget")).to_contain_text(words)
    page.evaluate("startPython()")
    view = live(page.locator(".mec-widget"))
    expect(view.root).to_contain_text("later version")
    view.expect_coupling(P, Q)


def under_policy(page, file, policy):
    rule = f'<meta http-equiv="Content-Security-Policy" content="{policy}">'
    strict = file.with_name("strict.html")
    strict.write_text(file.read_text().replace("<title>", f"{rule}<title>", 1))
    page.goto(strict.as_uri())
    return View(page.locator(".mec-widget"))


@pytest.mark.extended
@pytest.mark.parametrize("policy", ["worker-src 'none'", "script-src 'unsafe-inline' blob: data:"])
def test_under_a_policy_against_python_it_says_why_and_works_as_a_saved_page(page, file, policy):
    view = under_policy(page, file, policy)
    expect(view.root).to_contain_text(re.compile("Python could not run here.*policy", re.I))
    view.named("Method").select_option(label="Greedy")
    view.expect_coupling(P, Q, method="greedy")
    for name in ("Information", "Landscape", "Flow", "Compare", "Majorization", "Orders", "Strips"):
        view.press(name)
        expect(view.root.get_by_label(f"Chart: {name.lower()}")).to_be_visible()
        until(view.tips)
    assert page.errors == []


@pytest.mark.extended
def test_under_a_policy_against_our_scripts_it_says_why_the_picture_is_still(page, file):
    with page.expect_event("pageerror"):  # the refused script, which is expected here
        under_policy(page, file, "script-src 'unsafe-inline'")
    expect(page.locator("main")).to_contain_text("policy")
    page.errors[:] = [error for error in page.errors if "dynamically imported module" not in error]
