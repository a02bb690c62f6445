"""Lesson 8's sliders, in JupyterLab and on a page with no kernel."""

import json
from html import escape

import pytest
from playwright.sync_api import expect

from mec_widget.course import price_board
from mec_widget.widget.runtime import static
from tests.course.running import verdict

from .hosts import until


def slider(page, side, mass):
    return page.get_by_role("slider", name=f"The {side} price of {mass}")


def test_moving_a_price_breaks_a_rule_or_raises_the_floor(lab):
    lab.run("from mec_widget.course import price_board\nboard = price_board()\nboard")
    status = lab.page.locator(".mec-price-board").get_by_role("status")
    expect(status).to_contain_text("no table is below 0.65 bits")
    slider(lab.page, "column", 0.4).press("ArrowRight")
    expect(status).to_contain_text("no table is below 0.66 bits")
    slider(lab.page, "row", 0.2).press("ArrowRight")
    expect(status).to_contain_text("Rule 1 is broken. The row price of 0.2 is 0.01")
    slider(lab.page, "row", 0.1).fill("0.24")
    expect(status).to_contain_text("Rule 2 is broken. The two prices of 0.1 add up to 0.34")
    until(lambda: lab.value("board.prices[0][0]") == 0.24)
    lab.execute("board.prices = [[0.1, 0, 0.1, 0], [0.23, 0.46, 0.42, 0.52]]")
    expect(status).to_contain_text("no table is below 2.10 bits")


@pytest.fixture
def board(page, tmp_path, monkeypatch):
    """The kernel's board. The page has the same sliders, as a lesson of the site has them."""
    monkeypatch.chdir(tmp_path)
    board = price_board()
    (tmp_path / "site.js").write_text(static("site.js"), encoding="utf-8")
    place = f'<div id="price-board" data-traits="{escape(json.dumps(board.for_a_page()))}"></div>'
    (tmp_path / "page.html").write_text(f"<meta charset=utf-8>{place}<script src=site.js></script>")
    page.goto((tmp_path / "page.html").as_uri())
    return board


def test_on_a_page_the_prices_outlast_a_reload(page, board):
    slider(page, "column", 0.4).fill("0.3")
    page.reload()
    expect(page.get_by_role("status")).to_contain_text("no table is below 0.75 bits")


def test_the_board_gives_the_grade_that_python_gives(page, board):
    grades = []
    for prices in (
        board.prices,
        [[0, 0, 0, 0], [0.33, 0.46, 0.52, 0.52]],
        [[0.1, 0, 0.1, 0], [0.23, 0.46, 0.42, 0.41]],  # 1.99 bits
        [[0.1, 0, 0.1, 0], [0.23, 0.46, 0.42, 0.42]],  # 2.00 bits
        [[0.1, 0, 0.11, 0], [0.23, 0.46, 0.41, 0.52]],  # breaks rule 1
        [[0.1, 0, 0.1, 0], [0.23, 0.46, 0.42, 0.53]],  # breaks rule 2
    ):
        board.prices = prices
        for side, own in zip(("row", "column"), prices, strict=True):
            for tenths, price in enumerate(own, 1):
                slider(page, side, tenths / 10).fill(f"{price:g}")
        grades.append(verdict("proofs.two_lists", board).grade)
        expect(page.locator(".mec-verdict")).to_contain_text(grades[-1].opening)
    assert "".join(grade.sign for grade in grades) == "○✗✗✓✗✗"
