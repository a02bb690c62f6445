"""The live site keeps a reader's work, and says truly when it cannot."""

import shutil

import pytest
from playwright.sync_api import expect

from mec_widget.course import random_marginals
from tests.course.homework import built, clicks, solution, write

from .hosts import server
from .reader import become, downloaded, part, ready, run_box, type_number
from .student import VERDICT, click_cells, edit
from .view import View

CELLS = [
    "import scipy\nimport mec_widget as mec\nfrom mec_widget.course import *",  # no page has scipy
    "from IPython.display import *",
    'me = "s1"',
    """p, q = random_marginals(2, 3, seed=me)
print("First:", p.probabilities[0])
define("q1", number(1.5))
define("any", any_coupling(p, q))
for name in ("double", "twice"):
    define(name, exercise(lambda function: require(function(3) == 6)))
define("list", exercise(lambda answer: require(answer == [1, 2])))
len(p) * 1000;""",
    r"display(Markdown(f'**Hello {me}**'), Math(r'\frac{1}{2}'))",
    "from ipywidgets import HBox\nHBox([mec.MECWidget(p, each, views=[]) for each in (p, q)])",
    solution("answer = 1.5") + "check('q1', answer)",
    "board = exercise_board('any')\nboard",
    "check('any', board)",
    solution("answer = lambda x: 2 * x") + "check('double', answer)",
    solution("answer = lambda x: 2 * x") + "check('twice', answer)",
    solution("answer = [1, 2]") + "check('list', answer)",
]
DOUBLE = "def answer(x):\n    return 2 * x"
ADA = random_marginals(2, 3, seed="ada")
SANDBOX = "allow-scripts allow-downloads"


@pytest.fixture(scope="module")
def host(tmp_path_factory):
    """It has the same site twice, as /out and as /other."""
    folder = tmp_path_factory.mktemp("host")
    write(folder / "source/a.ipynb", *CELLS)
    built(folder / "source", "--html", "--live")
    shutil.copytree(folder / "out", folder / "other")
    frame = f'<iframe src="out/a.html" sandbox="{SANDBOX}" width="900" height="700"></iframe>'
    (folder / "framed.html").write_text(frame)
    with server(folder, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        yield url


@pytest.fixture
def ada(page, host):
    page.goto(f"{host}/out/a.html")
    become(page, "ada")
    ready(page)
    return page


def board(page):
    return View(part(page, "any", ".widget").locator(".mec-widget"))


def code_in(notebook):
    return "\n".join(cell.source for cell in notebook.cells)


def test_outputs_follow_the_id_and_a_verdict_follows_its_code(ada):
    expect(ada.locator(".printed")).to_have_text([f"First: {ADA[0].probabilities[0]}"])
    expect(ada.locator(".output strong")).to_have_text("Hello ada")
    expect(ada.locator(".output mfrac")).to_be_visible()
    expect(ada.locator(".mec-widget[data-status=live]:visible")).to_have_count(3)
    expect(type_number(ada, "q1", "\uff11\uff0e\uff15")).to_contain_text("Right.")

    verdict, box = part(ada, "list", "output"), part(ada, "list", "form.box").get_by_label("Python")
    run_box(ada, "list", "p = 0; two = 2; sorted([2, 1])")
    run_box(ada, "twice", "answer = lambda x: x * len(p) * ('two' not in globals())")
    expect(part(ada, "twice", "output")).to_contain_text("Right.")  # as it will be in marking
    expect(verdict).to_contain_text("Begin a line with “answer =”")
    run_box(ada, "list", "for i in range(6000):\n    print(i)\nanswer = [2]")
    expect(verdict).to_contain_text("Not yet.")
    assert part(ada, "list", ".output").bounding_box()["height"] < 400
    run_box(ada, "list", "# mine\n[1,\n2]")
    expect(verdict).to_contain_text("Right.")
    assert "# mine\nanswer = [1,\n2]\ncheck(" in code_in(downloaded(ada))
    box.fill("[1, 3]")
    expect(verdict).to_be_empty()
    ada.reload()
    ready(ada)
    expect(box).to_have_value("[1, 3]")
    expect(verdict).to_be_empty()


@pytest.mark.extended
def test_stop_ends_one_run_and_nothing_else(ada):
    run_box(ada, "twice", DOUBLE)
    expect(part(ada, "twice", "output")).to_contain_text("Right.")
    run_box(ada, "double", "while True:\n    pass")
    run_box(ada, "list", "answer = [1, 2]")
    assert "answer = [1, 2]" in code_in(downloaded(ada))
    ada.get_by_role("button", name="Stop").click()
    for name in ("list", "twice"):
        expect(part(ada, name, "output")).to_contain_text("Right.", timeout=120_000)
    expect(part(ada, "double", ".output")).to_contain_text("It was stopped.")
    expect(ada.locator("main")).not_to_contain_text("Running")

    stubborn = "def answer(x):\n  while True:\n    try:\n      x += 1\n    except:\n      pass"
    run_box(ada, "double", stubborn)
    expect(part(ada, "double", "output")).to_contain_text("stopped after 5", timeout=60_000)


def test_two_sites_on_one_host_keep_their_own_work_and_find_what_they_shared(page, host):
    page.route("**/python.js", lambda route: route.abort())
    page.goto(f"{host}/out/index.html")
    page.evaluate("""localStorage["mec-widget course: q1"] = '{"text": "7"}'""")
    for site in ("out", "other"):
        page.goto(f"{host}/{site}/a.html")
        expect(page.get_by_label("Your answer")).to_have_value("7")
        type_number(page, "q1", site)
        run_box(page, "list", site)
    page.goto(f"{host}/out/a.html")
    expect(page.get_by_label("Your answer")).to_have_value("out")
    expect(part(page, "list", "form.box").get_by_label("Python")).to_have_value("out")
    expect(page.locator("#not-kept")).to_be_hidden()


@pytest.mark.extended
def test_without_storage_the_homework_can_be_done_in_one_visit(page, host):
    page.goto(f"{host}/framed.html")
    frame = page.frames[1]
    expect(frame.locator("#not-kept")).to_contain_text("does not let the page keep your work")
    become(frame, "ada")
    ready(frame)
    expect(frame.get_by_label("Your ID")).to_have_value("ada")
    expect(type_number(frame, "q1", "1.5")).to_contain_text("Right.")
    click_cells(board(frame), clicks(*ADA))
    expect(board(frame).root.locator(VERDICT)).to_contain_text("Right.")
    frame.get_by_role("button", name="Use it").click()
    with page.expect_download() as download:
        frame.get_by_role("link", name="Notebook with your work").click()
    assert f"saved={{'ada': {clicks(*ADA)}}}" in download.value.path().read_text()


@pytest.mark.extended
@pytest.mark.parametrize("script", ["python.js", "widget.js"])
def test_without_python_no_other_numbers_are_shown_and_the_work_is_downloaded(ada, script):
    click_cells(board(ada), clicks(*ADA))
    expect(board(ada).root.locator(VERDICT)).to_contain_text("Right.")
    edit(board(ada), lambda: board(ada).press("Take back"))  # which must not cost the mark
    ada.route(f"**/{script}", lambda route: route.abort())
    ada.reload()
    expect(ada.locator(".python-status")).to_contain_text("Python could not run here")
    expect(ada.locator(".widget:visible, .printed")).to_have_count(0)
    expect(type_number(ada, "q1", "1.5")).to_contain_text("cannot be checked here")
    run_box(ada, "double", DOUBLE)
    expect(part(ada, "double", "form.box").get_by_label("Python")).to_have_value(DOUBLE)
    code = code_in(downloaded(ada))
    for work in ('me = "ada"', "answer = 1.5\n", DOUBLE, f"saved={{'ada': {clicks(*ADA)}}}"):
        assert work in code
