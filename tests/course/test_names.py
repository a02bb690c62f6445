"""No name that a student uses changes another exercise's board, verdict or mark."""

import pytest

import mec_widget as mec
from mec_widget.course import assert_right, random_marginals
from mec_widget.course.authoring.editions import students_copy, teachers_copy
from mec_widget.course.authoring.lesson import (
    all_lessons,
    code_cells,
    exercise_in,
    lessons_in,
)
from mec_widget.course.notebook.variables import OWN
from tests.course.homework import CARELESS, EVERY_NAME, LOOP, NAMES, right_work, solution, write
from tests.course.running import verdict
from tests.course.test_boards import drawn

IMPORT = "from mec_widget.course import *"
TWO_BOARDS = f"""{IMPORT}
define("any", any_coupling([6, 4], [4, 3, 3]))
define("best", best_coupling([6, 4], [4, 3, 3]))"""
BEST, UNFINISHED = [(1, 0), (0, 1), (0, 2)], [(0, 0)]


def handed_out(tmp_path, *sources):
    write(tmp_path / "source/a.ipynb", *sources)
    return code_cells(students_copy(lessons_in(tmp_path / "source")[0]))


@pytest.mark.parametrize("names", [LOOP, EVERY_NAME])
def test_careless_names_before_every_cell_cost_no_mark(student, tmp_path, names):
    work, marks = right_work(*random_marginals(3, 4, seed="ada")), []
    for cell in handed_out(tmp_path, *CARELESS):
        source, name = cell["source"].replace('= ""', '= "ada"'), exercise_in(cell)
        if name and isinstance(work[name], list):
            student["board"].moves = work[name]
        elif name:
            source = source.replace("answer = ...", work[name])
        student.run(names)
        marks += [name] if student.run(source)[1].startswith("Right.") else []
    assert marks == [*NAMES]


def test_the_students_own_code_keeps_its_variables(student, tmp_path):
    cells = [cell["source"] for cell in handed_out(tmp_path, *CARELESS)]
    for source in [*cells[:3], "p = 'mine'; sum = 3", *cells[3:]]:
        student.run(source)
    assert (student["p"], student["sum"]) == ("mine", 3)


def test_a_loop_does_not_take_the_lessons_variable_from_later_answers(student):
    """This needs no line from an edition, so it holds for what was handed out earlier too."""
    student.run(f"{IMPORT}\np, q = random_marginals(3, 4, seed='ada')")
    given = student["p"]
    assert student.run(f"{LOOP}\nfor x in 'ab':\n    pass\nprint(p)")[1] == "0.25"
    assert (student["p"], student["x"]) == (given, "b")


def test_a_variable_that_the_students_are_asked_to_replace_is_theirs(student, tmp_path):
    first = f"{IMPORT}\nn = 1\ndefine('a', number(2))"
    cells = first, solution("n = 2") + "check('a', n)", "define('b', number(10 * n))"
    for cell in handed_out(tmp_path, *cells):
        student.run(cell["source"].replace("n = ...", "n = 2"))
    assert verdict("b", 20).is_right


def test_a_changed_id_is_used_even_if_its_cell_was_typed_anew(student, tmp_path):
    cells = [cell["source"] for cell in handed_out(tmp_path, *CARELESS)]
    assert [OWN in each for each in cells[:3]] == [True, False, True]
    for source in [*cells[:3], "student_id = 'ben'", cells[2]]:
        student.run(source)
    assert (student["p"], student["q"]) == random_marginals(3, 4, seed="ben")


def test_a_changed_id_is_used_even_if_the_lesson_assigns_its_variable_too(student, tmp_path):
    tidy = CARELESS[3].replace("p, q =", "student_id = student_id.strip()\np, q =", 1)
    cells = [cell["source"] for cell in handed_out(tmp_path, *CARELESS[:3], tidy, *CARELESS[4:])]
    for source in [*cells, *(each.replace('= ""', '= "ben"') for each in cells)]:
        student.run(source)
    assert verdict("entropy", mec.entropy(random_marginals(3, 4, seed="ben")[0])).is_right


def test_the_boards_of_our_own_lesson_are_safe_too(student):
    for cell in code_cells(students_copy(all_lessons()[0])):
        student.run(cell["source"])
        if exercise_in(cell) == "tour.questions":
            student.run("weather = by_hand = 'sun'")
        if exercise_in(cell) == "tour.tidiest":
            break
    assert student["ben_board"].marginals == ((0.5, 0.3, 0.2), (0.4, 0.3, 0.3))


@pytest.mark.parametrize(
    "judge",
    [
        "lambda answer: require(answer == max(q))",
        "lambda answer: require(answer in [each for each in q if each == helper()])",
        "lambda answer: require(answer == cached())",
        "functools.partial(lambda given, answer: require(answer == given()), helper)",
        "(lambda given: lambda answer: require(answer == given[1]))(q)",
        "lambda answer, given=q: require(answer == given[1])",
        "lambda answer: require(answer == later)",
        "Judge()",
    ],
)
def test_a_judge_reads_the_variables_as_they_were_when_it_was_defined(student, judge):
    student.run(
        f"""{IMPORT}
import functools
q = [1, 5]
helper = lambda: max(q)
cached = functools.cache(helper)
class Judge:
    def __call__(self, answer):
        require(answer == helper())
define("a", exercise({judge}))
later = 5"""
    )
    student.run("q.reverse(); q = [9]; max = min; helper = require = None")
    assert [verdict("a", each).is_right for each in (5, 1, 9)] == [True, False, False]


@pytest.mark.parametrize(("first", "second"), [(BEST, UNFINISHED), (UNFINISHED, BEST)])
def test_of_two_boards_with_one_name_each_exercise_judges_and_saves_its_own(student, first, second):
    student.run(TWO_BOARDS)
    # In one cell, so that nothing but the exercise's name can tell the two apart.
    student.run(
        f"board = exercise_board('any'); board.moves = {first}\n"
        f"board = exercise_board('best'); board.moves = {second}"
    )
    cell, said = student.run("check('any', board)")
    assert cell == f"check('any', board, saved={[*map(list, first)]})"
    assert said.startswith("Right.") == (first == BEST)
    assert_right("any" if first == BEST else "best", student["board"])
    with pytest.raises(AssertionError):
        assert_right("best" if first == BEST else "any", student["board"])


def test_a_board_that_has_not_been_made_yet_is_not_replaced_by_another(student):
    student.run(f"{TWO_BOARDS}\nexercise_board('any').moves = {UNFINISHED}")
    student.restart()
    student.run(f"{TWO_BOARDS}\nboard = exercise_board('best'); board.moves = {BEST}")
    cell, said = student.run("check('any', board)")
    assert (cell, said[:33]) == ("check('any', board)", "No answer yet. First run the cell")


def test_one_board_can_still_serve_two_exercises(student):
    student.run(f"{TWO_BOARDS}\nboard = exercise_board('best'); board.moves = {BEST}")
    assert student.run("check('any', board)")[1].startswith("Right.")
    assert drawn(student["board"])["opening"] == "Right."


def test_a_board_for_a_lecturers_judge_survives_a_name_in_an_earlier_hand_out(student):
    student.run(f"{IMPORT}\np, q = random_marginals(2, 3, seed='ada')")
    student.run("define('a', exercise(lambda table: None, reads='moves'))\np = 0.3")
    student.run("board = exercise_board('a', p, q)")
    assert student["board"].coupling.shape == (2, 3)


@pytest.mark.parametrize("make", ["list", "np.array"])
def test_a_list_that_a_student_sorts_is_still_as_the_lesson_left_it(student, tmp_path, make):
    first = f"{IMPORT}\nimport numpy as np\nq = {make}([3, 1, 2])\ndefine('a', number(1))"
    cells = first, solution("x = 1") + "check('a', x)", "q[0] += 1", "define('b', number(q[0]))"
    for cell in handed_out(tmp_path, *cells):
        student.run(cell["source"].replace("x = ...", "q.sort(); x = q[0]"))
    assert verdict("b", 4).is_right
    assert [*student["q"]] == [1, 2, 3]


def test_hidden_tests_read_the_lessons_variables_and_the_students_answer(student, tmp_path):
    tests = "\n### BEGIN HIDDEN TESTS\nassert x == sum(p)\n### END HIDDEN TESTS"
    first = f"{IMPORT}\np = [1, 2]\ndefine('a', number(3))"
    write(tmp_path / "source/a.ipynb", first, solution("x = 3") + f"check('a', x){tests}")
    *earlier, marking = (
        cell["source"] for cell in teachers_copy(*lessons_in(tmp_path / "source"))["cells"]
    )
    for source in [*earlier, "p = sum = 0.5", marking, "x = 4"]:
        student.run(source)
    with pytest.raises(AssertionError):
        student.run(marking)
