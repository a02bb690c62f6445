"""Exercises that a lecturer defines in a notebook."""

import math
import subprocess
import sys

import pytest

from mec_widget.course import (
    assert_right,
    best_coupling,
    check,
    define,
    exercise,
    exercise_board,
    number,
    require,
)
from tests.course.running import verdict
from tests.course.test_boards import drawn

P, Q = [6, 4], [4, 3, 3]
IN_A_BROWSER = """
import sys
sys.modules.update(dict.fromkeys(["IPython", "ipywidgets", "anywidget"]))
import mec_widget.course.site.worker
from mec_widget.course import best_coupling, check, define, exercise, random_marginals
define("a", best_coupling(*random_marginals(2, 2, seed="ada")))
check("a", [[7, 62], [31, 0]])
"""


def test_defining_needs_no_library_of_a_notebook():
    assert subprocess.check_output([sys.executable, "-c", IN_A_BROWSER]).startswith(b"Right.")


def test_defining_a_name_again_replaces_its_exercise():
    for value in (1.85, 2):
        define("hw1.q1", number(value))
        assert [verdict("hw1.q1", each).is_right for each in (1.85, 2)] == [value < 2, value == 2]


def test_an_unknown_name_gets_advice_for_the_lecturer():
    define("hw1.q1", number(1))
    with pytest.raises(ValueError, match=r"first call define.*Did you mean 'hw1.q1'") as raised:
        check("hw1.q2", 1)
    assert "version" not in str(raised.value)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: define("../a", number(1)), "cannot name"),
        (lambda: define("a", 1.85), "needs an exercise"),
        (lambda: define("a", best_coupling), "needs an exercise"),
        (lambda: number("1"), "must be a number"),
        (lambda: number(math.nan), "No answer can be judged"),
        (lambda: number(1, tolerance=math.nan), "No answer can be judged"),
        (lambda: number(1, mistakes=[2]), "dictionary"),
        (lambda: exercise("Well done."), "function of the answer"),
        (lambda: exercise(reads="move"), "Did you mean 'moves'"),
        (lambda: exercise(reads="alpha"), "Give start="),
    ],
)
def test_a_mistake_in_a_definition_is_refused_in_words(call, words):
    with pytest.raises((TypeError, ValueError), match=words):
        call()


@pytest.mark.parametrize(
    ("judge", "answer", "words"),
    [
        (lambda answer: answer == 3, 4, "tell your lecturer: .* returns a value"),
        (lambda answer: require(answer / 0), 4, r"tell your lecturer: .* line \d+, raised Zero"),
        (lambda answer: require(answer()), lambda: 1 / 0, "Not yet. Your function raised Zero"),
    ],
)
def test_an_error_in_judging_gives_no_mark_and_says_whose_it_is(judge, answer, words):
    define("a", exercise(judge))
    with pytest.raises(AssertionError, match=words):
        assert_right("a", answer)


def test_a_table_exercise_works_typed_and_on_a_board_with_nothing_more(student):
    define("best", best_coupling(P, Q))
    assert_right("best", [[0, 3, 3], [4, 0, 0]])
    board = exercise_board("best", P, Q)
    assert (board.view, board.views, board.frozen) == ("build", ("build",), (0, 1))
    board.moves = [(1, 0), (0, 1), (0, 2)]
    assert drawn(board)["opening"] == "Right."
    assert exercise_board("best", P, Q).moves == board.moves
    assert exercise_board("best", P, Q, view="flow").view == "flow"
    for others in ((Q, P), (0.3, Q), ()):
        assert exercise_board("best", *others).marginals == board.marginals


def test_a_typed_answer_that_is_no_table_is_judged_beside_a_board(student, capsys):
    define("loose", exercise(lambda answer: None, reads="moves"))
    exercise_board("loose", P, Q)
    check("loose", 3)
    assert capsys.readouterr().out.startswith("Right.")
