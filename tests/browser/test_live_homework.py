"""`--from --html --live`: a lecturer's homework as a site, on a phone."""

import re

import pytest
from playwright.sync_api import expect
from scipy import stats

from mec_widget.course import random_marginals
from mec_widget.course.__main__ import main
from tests.course.conftest import student  # noqa: F401
from tests.releases.surface import IN_A_BROWSER
from tests.support import ROOT

from .hosts import server
from .reader import become, downloaded, expect_all_right, hold, part, ready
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


@pytest.mark.extended
@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_without_python_the_work_that_a_release_stored_is_still_downloaded(
    phone,
    homework,
    student,  # noqa: F811
    release,
):
    phone.route("**/python.js", lambda route: route.abort())
    with server(homework, "http.server", "{port}", "--bind", "127.0.0.1") as url:
        hold(phone, url, IN_A_BROWSER[release]["homework"]["storage"])
        phone.goto(f"{url}/homework-1.html")
        code = [cell.source for cell in downloaded(phone).cells if cell.cell_type == "code"]
    assert sum(student.run(cell)[1].startswith("Marked with") for cell in code) == 5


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

    answer("")
    expect(form).to_contain_text("only an example")
    become(phone, "S123 4567")
    ready(phone)
    answer("s1234567")
    expect(form).to_contain_text("Right.")
    click_cells(view, [(1, 2), (0, 0), (2, 2), (2, 3), (0, 1), (2, 1)])
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")

    become(phone, "another")
    ready(phone)
    expect(form.get_by_label("Your answer")).to_be_empty()
    expect(view.root.locator(VERDICT)).to_contain_text("No answer yet.")
    answer("s1234567")
    expect(form).to_contain_text("Not yet.")

    become(phone, "s1234567")
    ready(phone)
    expect(form).to_contain_text("Right.")
    expect(view.root.locator(VERDICT)).to_contain_text("Right.")
    code = "\n".join(cell.source for cell in downloaded(phone).cells)
    assert re.search("student_id = .s1234567.", code)
    assert "saved={'s1234567': [[1, 2], [0, 0]," in code
