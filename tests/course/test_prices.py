"""Lesson 8's sliders, and the figures that the lesson states."""

import numpy as np
import pytest
import traitlets
from scipy.optimize import linprog

from mec_widget.course import price_board
from mec_widget.course.lessons.proofs import BEN, COSTS, DORA, START
from tests.course.running import verdict

BEST = [[0.1, 0.0, 0.1, 0.0], [0.23, 0.46, 0.42, 0.52]]


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def highest_floor(costs, bounds):
    """By a linear programme over the four row prices and the four column prices."""
    unit = np.eye(8)
    cuts = [
        unit[side + a + b - 1] - unit[side + a - 1] - unit[side + b - 1]
        for side in (0, 4)
        for a in (1, 2, 3)
        for b in range(1, 5 - a)
    ]
    floor = sum(unit[mass - 1] for mass in BEN) + sum(unit[4 + mass - 1] for mass in DORA)
    rules = np.vstack([cuts, unit[:4] + unit[4:]])
    return -linprog(-floor, rules, [0] * len(cuts) + list(costs), bounds=bounds).fun


def test_the_exercise_needs_both_lists_of_prices():
    free, zero = [(0, None)] * 4, [(0, 0)] * 4
    assert highest_floor(COSTS, zero + free) == pytest.approx(1.90)
    assert highest_floor(COSTS, free + zero) < 1.90
    assert highest_floor(COSTS, free + free) == pytest.approx(2.10)


def test_the_costs_are_rounded_down_and_without_rounding_the_table_is_proven_optimal():
    masses, table = np.arange(1, 5) / 10, np.array([0.4, 0.2, 0.2, 0.1, 0.1])
    costs = -masses * np.log2(masses)
    assert (np.floor(100 * costs) / 100).tolist() == COSTS
    assert highest_floor(costs, (0, None)) == pytest.approx(-table @ np.log2(table))


def test_a_new_board_has_the_prices_that_the_last_was_left_with():
    price_board().prices = BEST
    board = price_board()
    assert board.prices == BEST
    assert verdict("proofs.two_lists", board).is_right


def test_prices_that_the_sliders_cannot_show_are_refused():
    board = price_board()
    for prices in ([[1] * 4] * 2, [0.1] * 4, "cheap"):
        with pytest.raises(traitlets.TraitError, match="two lists of four"):
            board.prices = prices
    assert board.prices == START


def test_a_file_that_is_not_ours_is_left_alone(tmp_path):
    path = tmp_path / "my-work/proofs.two_lists.json"
    path.parent.mkdir()
    path.write_text("my notes")
    with pytest.warns(UserWarning, match="not kept"):
        board = price_board()
    board.prices = BEST
    assert path.read_text() == "my notes"
