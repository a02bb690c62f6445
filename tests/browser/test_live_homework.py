"""`--from --html --live`: a lecturer's homework as a site, on a phone."""

import re

import nbformat
import pytest
from playwright.sync_api import expect
from scipy import stats

from mec_widget.course import random_marginals
from mec_widget.course.__main__ import main
from tests.releases.surface import IN_A_BROWSER
from tests.support import ROOT

from .hosts import server
from .reader import expect_all_right, hold, part, ready
from .student import VERDICT, click_cells
from .view import View


@pytest.fixture(scope="module")
def homework(tmp_path_factory):
    folder = tmp_path_factory.mktemp("homework")
    main([str(folder), "--from", str(ROOT / "notebooks/homework"), "--html", "--live"])
    return folder


@pytest.mark.extended
@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_the_id_and_the_homework_that_a_release_stored_are_found(phone, homework, release):
    with server(homework, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        hold(phone, url, IN_A_BROWSER[release]["homework"]["storage"])
        expect_all_right(phone, f"{url}/homework-1.html", 5)


def test_a_lecturers_homework_has_the_numbers_and_the_work_of_the_id_that_is_typed(phone, homework):
    phone.goto((homework / "homework-1.html").as_uri())
    assert "s1234567" not in phone.content()
    ready(phone)
    form = part(phone, "hw1.entropy", "form.answer")
    view = View(part(phone, "hw1.best", ".widget").locator(".mec-widget"))

    def answer(seed):
        form.get_by_label("Your answer").fill(
            f"{stats.entropy(random_marginals(3, 4, seed=seed)[1].probabilities, base=2):.3f}"
        )
        form.get_by_role("button").click()

    def become(student):
        phone.get_by_label("Your ID").fill(student)
        with phone.expect_navigation():
            phone.get_by_role("button", name="Use it").click()
        ready(phone)

    answer("")
    expect(form).to_contain_text("only an example")
    become("S123 4567")
    answer("s1234567")
    expect(form).to_contain_text("Right.")
    click_cells(view, [(1, 2), (0, 0), (2, 2), (2, 3), (0, 1), (2, 1)])
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")

    become("another")
    expect(form.get_by_label("Your answer")).to_be_empty()
    expect(view.root.locator(VERDICT)).to_contain_text("No answer yet.")
    answer("s1234567")
    expect(form).to_contain_text("Not yet.")

    become("s1234567")
    expect(form).to_contain_text("Right.")
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")
    with phone.expect_download() as download:
        phone.get_by_role("link", name="Notebook with your work").click()
    notebook = nbformat.read(download.value.path(), 4)
    code = "\n".join(cell.source for cell in notebook.cells)
    assert re.search("student_id = .s1234567.", code)
    assert "saved={'s1234567': [[1, 2], [0, 0]," in code
