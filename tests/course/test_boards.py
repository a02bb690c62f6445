"""A board draws the verdict on what it shows, and the work on it outlives the kernel."""

import copy
import json
import pickle
import re
import shutil
import sys
import types
from html import unescape

import numpy as np
import pytest

from mec_widget.course import assert_right, exercise_board
from mec_widget.course.authoring.setup_cell import setup_source
from mec_widget.course.boards import WORK_FOLDER
from mec_widget.course.exercises.judging import FAULT, work_for
from mec_widget.course.site.rules import finished_tables
from tests.course.running import find

NAME = "tour.tidiest"
BOARD = f'{setup_source()}\nboard = exercise_board("{NAME}", [5, 3, 2], [4, 3, 3], controls=[])'
CHECK = f'# my note\nanswer = board\ncheck("{NAME}", answer)'
RIGHT = ((1, 1), (0, 0), (2, 2), (0, 2))
WRONG = ((0, 0), (0, 1), (1, 1), (1, 2), (2, 2))


def checked(student, moves, cell=CHECK):
    student["board"].moves = moves
    return student.run(cell)


def next_day(student, with_files):
    student.restart()
    if not with_files:
        shutil.rmtree(WORK_FOLDER, ignore_errors=True)
    student.run(BOARD)


def drawn(board):
    return json.loads(board._scene).get("verdict")


@pytest.fixture
def html(student, monkeypatch):
    """What `check` leaves under its cell in a notebook, newest last."""
    shown = []
    monkeypatch.setattr(student.shell, "kernel", object(), raising=False)
    monkeypatch.setattr(
        student.shell.display_pub, "publish", lambda forms: shown.append(forms["text/html"])
    )
    return shown


@pytest.fixture
def solved(student):
    """The exercise's cell, after it was run on a right table."""
    student.run(BOARD)
    cell, said = checked(student, RIGHT)
    assert said.startswith("Right.")
    return cell


def test_only_the_call_of_check_is_rewritten(solved):
    assert solved == CHECK.replace("answer)", "answer, saved=[[1, 1], [0, 0], [2, 2], [0, 2]])")


@pytest.mark.parametrize(
    "call",
    [
        "check('tour.tidiest', answer@)",
        'check("tour.tidiest", answer@)  # é (mine)',
        'check(\n    "tour.tidiest",  # é\n    answer@,\n)',
        'note = "é"; check("tour.tidiest", answer=board@)\nprint("done")',
        '%xmode Plain\nif True:\n    check("tour.tidiest", board@)',
        '# check("tour.tidiest", answer)\n\f\ncheck("tour.tidiest", answer@)',
        'from mec_widget import course\ncourse.check("tour.tidiest", answer@)',
    ],
)
@pytest.mark.parametrize("older", ["", ", saved=[\n    [0, 0],\n    [0, 1],\n]"])
def test_however_the_call_is_written_only_its_saved_work_changes(student, call, older):
    student.run(BOARD)
    source = f"answer = board\n{call}"
    cell, _ = checked(student, RIGHT, source.replace("@", older))
    assert cell == source.replace("@", ", saved=[[1, 1], [0, 0], [2, 2], [0, 2]]")


def test_a_board_draws_the_verdict_on_each_state_and_on_the_one_that_it_restores(student):
    student.run(BOARD)
    openings = [drawn(student["board"])["opening"]]
    for moves in (RIGHT, WRONG, RIGHT):
        student["board"].moves = moves
        openings.append(drawn(student["board"])["opening"])
    assert openings == ["No answer yet.", "Right.", "Not yet.", "Right."]
    next_day(student, with_files=True)
    assert drawn(student["board"])["text"].startswith(find(NAME).why)
    assert "Start the exercise again" in student["board"]._scene
    assert "to the code" not in student["board"]._scene


@pytest.mark.parametrize("name", [NAME, "information.telltale", "algorithm.nearly_a_bit"])
def test_a_board_has_a_verdict_whatever_its_marginals_become(student, name):
    board, rng = exercise_board(name, [5, 3, 2], [4, 3, 3]), np.random.default_rng(0)
    for sizes in ((1, 1), (3, 4), (3, 13), (2, 2, 2), (70, 3)):
        board.marginals = [rng.dirichlet(np.ones(size)) for size in sizes]
        assert drawn(board)["opening"] in ("Not yet.", "No answer yet.")
        assert FAULT not in drawn(board)["text"]


def test_a_fault_in_a_judge_is_shown_and_refuses_no_edit(student, monkeypatch):
    student.run(BOARD)
    monkeypatch.setattr("mec_widget.course.lessons.tour.entropy", None)
    student["board"].moves = RIGHT
    assert student["board"].moves == RIGHT
    assert re.search("tell your lecturer.* tidiest, .*TypeError", drawn(student["board"])["text"])


def test_a_copy_of_a_board_has_its_work_and_takes_no_part_in_the_exercise(student, solved):
    board = student["board"]
    for other in (copy.copy(board), pickle.loads(pickle.dumps(board))):
        assert (other.moves, drawn(other)) == (RIGHT, None)
    assert board.comm is not None


def test_under_the_cell_is_only_what_is_saved_in_it(student, html):
    student.run(BOARD)
    cell = CHECK
    for moves in ((), WRONG, RIGHT, WRONG):
        cell, _ = checked(student, moves, cell)
    assert [re.search("<b>(.*?)[.,]</b>", each)[1] for each in html] == [
        "Nothing is saved in this cell",
        "The work saved in this cell does not get the mark",
        *["The work saved in this cell gets the mark"] * 2,
    ]
    assert not re.search("Right|Not yet|✓|mec-verdict", "".join(html))
    assert ["Ctrl+S" in each for each in html] == [False, True, True, True]


def test_the_verdict_on_a_widget_that_draws_none_says_when_it_was_given(student, html):
    student.run(f"{setup_source()}\nboard = mec.MECWidget([5, 3, 2], [4, 3, 3])")
    checked(student, RIGHT)
    assert "✓ Right." in html[0]
    assert "as it was when this cell ran" in html[0]


@pytest.mark.parametrize(
    ("moves", "opening"),
    [(WRONG, "Not yet. Yours has"), (RIGHT[:1], "Not yet."), ((), "No answer")],
)
def test_after_a_right_answer_the_verdict_follows_the_board(student, solved, moves, opening):
    cell, said = checked(student, moves, solved)
    assert said.startswith(opening)
    assert student["board"].moves == moves
    # The right answer is not lost by exploring.
    assert cell == solved
    assert "still gets the mark" in said
    assert_right(NAME, student["answer"])


def test_a_notebook_alone_refills_its_board_and_gets_the_mark(student, solved):
    next_day(student, with_files=False)
    with pytest.raises(AssertionError, match="No answer yet"):
        assert_right(NAME, student["board"])
    assert student.run(solved)[1].startswith("Right.")
    assert student["board"].moves == RIGHT
    assert_right(NAME, student["answer"])


def test_a_notebook_alone_carries_unfinished_work_too_but_gets_no_mark(student):
    student.run(BOARD)
    cell, _ = checked(student, RIGHT[:2])
    next_day(student, with_files=False)
    assert "not full" in student.run(cell)[1]
    assert student["board"].moves == RIGHT[:2]
    with pytest.raises(AssertionError, match="Not yet"):
        assert_right(NAME, student["answer"])


@pytest.mark.parametrize("moves", [WRONG[:3], ()])
def test_beside_its_files_a_board_is_as_it_was_left_and_the_mark_is_kept(student, solved, moves):
    student["board"].moves = moves
    next_day(student, with_files=True)
    assert not student.run(solved)[1].startswith("Right.")
    assert student["board"].moves == moves
    assert_right(NAME, student["answer"])


@pytest.mark.parametrize("saved", ["[[9, 9]]", "[[0, 0], [0, 0]]", "'text'", "3", "[[0]]"])
def test_saved_work_that_does_not_fit_is_reported_and_gets_no_mark(student, saved):
    student.run(BOARD)
    _, said = student.run(CHECK.replace("answer)", f"answer, saved={saved})"))
    assert said.startswith("No answer yet.")
    assert "does not fit the widget" in said
    with pytest.raises(AssertionError):
        assert_right(NAME, student["answer"])


def test_a_cell_that_cannot_be_rewritten_shows_a_call_that_works_when_pasted(student):
    student.run(BOARD)
    reworded = f"name = '{NAME}'\ncheck(\n    name, board\n)"
    cell, said = checked(student, RIGHT, reworded)
    assert cell == reworded
    assert "replace the whole call" in said
    next_day(student, with_files=False)
    assert student.run(f"answer = board\n{said[said.index('check(') :]}")[1].startswith("Right.")


@pytest.mark.parametrize(
    ("call", "is_last_line"),
    [
        ("check(@, answer)  # mine", True),
        ("check(\n@, answer)", False),
        ("check(@, board)\n1", False),
    ],
)
def test_the_advice_names_the_last_line_only_if_that_is_the_call(student, call, is_last_line):
    student.run(f"{BOARD}\nanswer = board")
    _, said = checked(student, RIGHT, call.replace("@", repr(NAME)))
    assert ("replace the last line" in said) == is_last_line


def test_the_call_to_paste_is_folded_away_except_in_colab(student, html, monkeypatch):
    student.run(BOARD)
    checked(student, RIGHT)
    monkeypatch.setitem(sys.modules, "google.colab", types.ModuleType("colab"))
    student.run(CHECK)
    assert ["<details>" in each for each in html] == [True, False]
    assert ["gets the mark" in each for each in html] == [True, False]
    assert all('check("tour.tidiest", answer, saved=[[1, 1]' in unescape(each) for each in html)


def test_an_infinite_order_is_saved_as_code_that_runs(student):
    make = f'{setup_source()}\nanswer = exercise_board("orders.jump", [1, 2], [1, 1], alpha=0.5)'
    student.run(f"{make}\nanswer.alpha = float('inf')")
    cell, _ = student.run('check("orders.jump", answer)')
    student.restart()
    shutil.rmtree(WORK_FOLDER, ignore_errors=True)
    student.run(f"{make}\n{cell}")
    assert student["answer"].alpha == np.inf


def test_a_right_table_that_no_clicks_give_is_said_not_to_be_the_board(student):
    student.run(f'{setup_source()}\nexercise_board("tour.rain_cyclist", [5, 3, 2], [5, 3, 2])')
    _, said = student.run('check("tour.rain_cyclist", [[20, 20, 10], [10, 10, 10], [20, 0, 0]])')
    assert said.startswith("Right.")
    assert "not about the widget above" in said


def test_every_table_that_clicks_give_is_turned_back_into_clicks(student):
    p, q = np.array([0.5, 0.3, 0.2]), np.array([0.4, 0.3, 0.3])
    board = exercise_board(NAME, p, q)
    for table in finished_tables(p, q):
        board.moves = work_for(find(NAME), table, board.coupling.marginals)
        np.testing.assert_allclose(board.built.to_dense(), table, atol=1e-12)


def test_a_new_board_closes_the_one_before_and_has_the_full_screen_button(student):
    student.run(BOARD)
    first = student["board"]
    student.run(BOARD)
    assert first.comm is None
    assert student["board"].controls == ("fullscreen",)


def test_a_name_that_is_no_exercise_never_becomes_a_file():
    with pytest.raises(ValueError, match="There is no exercise"):
        exercise_board("../tour.tidiest", [1], [1])
