"""Students' notebooks of the release 37df8c7 still run, and get their marks.

`released/` holds the code cells of its nine lessons. Each exercise was solved under that release,
whose `check` wrote work done by hand into the cell as `answer = [[...]]`. The names end in
.txt so that no formatter changes them.
"""

from pathlib import Path

import nbformat
import pytest

from mec_widget.course import assert_right
from mec_widget.course.authoring.lesson import exercise_in
from mec_widget.course.lessons.released import BOARD_VARIABLES
from tests.course.running import find, verdict

NOTEBOOKS = sorted((Path(__file__).parent / "released").iterdir())
every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.name)


@every_notebook
def test_it_runs_unchanged_gets_every_mark_and_shows_its_work_on_the_boards(student, path):
    marks = 0
    for cell in nbformat.read(path, 4).cells:
        source, said = student.run(cell.source)
        assert source == cell.source
        if name := exercise_in(cell):
            assert said.startswith("Right.")
            assert_right(name, student["answer"])
            marks += 1
            if find(name).reads:
                assert verdict(name, student[BOARD_VARIABLES[name]]).is_right
    assert marks >= 3
    assert list(Path().iterdir()) == []


def test_a_wrong_table_is_not_called_right_because_of_the_one_in_the_cell(student):
    cells = nbformat.read(NOTEBOOKS[0], 4).cells
    for cell in cells:
        student.run(cell.source)
    student["ben_board"].moves = [(0, 0), (0, 1), (1, 1), (1, 2), (2, 2)]
    (cell,) = (each for each in cells if exercise_in(each) == "tour.tidiest")
    assert student.run(cell.source)[1].startswith("Not yet. Yours has 2.122 bits")
    assert_right("tour.tidiest", student["answer"])
