"""Each ID has its own numbers, and its own work."""

import itertools
import shutil

import pytest

from mec_widget.course import assert_right, random_marginals
from mec_widget.course.boards import WORK_FOLDER
from mec_widget.course.exercises.seeds import NO_ID
from tests import oracles
from tests.course.test_boards import drawn

DEFINE = """from mec_widget.course import *
p, q = random_marginals(3, 4, seed={!r})
define("hw.any", any_coupling(p, q))"""
BOARD = 'board = exercise_board("hw.any", p, q)'
CHECK = 'check("hw.any", board)'


def percentages(*sizes, seed):
    marginals = random_marginals(*sizes, seed=seed)
    return [[round(100 * mass) for mass in each.probabilities] for each in marginals]


@pytest.mark.parametrize(
    ("seed", "p", "q"),
    [
        ("s1234567", [22, 47, 31], [19, 4, 63, 14]),
        ("ada", [69, 31], [38, 62]),
        (42, [57, 43], [6, 21, 32, 13, 28]),
        ("Émile", [16, 29, 4, 12, 8, 31], [22, 19, 5, 6, 35, 13]),
        (("s1234567", "q2"), [11, 37, 52], [48, 6, 46]),
        ("", [45, 30, 25], [17, 6, 11, 66]),
    ],
)
def test_a_seed_gives_the_numbers_that_it_always_gave(seed, p, q):
    assert percentages(len(p), len(q), seed=seed) == [p, q]


@pytest.mark.parametrize(
    "ids", [("émile7", " E\u0301MILE\u00a0\uff17\n", "\u200bÉmile 7"), (42, "42", "4 2")]
)
def test_an_id_is_read_alike_however_it_is_typed(ids):
    assert len({random_marginals(3, 4, seed=each) for each in ids}) == 1


@pytest.mark.parametrize("sizes", [(2, 2), (2, 4), (5, 2), (3, 3), (3, 4), (4, 4), (5, 3)])
def test_the_numbers_are_as_the_docstring_promises(sizes):
    for seed in range(12):
        counts = percentages(*sizes, seed=seed)
        p, q = map(oracles.fractions, counts)
        assert all(sum(each) == 100 and min(each) >= 4 for each in counts)
        assert tuple(len(set(each)) for each in counts) == sizes
        least, meet = oracles.optimum(*counts), oracles.meet(p, q)
        independent = [a * b for a, b in itertools.product(p, q)]
        assert oracles.renyi(meet, 1) + 1e-6 < least < oracles.renyi(independent, 1) - 1e-6
        if min(sizes) > 2:
            assert meet not in oracles.sorted_and_padded(p, q)
            assert oracles.renyi(oracles.greedy(p, q), 1) > least + 0.01 - 1e-9


def test_a_class_of_two_hundred_has_no_numbers_twice():
    assert len({random_marginals(3, 4, seed=f"s{number}") for number in range(200)}) == 200


@pytest.mark.parametrize(
    ("rows", "seed", "words"),
    [(1, "a", "2 or more"), (7, "a", "up to 6"), (3, 1.5, "in quotes"), (3, (), "in quotes")],
)
def test_bad_arguments_are_refused_in_words(rows, seed, words):
    with pytest.raises((TypeError, ValueError), match=words):
        random_marginals(rows, 3, seed=seed)


def begin(student, seed):
    return student.run(f"{DEFINE.format(seed)}\n{BOARD}")[1]


def fill(board):
    """From the top left corner."""
    p, q = ([round(100 * mass) for mass in each] for each in board.marginals)
    moves = []
    for row, column in itertools.product(range(3), range(4)):
        if mass := min(p[row], q[column]):
            moves.append((row, column))
            p[row], q[column] = p[row] - mass, q[column] - mass
    board.moves = moves
    return board.moves


@pytest.mark.parametrize("seed", ["", " ", None, ..., "Your ID here", "<student_id>", ("", "q2")])
def test_without_an_id_the_student_is_told_and_gets_no_mark(student, seed):
    assert begin(student, seed) == NO_ID
    assert drawn(student["board"])["text"] == NO_ID
    fill(student["board"])
    assert NO_ID in student.run(CHECK)[1]
    for answer in (student["board"], student["board"].built.to_dense()):
        with pytest.raises(AssertionError, match="Type your ID"):
            assert_right("hw.any", answer)


@pytest.mark.exhaustive
@pytest.mark.parametrize("kept_in", ["the files", "the cell"])
def test_each_of_many_ids_finds_its_own_work_again_and_no_other(student, kept_in):
    cell, work = CHECK, {}
    for seed in [f"../S'{number}" for number in range(10)]:
        begin(student, seed)
        assert student.run(cell)[1].startswith("No answer yet.")
        with pytest.raises(AssertionError):
            assert_right("hw.any", student["board"])
        work[seed] = fill(student["board"])
        cell, _ = student.run(cell)
    for seed, moves in work.items():
        student.restart()
        if kept_in == "the cell":
            shutil.rmtree(WORK_FOLDER)
        begin(student, seed.lower())
        student.run(cell if kept_in == "the cell" else CHECK)
        assert student["board"].moves == moves
        assert student.run('assert_right("hw.any", board)')[1].endswith(f"ID {seed.lower()}")


def test_a_board_that_was_made_for_an_earlier_id_is_neither_marked_nor_saved(student):
    begin(student, "ada")
    fill(student["board"])
    cell, _ = student.run(CHECK)
    student.run(DEFINE.format("ben"))
    assert student.run(cell) == (
        cell,
        "Not yet. This widget is for another ID. Run all the cells again.",
    )
    with pytest.raises(AssertionError, match="another ID"):
        assert_right("hw.any", student["board"])
    student["board"].moves = []
    assert "another ID" in drawn(student["board"])["text"]


def test_saved_work_that_names_no_id_is_kept_and_not_marked(student):
    begin(student, "ada")
    cell, said = student.run('check("hw.any", board, saved=[[0, 0]])')
    assert said.startswith("No answer yet.")
    student["board"].moves = [(1, 1)]
    assert student.run(cell)[0].endswith("saved={None: [[0, 0]], 'ada': [[1, 1]]})")


def test_the_call_to_paste_keeps_the_work_of_other_ids(student):
    begin(student, "ada")
    student["board"].moves = [(1, 1)]
    _, said = student.run('name = "hw.any"\ncheck(name, board, saved={"ben": [[0, 0]]})')
    assert said.endswith("saved={'ben': [[0, 0]], 'ada': [[1, 1]]})")


def test_a_ready_made_exercise_belongs_to_the_id_that_gave_its_marginals(student):
    example = "\nrandom_marginals(2, 2, seed=1)\ndefine("
    student.run(f"{DEFINE.format('ada').replace(chr(10) + 'define(', example)}\n{BOARD}")
    student["board"].moves = [(1, 1)]
    assert "saved={'ada':" in student.run(CHECK)[0]
